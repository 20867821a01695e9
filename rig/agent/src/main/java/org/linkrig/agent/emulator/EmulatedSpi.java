package org.linkrig.agent.emulator;

import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiBase;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.io.spi.SpiProviderBase;

/** Pi4J's view of an emulated chip. Like the Linux provider, it reports a failed transfer as -1. */
final class EmulatedSpi extends SpiBase {
  private final SpiChip chip;

  private EmulatedSpi(SpiProvider provider, SpiConfig config, SpiChip chip) {
    super(provider, config);
    if (config.mode() != chip.mode() || config.baud() > chip.maxClockHz()) {
      throw new ProtocolViolation(
          "the chip does not work in " + config.mode() + " at " + config.baud() + " Hz");
    }
    this.chip = chip;
    isOpen = true;
  }

  static SpiProvider provider(SpiChip chip) {
    return new SpiProviderBase("emulated-spi", "Emulated SPI") {
      @Override
      public Spi create(SpiConfig config) {
        var spi = new EmulatedSpi(this, config, chip);
        context.registry().add(spi);
        return spi;
      }
    };
  }

  @Override
  public int transfer(byte[] write, int writeOffset, byte[] read, int readOffset, int length) {
    System.arraycopy(write, writeOffset, read, readOffset, length);
    return isOpen && chip.exchange(read, readOffset, length) ? length : -1;
  }

  @Override
  public int write(byte value) {
    return write(new byte[] {value}, 0, 1);
  }

  @Override
  public int write(byte[] data, int offset, int length) {
    return transfer(data, offset, new byte[length], 0, length);
  }

  @Override
  public int read() {
    var one = new byte[1];
    return read(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    return transfer(new byte[length], 0, buffer, offset, length);
  }
}
