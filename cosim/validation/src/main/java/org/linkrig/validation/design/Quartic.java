package org.linkrig.validation.design;

/**
 * A least-squares quartic through the points near zero. It is built from polynomials that are
 * orthogonal over those points (Forsythe's method), which gives each point's weight in the result
 * without a matrix, and so the worst case of their errors.
 */
final class Quartic {
  private static final int TERMS = 5;
  private static final int NEWTON_STEPS = 8;

  private final double reach;
  private final double[] x;
  private final double[] residuals;

  /** Each orthogonal polynomial: its coefficients, its values at the points, its squared norm. */
  private final double[][] basis = new double[TERMS][TERMS];

  private final double[][] atPoints = new double[TERMS][];
  private final double[] norms = new double[TERMS];
  private final double[] fit = new double[TERMS];

  Quartic(double[] offsets, double[] heights, double reach) {
    this.reach = reach;
    int count = 0;
    for (double offset : offsets) {
      count += Math.abs(offset) <= reach ? 1 : 0;
    }
    x = new double[count];
    residuals = new double[count];
    for (int i = 0, kept = 0; i < offsets.length; i++) {
      if (Math.abs(offsets[i]) <= reach) {
        x[kept] = offsets[i] / reach;
        residuals[kept++] = heights[i];
      }
    }
    basis[0][0] = 1;
    for (int k = 0; k < TERMS; k++) {
      addTerm(k);
    }
  }

  private void addTerm(int k) {
    double[] values = new double[x.length];
    double moment = 0;
    double projection = 0;
    for (int i = 0; i < x.length; i++) {
      values[i] = value(basis[k], x[i]);
      norms[k] += values[i] * values[i];
      moment += x[i] * values[i] * values[i];
      projection += residuals[i] * values[i];
    }
    atPoints[k] = values;
    double share = projection / norms[k];
    for (int i = 0; i < x.length; i++) {
      residuals[i] -= share * values[i];
    }
    for (int power = 0; power < TERMS; power++) {
      fit[power] += share * basis[k][power];
      if (k + 1 < TERMS) {
        basis[k + 1][power] =
            (power > 0 ? basis[k][power - 1] : 0)
                - moment / norms[k] * basis[k][power]
                - (k > 0 ? norms[k] / norms[k - 1] * basis[k - 1][power] : 0);
      }
    }
  }

  /**
   * The maximum near zero; unknown if the points show none clearly.
   *
   * @param heightError how wrong a height can be
   * @param offsetError how wrong an offset can be
   */
  DeadCentre summit(double heightError, double offsetError) {
    double top = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      top -= slope(fit, top) / bend(top);
    }
    double misfit = 0;
    for (double residual : residuals) {
      misfit = Math.max(misfit, Math.abs(residual));
    }
    // The fewer points there are to spare, the more of the misfit the fit has taken up.
    double hidden = misfit * (TERMS + 3) / (x.length - TERMS);
    double[] forValue = new double[TERMS];
    double[] forSlope = new double[TERMS];
    for (int k = 0; k < TERMS; k++) {
      forValue[k] = value(basis[k], top) / norms[k];
      forSlope[k] = slope(basis[k], top) / norms[k];
    }
    double valueError = 0;
    double slopeError = Math.abs(slope(fit, top));
    for (int i = 0; i < x.length; i++) {
      double valueWeight = 0;
      double slopeWeight = 0;
      for (int k = 0; k < TERMS; k++) {
        valueWeight += forValue[k] * atPoints[k][i];
        slopeWeight += forSlope[k] * atPoints[k][i];
      }
      double error =
          hidden + Math.max(misfit, heightError + Math.abs(slope(fit, x[i])) * offsetError / reach);
      valueError += Math.abs(valueWeight) * error;
      slopeError += Math.abs(slopeWeight) * error;
    }
    double placeError = slopeError / -bend(top);
    if (!(placeError >= 0 && Math.abs(top) + placeError < 0.75)) {
      return new DeadCentre(Estimate.UNKNOWN, Estimate.UNKNOWN);
    }
    return new DeadCentre(
        new Estimate(value(fit, top), valueError + slopeError * placeError / 2),
        new Estimate(top * reach, placeError * reach));
  }

  private static double value(double[] c, double at) {
    return c[0] + at * (c[1] + at * (c[2] + at * (c[3] + at * c[4])));
  }

  private static double slope(double[] c, double at) {
    return c[1] + at * (2 * c[2] + at * (3 * c[3] + at * 4 * c[4]));
  }

  private double bend(double at) {
    return 2 * fit[2] + at * (6 * fit[3] + at * 12 * fit[4]);
  }
}
