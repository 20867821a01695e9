package org.linkrig.agent.emulator;

import com.pi4j.io.spi.SpiMode;

/** A chip at the far end of an SPI bus. */
public interface SpiChip {
  SpiMode mode();

  int maxClockHz();

  /**
   * Takes the bytes that are clocked in while the chip is selected, and puts in their place those
   * that it clocks out. Returns false to make the transfer itself fail.
   */
  boolean exchange(byte[] frame, int offset, int length);
}
