package org.linkrig.validation;

import java.util.OptionalDouble;

/**
 * A coordinate that the samples measure. Sizes are in the coordinate's own values.
 *
 * @param column its place in a sample
 * @param coordinate its place in the mechanism
 * @param turn one whole turn, or 0 for a length
 * @param span the size of a large motion: a radian, or the machine's longest link
 * @param stride how far it can move before the linkage looks different: a radian, or the shortest
 *     link
 */
record Channel(
    String name,
    String unit,
    int column,
    int coordinate,
    double turn,
    double span,
    double stride,
    double resolution,
    double noise,
    OptionalDouble limit) {

  /** Past this share of the span, a derived band lets any likely fault through. */
  private static final double WIDEST_BAND = 0.25;

  /** How far a reading scatters about its mean error. */
  double scatter() {
    return resolution / 2 + noise;
  }

  /** How wrong a reading can be: a whole count, as counters round down and not to the nearest. */
  double error() {
    return resolution + noise;
  }

  /** Whether a residual inside this band says anything about the machine. */
  boolean isTelling(double band) {
    return band <= (limit.isPresent() ? span : WIDEST_BAND * span);
  }

  /** The whole turns that are nearest to a difference of two values. */
  double wholeTurns(double difference) {
    return Math.abs(difference) <= turn / 2 || turn == 0 ? 0 : turn * Math.rint(difference / turn);
  }

  double lessWholeTurns(double difference) {
    return difference - wholeTurns(difference);
  }

  Trace trace(Check check, Quantity quantity) {
    return new Trace(name, check, quantity, quantity.unitOf(unit));
  }
}
