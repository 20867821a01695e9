package org.linkrig.validation;

/** The model cannot be run from some state, or not to the end. The message says why. */
final class CannotFollow extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CannotFollow(String cause) {
    super(cause, null, false, false);
  }
}
