package org.linkrig.validation;

import java.util.Arrays;

/**
 * A cubic through a few of one channel's residuals, and one through its predicted rates.
 *
 * <p>A measured rate is the predicted one plus the residual's slope. A curve through the readings
 * themselves would have to follow the whole motion, and would fall short where samples are rare.
 */
final class LocalFit {
  static final int LEAST_POINTS = 6;
  static final int MOST_POINTS = 32;
  private static final int TERMS = 4;

  private final double[] predicted = new double[TERMS];
  private final double[] residual = new double[TERMS];

  /** Polynomials that are orthogonal over the points, by degree and power, and their norms. */
  private final double[][] basis = new double[TERMS][TERMS];

  private final double[] norms = new double[TERMS];
  private final double[] x = new double[MOST_POINTS];
  private final double[] values = new double[MOST_POINTS];
  private final double[] misfits = new double[MOST_POINTS];
  private double[] current = new double[MOST_POINTS];
  private double[] previous = new double[MOST_POINTS];
  private int count;
  private double centre;
  private double perHalfWidth;
  private double spread;
  private double misfit;

  /** Fits those of a channel's points that are listed in {@code usable[from]} to {@code [to]}. */
  void fit(Prediction prediction, int channel, int[] usable, int from, int to) {
    double[] times = prediction.times;
    count = Math.min(to - from + 1, MOST_POINTS);
    centre = (times[usable[from]] + times[usable[to]]) / 2;
    perHalfWidth = 1 / (times[usable[to]] - centre);

    for (int k = 0; k < count; k++) {
      int point = usable[from + (int) ((long) k * (to - from) / (count - 1))];
      x[k] = (times[point] - centre) * perHalfWidth;
      values[k] = prediction.rates[channel][point];
      misfits[k] = prediction.residuals[channel][point];
      current[k] = 1;
      previous[k] = 0;
    }
    project();
    spread = Math.sqrt(norms[1] / count) / perHalfWidth;
    double squares = 0;
    for (int k = 0; k < count; k++) {
      squares += misfits[k] * misfits[k];
    }
    misfit = Math.sqrt(squares / (count - TERMS));
  }

  /** The RMS of what the cubic leaves of the residuals. */
  double misfit() {
    return misfit;
  }

  /** The RMS distance in time of the points from their mean. */
  double spread() {
    return spread;
  }

  double predictedAcceleration(double time) {
    return derivative(predicted, 1, time);
  }

  double residual(int order, double time) {
    return derivative(residual, order, time);
  }

  /** The most by which errors with an RMS of 1 can change a derivative: Cauchy's inequality. */
  double gain(int order, double time) {
    double sum = 0;
    for (int degree = order; degree < TERMS; degree++) {
      double derivative = derivative(basis[degree], order, time);
      sum += derivative * derivative / norms[degree];
    }
    return Math.sqrt(count * sum);
  }

  /** Forsythe's recurrence, which needs no matrix and stays accurate on uneven points. */
  private void project() {
    Arrays.fill(predicted, 0);
    Arrays.fill(residual, 0);
    basis[0][0] = 1;
    for (int degree = 0; degree < TERMS; degree++) {
      double norm = 0;
      double moment = 0;
      double ofValues = 0;
      double ofMisfits = 0;
      for (int k = 0; k < count; k++) {
        double p = current[k];
        norm += p * p;
        moment += p * p * x[k];
        ofValues += p * values[k];
        ofMisfits += p * misfits[k];
      }
      norms[degree] = norm;
      ofValues /= norm;
      ofMisfits /= norm;
      double shift = moment / norm;
      double ratio = degree == 0 ? 0 : norm / norms[degree - 1];
      for (int k = 0; k < count; k++) {
        values[k] -= ofValues * current[k];
        misfits[k] -= ofMisfits * current[k];
        previous[k] = (x[k] - shift) * current[k] - ratio * previous[k];
      }
      double[] next = previous;
      previous = current;
      current = next;
      for (int power = 0; power < TERMS; power++) {
        predicted[power] += ofValues * basis[degree][power];
        residual[power] += ofMisfits * basis[degree][power];
        if (degree + 1 < TERMS) {
          basis[degree + 1][power] =
              (power == 0 ? 0 : basis[degree][power - 1])
                  - shift * basis[degree][power]
                  - (degree == 0 ? 0 : ratio * basis[degree - 1][power]);
        }
      }
    }
  }

  private double derivative(double[] c, int order, double time) {
    double u = (time - centre) * perHalfWidth;
    return order == 1
        ? (c[1] + u * (2 * c[2] + u * 3 * c[3])) * perHalfWidth
        : (2 * c[2] + u * 6 * c[3]) * perHalfWidth * perHalfWidth;
  }
}
