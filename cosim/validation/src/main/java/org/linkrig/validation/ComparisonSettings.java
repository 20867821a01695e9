package org.linkrig.validation;

/**
 * How to compare.
 *
 * @param horizonSeconds how long the dynamic check predicts before it starts again
 */
public record ComparisonSettings(double horizonSeconds) {
  public static final ComparisonSettings DEFAULT = new ComparisonSettings(1);

  public ComparisonSettings {
    if (!(horizonSeconds > 0 && Double.isFinite(horizonSeconds))) {
      throw new IllegalArgumentException(
          "the horizon must be a positive number of seconds, not " + horizonSeconds);
    }
  }
}
