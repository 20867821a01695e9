package org.linkrig.agent.sensor;

/** A failed read. The message names the cause and the likely fix. */
public final class SensorException extends Exception {
  private static final long serialVersionUID = 1L;

  private final boolean positionLost;

  SensorException(String message) {
    this(message, false);
  }

  // No stack trace: a loose wire can cause ten thousand of these a second.
  SensorException(String message, boolean positionLost) {
    super(message, null, false, false);
    this.positionLost = positionLost;
  }

  /** Whether later counts no longer start from the same place as earlier ones. */
  public boolean positionLost() {
    return positionLost;
  }
}
