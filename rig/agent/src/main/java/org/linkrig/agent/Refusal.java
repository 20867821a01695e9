package org.linkrig.agent;

/** A request that the rig cannot obey in its present state. The message says what to do. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  public Refusal(String message) {
    super(message);
  }
}
