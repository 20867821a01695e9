package org.linkrig.mechanics;

/** A mechanism that cannot be used as described. The message names the place and the cause. */
public class MechanismException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MechanismException(String message) {
    super(message);
  }

  public MechanismException(String message, Throwable cause) {
    super(message, cause);
  }
}
