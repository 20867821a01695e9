package org.linkrig.agent.emulator;

import com.pi4j.exception.Pi4JException;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CBase;
import com.pi4j.io.i2c.I2CBus;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.i2c.I2CProviderBase;
import java.util.Arrays;

/** Pi4J's view of an emulated chip. Like the Linux provider, it throws when nothing answers. */
final class EmulatedI2c extends I2CBase<I2CBus> {
  private final I2cChip chip;

  private EmulatedI2c(I2CProvider provider, I2CConfig config, I2cChip chip) {
    super(provider, config, null);
    this.chip = chip;
  }

  static I2CProvider provider(I2cChip chip) {
    return new I2CProviderBase("emulated-i2c", "Emulated I2C") {
      @Override
      public I2C create(I2CConfig config) {
        return new EmulatedI2c(this, config, chip);
      }
    };
  }

  private I2cChip addressed() {
    if (chip == null || !chip.present) {
      throw new Pi4JException("Remote I/O error");
    }
    try {
      if (chip.stall != null) {
        chip.stall.await();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return chip;
  }

  @Override
  public int write(byte[] data, int offset, int length) {
    addressed().write(Arrays.copyOfRange(data, offset, offset + length));
    return length;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    System.arraycopy(addressed().read(length), 0, buffer, offset, length);
    return length;
  }

  @Override
  public int write(byte value) {
    throw unmodelled();
  }

  @Override
  public int read() {
    throw unmodelled();
  }

  @Override
  public int readRegister(int register) {
    throw unmodelled();
  }

  @Override
  public int readRegister(byte[] register, byte[] buffer, int offset, int length) {
    throw unmodelled();
  }

  @Override
  public int readRegister(int register, byte[] buffer, int offset, int length) {
    throw unmodelled();
  }

  @Override
  public int writeRegister(int register, byte value) {
    throw unmodelled();
  }

  @Override
  public int writeRegister(int register, byte[] data, int offset, int length) {
    throw unmodelled();
  }

  @Override
  public int writeRegister(byte[] register, byte[] data, int offset, int length) {
    throw unmodelled();
  }

  private static ProtocolViolation unmodelled() {
    return new ProtocolViolation("only plain reads and writes of arrays are modelled");
  }
}
