package org.linkrig.agent.emulator;

import java.util.concurrent.CountDownLatch;

/** A chip on an I²C bus. Each call is one transaction. */
public abstract class I2cChip {
  /** While false, the chip does not acknowledge its address. */
  public volatile boolean present = true;

  /** While set, each transaction hangs until this is counted down. */
  public volatile CountDownLatch stall;

  abstract void write(byte[] bytes);

  abstract byte[] read(int length);
}
