package org.linkrig.agent.emulator;

import com.pi4j.io.spi.SpiMode;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * An LS7366R with an encoder on it, modelled by its registers. It refuses frames of the wrong
 * length, instructions that the chip ignores, and the modes that are not modelled. For one thread
 * at a time.
 */
public final class Ls7366rChip implements SpiChip {
  /** The state of the wires between the Pi and the chip. */
  public enum Wires {
    SOUND,
    MISO_LOW,
    MISO_HIGH,
    TRANSFER_FAILS
  }

  private static final int CLEAR = 0;
  private static final int READ = 1;
  private static final int WRITE = 2;

  private static final int MDR0 = 1;
  private static final int MDR1 = 2;
  private static final int DTR = 3;
  private static final int CNTR = 4;
  private static final int OTR = 5;
  private static final int STR = 6;

  private static final int CARRY = 0x80;
  private static final int BORROW = 0x40;
  private static final int INDEX = 0x10;
  private static final int COUNTING = 0x08;
  private static final int POWER_LOSS = 0x04;
  private static final int UPWARDS = 0x02;
  private static final int STOPPED = 0x04;

  private final LongSupplier shaft;
  private final long[] registers = new long[8];
  private long position;
  private long indexAt;
  private long countsPerTurn;
  private int direction;
  private Wires wires = Wires.SOUND;

  /** {@code shaft} gives the encoder's position in ×4 counts whenever the chip is spoken to. */
  public Ls7366rChip(LongSupplier shaft) {
    this.shaft = shaft;
    position = shaft.getAsLong();
    registers[STR] = POWER_LOSS;
  }

  /**
   * Gives the encoder an index pulse, one count wide, at this position and on every turn from it.
   */
  public Ls7366rChip withIndex(long at, long perTurn) {
    indexAt = at;
    countsPerTurn = perTurn;
    return this;
  }

  public void setWires(Wires state) {
    wires = state;
  }

  public void cyclePower() {
    follow();
    Arrays.fill(registers, 0);
    registers[STR] = POWER_LOSS;
  }

  /** As if that many upward steps had gone unseen. */
  public void loseCounts(long counts) {
    registers[CNTR] = (registers[CNTR] - counts) & mask();
  }

  @Override
  public SpiMode mode() {
    return SpiMode.MODE_0;
  }

  @Override
  public int maxClockHz() {
    return 4_000_000;
  }

  @Override
  public boolean exchange(byte[] frame, int offset, int length) {
    if (wires == Wires.TRANSFER_FAILS) {
      return false;
    }
    follow();
    int instruction = frame[offset] & 0xFF;
    int operation = instruction >> 6;
    int register = instruction >> 3 & 7;
    int dataBytes = operation == READ || operation == WRITE ? width(register) : 0;
    if (length != 1 + dataBytes) {
      throw new ProtocolViolation(
          String.format(
              "instruction 0x%02X takes %d data bytes, not %d",
              instruction, dataBytes, length - 1));
    }
    long data = 0;
    for (int i = 1; i < length; i++) {
      data = data << 8 | (frame[offset + i] & 0xFF);
    }
    long reply = execute(instruction, operation, register, data);
    reply = wires == Wires.SOUND ? reply : wires == Wires.MISO_HIGH ? -1 : 0;
    for (int i = length - 1; i >= 0; i--, reply >>= 8) {
      frame[offset + i] = (byte) reply;
    }
    return true;
  }

  private long execute(int instruction, int operation, int register, long data) {
    boolean isMode = register == MDR0 || register == MDR1;
    boolean allowed =
        switch (operation) {
          case CLEAR -> isMode || register == CNTR || register == STR;
          case READ -> isMode || register == CNTR || register == OTR || register == STR;
          case WRITE -> isMode || register == DTR;
          default -> register == CNTR || register == OTR;
        };
    if (!allowed || (operation == WRITE && register == MDR0 && (data & 0x0F) != 0x03)) {
      throw new ProtocolViolation(
          String.format(
              "instruction 0x%02X with data 0x%X does nothing, or is not modelled",
              instruction, data));
    }
    switch (operation) {
      case CLEAR -> registers[register] = 0;
      case WRITE -> registers[register] = data;
      case READ -> {
        return read(register);
      }
      default -> registers[register] = registers[register == CNTR ? DTR : CNTR];
    }
    return 0;
  }

  private long read(int register) {
    if (register == CNTR) {
      registers[OTR] = registers[CNTR];
    }
    return register == STR
        ? registers[STR] | (isCounting() ? COUNTING : 0) | direction
        : registers[register];
  }

  private void follow() {
    long target = shaft.getAsLong();
    if (countsPerTurn > 0 && target != position) {
      long turnsBelow = Math.floorDiv(target - indexAt, countsPerTurn);
      long below = indexAt + turnsBelow * countsPerTurn;
      long lastPassed = target > position || below == target ? below : below + countsPerTurn;
      if (Long.signum(lastPassed - position) == Long.signum(target - position)) {
        countTo(lastPassed);
        pulseIndex();
      }
    }
    countTo(target);
  }

  private void countTo(long target) {
    long steps = target - position;
    position = target;
    if (steps != 0 && isCounting()) {
      // Until it is set up, the chip takes A as a clock and B as the direction.
      long count = registers[CNTR] + ((registers[MDR0] & 3) == 3 ? steps : steps / 4);
      registers[STR] |= count > mask() ? CARRY : count < 0 ? BORROW : 0;
      registers[CNTR] = count & mask();
      direction = steps > 0 ? UPWARDS : 0;
    }
  }

  private void pulseIndex() {
    switch ((int) registers[MDR0] >> 4 & 3) {
      case 1 -> registers[CNTR] = registers[DTR];
      case 2 -> registers[CNTR] = 0;
      case 3 -> registers[OTR] = registers[CNTR];
      default -> {
        return;
      }
    }
    registers[STR] |= INDEX;
  }

  private boolean isCounting() {
    return (registers[MDR1] & STOPPED) == 0;
  }

  private int width(int register) {
    return register == DTR || register == CNTR || register == OTR
        ? 4 - (int) (registers[MDR1] & 3)
        : 1;
  }

  private long mask() {
    return (1L << (8 * width(CNTR))) - 1;
  }
}
