package org.linkrig.mechanics;

/** One position of a mechanism, with the first and second derivatives by a partition's drivers. */
final class State {
  /** Below this, the series in {@link #turn} are exact to rounding. */
  private static final double SMALL_TURN = 0.05;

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

  static int pair(int a, int b) {
    return a <= b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b;
  }

  void place(int variable, double value) {
    q[variable] = value;
    cos[variable] = Math.cos(value);
    sin[variable] = Math.sin(value);
  }

  /**
   * Changes a variable. A small change turns its cosine and sine, which is quicker than computing
   * them, and keeps Newton's method precise after many thousands of turns.
   */
  void turn(int variable, double change) {
    if (Math.abs(change) < SMALL_TURN) {
      double square = change * change;
      double sine =
          change * (1 + square * (-1.0 / 6 + square * (1.0 / 120 - square * (1.0 / 5040))));
      double versine =
          square * (0.5 + square * (-1.0 / 24 + square * (1.0 / 720 - square * (1.0 / 40320))));
      double oldCos = cos[variable];
      double oldSin = sin[variable];
      q[variable] += change;
      cos[variable] = oldCos - (oldCos * versine + oldSin * sine);
      sin[variable] = oldSin - (oldSin * versine - oldCos * sine);
    } else {
      place(variable, q[variable] + change);
    }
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
