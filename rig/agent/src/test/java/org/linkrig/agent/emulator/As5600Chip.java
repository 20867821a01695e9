package org.linkrig.agent.emulator;

import java.nio.ByteBuffer;
import java.util.function.LongSupplier;

/** An AS5600. Any write but one to CONF is a violation: the others move the zero or burn fuses. */
public final class As5600Chip extends I2cChip {
  public static final int FACTORY_BITS = 0x40;

  public volatile int status = 0x20;
  public volatile int confHigh = FACTORY_BITS;

  private final LongSupplier shaft;
  private int pointer;

  public As5600Chip(LongSupplier shaft) {
    this.shaft = shaft;
  }

  @Override
  void write(byte[] bytes) {
    pointer = bytes[0] & 0xFF;
    if (pointer == 0xFF || (bytes.length > 1 && (pointer != 0x07 || bytes.length > 2))) {
      throw new ProtocolViolation("a write to register " + pointer);
    }
    if (bytes.length == 2) {
      confHigh = bytes[1] & 0xFF;
    }
  }

  @Override
  byte[] read(int length) {
    if (pointer == 0x0C && length == 2) {
      return ByteBuffer.allocate(2).putShort((short) (shaft.getAsLong() & 0xFFF)).array();
    }
    if ((pointer == 0x07 || pointer == 0x0B) && length == 1) {
      return new byte[] {(byte) (pointer == 0x07 ? confHigh : status)};
    }
    throw new ProtocolViolation(
        length + " bytes from register " + pointer + " are not modelled, or may tear");
  }
}
