package org.linkrig.agent.sensor;

import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiMode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The LS7366R quadrature counter, counting ×4 in 32 bits.
 *
 * <p>Its SPI has no checksum, so each count is followed by a read of the status register, which a
 * chip that is missing or has lost its power cannot get right.
 *
 * <p>The index pulse copies the counter to the output register, OTR, and leaves the counter alone.
 * Reading the counter overwrites OTR too, so OTR is read first: if it differs from the last count,
 * an index pulse has put it there.
 */
public final class Ls7366r implements Sensor {
  public static final SpiMode MODE = SpiMode.MODE_0;

  private static final int CLEAR_CNTR = 0x20;
  private static final int CLEAR_STR = 0x30;
  private static final int READ_MDR0 = 0x48;
  private static final int READ_MDR1 = 0x50;
  private static final int READ_CNTR = 0x60;
  private static final int READ_OTR = 0x68;
  private static final int READ_STR = 0x70;
  private static final int WRITE_MDR0 = 0x88;
  private static final int WRITE_MDR1 = 0x90;
  private static final int LOAD_OTR = 0xE8;

  private static final int MDR0_X4 = 0x03;
  private static final int MDR0_INDEX_LOADS_OTR = 0x30;
  private static final int MDR1_FLAG_INDEX = 0x10;
  private static final int STR_INDEX = 0x10;
  private static final int STR_COUNTING = 0x08;
  private static final int STR_POWER_LOSS = 0x04;

  private static final String SILENT =
      "the LS7366R does not answer; check its power, SCK, MOSI, MISO and chip select, or lower spi_hz";

  private final Spi spi;
  private final boolean indexed;
  private final int mdr0;
  private final int mdr1;
  private final byte[] frame = new byte[5];
  private Unwrapper overflow = new Unwrapper(1L << 32);
  private @Nullable SensorException failure;
  private int latched;
  private boolean otrHeldLatched;
  private boolean configured;
  private long previous;
  private double index = Double.NaN;

  private Ls7366r(Spi spi, boolean indexed) {
    this.spi = spi;
    this.indexed = indexed;
    mdr0 = MDR0_X4 | (indexed ? MDR0_INDEX_LOADS_OTR : 0);
    mdr1 = indexed ? MDR1_FLAG_INDEX : 0;
  }

  /** Sets the chip up, and clears its count. */
  public static Ls7366r open(Spi spi, boolean indexed) throws SensorException {
    var counter = new Ls7366r(spi, indexed);
    counter.configure();
    return counter;
  }

  private void configure() throws SensorException {
    configured = false;
    exchange(WRITE_MDR0, 1, mdr0);
    exchange(WRITE_MDR1, 1, mdr1);
    if (read(READ_MDR0, 1) != mdr0 || read(READ_MDR1, 1) != mdr1) {
      throw new SensorException(SILENT);
    }
    exchange(CLEAR_CNTR, 0, 0);
    exchange(LOAD_OTR, 0, 0);
    exchange(CLEAR_STR, 0, 0);
    overflow = new Unwrapper(1L << 32);
    previous = overflow.next(0);
    otrHeldLatched = false;
    index = Double.NaN;
    configured = true;
  }

  @Override
  public void prepare() {
    failure = null;
    if (indexed && otrHeldLatched) {
      try {
        int otr = read(READ_OTR, 4);
        index = otr == latched ? index : overflow.nearest(otr);
      } catch (SensorException e) {
        failure = e;
      }
    }
  }

  @Override
  public void latch() {
    try {
      latched = read(READ_CNTR, 4);
      otrHeldLatched = true;
    } catch (SensorException e) {
      failure = e;
    }
  }

  @Override
  public double counts(long nanos) throws SensorException {
    try {
      return checkedCounts();
    } catch (SensorException e) {
      otrHeldLatched = false;
      index = Double.NaN;
      throw e;
    }
  }

  private long checkedCounts() throws SensorException {
    if (failure != null) {
      throw failure;
    }
    int status = read(READ_STR, 1);
    if (!configured || !isSound(status)) {
      throw recover();
    }
    long counts = overflow.next(latched);
    if (indexed && (status & STR_INDEX) != 0) {
      exchange(CLEAR_STR, 0, 0);
      // At a crawl the pulse can come at the very count that OTR already held.
      if (Double.isNaN(index) && Math.abs(counts - previous) <= 1) {
        index = (double) counts;
      }
    }
    previous = counts;
    return counts;
  }

  private static boolean isSound(int status) {
    return (status & (STR_COUNTING | STR_POWER_LOSS)) == STR_COUNTING;
  }

  /** Tells a loose wire, behind which the chip goes on counting, from a loss of power. */
  private SensorException recover() throws SensorException {
    int mode = read(READ_MDR0, 1);
    int status = read(READ_STR, 1);
    boolean floating = status == 0 || status == 0xFF;
    if (floating || (configured && mode == mdr0 && isSound(status))) {
      return new SensorException(SILENT);
    }
    configure();
    return new SensorException(
        "the LS7366R lost its power, and its count with it; check its supply", true);
  }

  @Override
  public double takeIndex() {
    double taken = index;
    index = Double.NaN;
    return taken;
  }

  private int read(int instruction, int bytes) throws SensorException {
    exchange(instruction, bytes, 0);
    int value = 0;
    for (int i = 1; i <= bytes; i++) {
      value = value << 8 | (frame[i] & 0xFF);
    }
    return value;
  }

  private void exchange(int instruction, int dataBytes, int firstDataByte) throws SensorException {
    Arrays.fill(frame, (byte) 0);
    frame[0] = (byte) instruction;
    frame[1] = (byte) firstDataByte;
    Transfers.spi(spi, frame, 1 + dataBytes);
  }
}
