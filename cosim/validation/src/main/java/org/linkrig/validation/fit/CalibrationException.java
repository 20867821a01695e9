package org.linkrig.validation.fit;

/** A request or a recording that allows no fit. The message says why. */
public final class CalibrationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CalibrationException(String message) {
    super(message);
  }
}
