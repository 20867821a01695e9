package org.linkrig.mechanics;

import java.util.List;
import java.util.stream.IntStream;

/** The net force on each link, and the net moment about its centre. The ground's are dropped. */
final class Wrenches {
  private final List<Point> centres;
  private final double[] sums;

  Wrenches(List<Point> centres) {
    this.centres = centres;
    sums = new double[3 * centres.size()];
  }

  /** Nothing yet, about the same centres. */
  Wrenches blank() {
    return new Wrenches(centres);
  }

  void addForce(int body, Point at, Point force) {
    if (body != Frame.GROUND) {
      sums[3 * body] += force.x();
      sums[3 * body + 1] += force.y();
      sums[3 * body + 2] += at.minus(centres.get(body)).cross(force);
    }
  }

  void addMoment(int body, double moment) {
    if (body != Frame.GROUND) {
      sums[3 * body + 2] += moment;
    }
  }

  double work(int link, Point shift, double turn) {
    return sums[3 * link] * shift.x() + sums[3 * link + 1] * shift.y() + sums[3 * link + 2] * turn;
  }

  /** All as forces, the moments being divided by a length, so that rows are of one size. */
  double[] asForces(double length) {
    return IntStream.range(0, sums.length)
        .mapToDouble(i -> i % 3 == 2 ? sums[i] / length : sums[i])
        .toArray();
  }
}
