package org.linkrig.agent.wiring;

import java.util.List;

/** A sensor, and where it is plugged in. */
public sealed interface Device {
  /** The chip and its place, for the user. */
  String describe();

  /** A chip select of an SPI bus. */
  record SpiPort(int bus, int chipSelect, int clockHz) {
    @Override
    public String toString() {
      return "/dev/spidev" + bus + "." + chipSelect;
    }
  }

  /** An address on an I²C bus. */
  record I2cPort(int bus, int address) {
    @Override
    public String toString() {
      return "/dev/i2c-" + bus + " at 0x" + Integer.toHexString(address);
    }
  }

  /** An incremental encoder on an LS7366R. */
  record Counter(SpiPort port, boolean indexed) implements Device {
    @Override
    public String describe() {
      return "LS7366R on " + port;
    }
  }

  /** An incremental encoder on the pins A, B and optionally index. */
  record Gpio(List<Integer> pins) implements Device {
    @Override
    public String describe() {
      return "encoder on GPIO " + pins;
    }
  }

  /** An AS5048A. */
  record SpiAngle(SpiPort port) implements Device {
    @Override
    public String describe() {
      return "AS5048A on " + port;
    }
  }

  /** An AS5600. */
  record I2cAngle(I2cPort port) implements Device {
    @Override
    public String describe() {
      return "AS5600 on " + port;
    }
  }

  /** An input of an ADS1115. */
  record Voltage(I2cPort port, String input, double rangeVolts) implements Device {
    @Override
    public String describe() {
      return "ADS1115 " + input + " on " + port;
    }
  }

  default boolean isIncremental() {
    return this instanceof Counter || this instanceof Gpio;
  }

  default boolean hasIndex() {
    return (this instanceof Counter counter && counter.indexed())
        || (this instanceof Gpio wired && wired.pins().size() > 2);
  }
}
