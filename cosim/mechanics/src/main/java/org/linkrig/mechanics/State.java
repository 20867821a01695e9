package org.linkrig.mechanics;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** One position of a mechanism, with the first and second derivatives by a partition's drivers. */
final class State {
  private static final int NOTCHES = 1024;
  private static final double NOTCH = 2 * Math.PI / NOTCHES;

  /** A notch in two parts, of which the first is short enough for its multiples to be exact. */
  private static final double NOTCH_HIGH = (float) NOTCH;

  /** The sine of Math.PI is what that constant falls short of π by. */
  private static final double NOTCH_LOW = (NOTCH - NOTCH_HIGH) + 2 * Math.sin(Math.PI) / NOTCHES;

  private static final double LARGEST_TABLED = 1e6;
  private static final double[] COSINES = table(Math::cos);
  private static final double[] SINES = table(Math::sin);

  /** The drivers' values. */
  final double[] z;

  /** The variables: angles in radians, then travels in sizes. */
  final double[] q;

  final double[] cos;
  final double[] sin;

  /** dq/dz, by driver and then variable. */
  final double[][] slopes;

  /** d²q/dz², by {@link #pair} of drivers and then variable. */
  final double[][] bends;

  /** Each group's distance from a singular position, signed as its determinant is. */
  final double[] clearances;

  State(Partition partition) {
    int drivers = partition.direct.length;
    int variables = partition.topology.variableCount;
    z = new double[drivers];
    q = new double[variables];
    cos = new double[variables];
    sin = new double[variables];
    slopes = new double[drivers][variables];
    bends = new double[pair(0, drivers)][variables];
    clearances = new double[partition.groups.size()];
    for (int j = 0; j < drivers; j++) {
      if (partition.direct[j] != Form.NONE) {
        slopes[j][partition.direct[j]] = 1;
      }
    }
  }

  private static double[] table(DoubleUnaryOperator function) {
    return IntStream.range(0, NOTCHES)
        .mapToDouble(
            notch ->
                function.applyAsDouble(NOTCH * (notch > NOTCHES / 2 ? notch - NOTCHES : notch)))
        .toArray();
  }

  static int pair(int a, int b) {
    return a <= b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b;
  }

  /**
   * Sets a variable. A table and a short series give its cosine and sine, several times as fast as
   * Math.
   */
  void place(int variable, double value) {
    q[variable] = value;
    if (Math.abs(value) < LARGEST_TABLED) {
      double notches = Math.rint(value * (1 / NOTCH));
      int notch = (int) notches & (NOTCHES - 1);
      setTurned(
          variable,
          COSINES[notch],
          SINES[notch],
          value - notches * NOTCH_HIGH - notches * NOTCH_LOW);
    } else {
      cos[variable] = Math.cos(value);
      sin[variable] = Math.sin(value);
    }
  }

  /**
   * Changes a variable. A small change turns its cosine and sine, which keeps Newton's method
   * precise after many thousands of turns.
   */
  void turn(int variable, double change) {
    if (Math.abs(change) < NOTCH / 2) {
      q[variable] += change;
      setTurned(variable, cos[variable], sin[variable], change);
    } else {
      place(variable, q[variable] + change);
    }
  }

  /** Exact to rounding for a change of up to half a notch. */
  private void setTurned(int variable, double oldCos, double oldSin, double change) {
    double square = change * change;
    double sine = change - change * square * (1.0 / 6 - square * (1.0 / 120));
    double versine = square * (0.5 - square * (1.0 / 24));
    cos[variable] = oldCos - (oldCos * versine + oldSin * sine);
    sin[variable] = oldSin - (oldSin * versine - oldCos * sine);
  }

  /** The least clearance of any group. */
  double clearance() {
    double least = 1;
    for (double clearance : clearances) {
      double size = Math.abs(clearance);
      least = size < least ? size : least;
    }
    return least;
  }

  /** Sets out to the sum of slopes × dz. */
  void along(double[] dz, double[] out) {
    for (int v = 0; v < out.length; v++) {
      out[v] = slopes[0][v] * dz[0];
    }
    for (int j = 1; j < dz.length; j++) {
      addTo(out, dz[j], slopes[j]);
    }
  }

  /** Sets out to the sum of bends × dz × dz. */
  void bendAlong(double[] dz, double[] out) {
    for (int v = 0; v < out.length; v++) {
      out[v] = bends[0][v] * dz[0] * dz[0];
    }
    for (int b = 1; b < dz.length && clearances.length > 0; b++) {
      for (int a = 0; a <= b; a++) {
        addTo(out, (a == b ? 1 : 2) * dz[a] * dz[b], bends[pair(a, b)]);
      }
    }
  }

  static void addTo(double[] sum, double factor, double[] added) {
    for (int v = 0; v < sum.length; v++) {
      sum[v] += factor * added[v];
    }
  }

  /** Takes the variables of a state of any partition. */
  void setPosition(State other) {
    copy(other.q, q);
    copy(other.cos, cos);
    copy(other.sin, sin);
  }

  void set(State other) {
    setPosition(other);
    copy(other.z, z);
    copy(other.clearances, clearances);
    for (int j = 0; j < slopes.length; j++) {
      copy(other.slopes[j], slopes[j]);
    }
    for (int pair = 0; pair < bends.length; pair++) {
      copy(other.bends[pair], bends[pair]);
    }
  }

  static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }
}
