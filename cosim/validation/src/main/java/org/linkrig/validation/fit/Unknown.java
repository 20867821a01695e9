package org.linkrig.validation.fit;

import org.linkrig.validation.fit.Dimensions.Dimension;

/**
 * A number to be fitted: a change from the file's value, or the size of a sensor's fault.
 *
 * @param spread the deviation of a normal prior about 0
 * @param isHeld whether that prior is knowledge, as a tolerance is, and not just a mild restraint
 */
record Unknown(double lower, double upper, double spread, boolean isHeld) {
  private static final double RESTRAINT_IN_SCALES = 3;

  /** Anywhere within ± a limit, with the deviation of a uniform draw. */
  static Unknown within(double limit) {
    return new Unknown(-limit, limit, limit / Math.sqrt(3), true);
  }

  static Unknown free(double scale) {
    return new Unknown(
        Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, RESTRAINT_IN_SCALES * scale, false);
  }

  static Unknown free(Dimension dimension) {
    return free(dimension.scale()).buildable(dimension);
  }

  static Unknown toleranced(Dimension dimension) {
    return within(dimension.parameter().tolerance()).buildable(dimension);
  }

  private Unknown buildable(Dimension dimension) {
    return dimension.isSigned() ? this : between(-dimension.parameter().value(), upper);
  }

  Unknown between(double least, double greatest) {
    return new Unknown(Math.max(lower, least), Math.min(upper, greatest), spread, isHeld);
  }

  boolean isAtBound(double value) {
    return Math.min(value - lower, upper - value) < 1e-9 * spread;
  }

  double clamp(double value) {
    return Math.max(lower, Math.min(upper, value));
  }
}
