package org.linkrig.agent.emulator;

/**
 * A driver did what the real chip does not allow. It is an Error so that no driver takes it for a
 * failed read.
 */
public final class ProtocolViolation extends AssertionError {
  private static final long serialVersionUID = 1L;

  public ProtocolViolation(String message) {
    super(message);
  }
}
