package org.linkrig.mechanics.synthesis;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;

/** One step of damped least squares, for unknowns that each lie between 0 and 1. */
final class DampedStep {
  private DampedStep() {}

  /** The next unknowns, given the Jacobian's columns. The damping is relative to its size. */
  static double[] from(double[] shares, double[][] columns, double[] residuals, double damping) {
    int rows = residuals.length;
    var system = new Array2DRowRealMatrix(rows + columns.length, columns.length);
    double size =
        Math.sqrt(Stream.of(columns).flatMapToDouble(DoubleStream::of).map(v -> v * v).sum());
    if (size == 0) {
      return shares;
    }
    for (int p = 0; p < columns.length; p++) {
      system.setColumn(p, Arrays.copyOf(columns[p], rows + columns.length));
      system.setEntry(rows + p, p, Math.sqrt(damping) * size);
    }
    double[] change =
        new QRDecomposition(system)
            .getSolver()
            .solve(new ArrayRealVector(Arrays.copyOf(residuals, rows + columns.length)))
            .toArray();
    Arrays.setAll(change, p -> clamped(shares[p] - change[p]));
    return change;
  }

  static double clamped(double share) {
    return Math.max(0, Math.min(1, share));
  }
}
