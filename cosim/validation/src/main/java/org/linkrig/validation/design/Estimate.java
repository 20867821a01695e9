package org.linkrig.validation.design;

/** A value, and the most by which it can be wrong. */
record Estimate(double value, double error) {
  static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.POSITIVE_INFINITY);

  boolean isKnown() {
    return Double.isFinite(value) && Double.isFinite(error);
  }

  Estimate minus(Estimate other) {
    return new Estimate(value - other.value, error + other.error);
  }
}
