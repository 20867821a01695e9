package org.linkrig.agent.sampling;

/** Checks that index pulses come a whole number of turns apart, in either direction. */
final class IndexCheck {
  private final int countsPerTurn;
  private final int width;
  private double reference = Double.NaN;
  private double silentSince = Double.NaN;

  /**
   * With no counts per turn, as on a scale with one mark, every pulse must come at the same count.
   */
  IndexCheck(int countsPerTurn, int width) {
    this.countsPerTurn = countsPerTurn;
    this.width = width;
  }

  /**
   * Returns how many counts too many the pulse came at, or 0 if that is within the pulse's own
   * width. The reference moves only on an error, so that small losses add up until they show.
   */
  long pulse(double counts) {
    silentSince = counts;
    double offset = counts - reference;
    long error =
        Math.round(countsPerTurn == 0 ? offset : Math.IEEEremainder(offset, countsPerTurn));
    if (Double.isNaN(reference) || Math.abs(error) >= width) {
      reference = counts;
      return error;
    }
    return 0;
  }

  /** True once for each stretch of over two turns without a pulse. A single pulse can be missed. */
  boolean isOverdue(double counts) {
    boolean overdue = countsPerTurn > 0 && Math.abs(counts - silentSince) > 2.5 * countsPerTurn;
    if (overdue || Double.isNaN(silentSince)) {
      silentSince = counts;
    }
    return overdue;
  }

  void forget() {
    reference = Double.NaN;
    silentSince = Double.NaN;
  }
}
