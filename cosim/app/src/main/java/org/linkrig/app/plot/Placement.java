package org.linkrig.app.plot;

import org.linkrig.mechanics.Point;

/** A frame in the plane: where its origin is, and how far it is turned, in radians. */
record Placement(Point origin, double angle) {
  static final Placement GROUND = new Placement(new Point(0, 0), 0);

  static double direction(Point from, Point to) {
    return Math.atan2(to.y() - from.y(), to.x() - from.x());
  }

  Point at(double x, double y) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    return new Point(origin.x() + cos * x - sin * y, origin.y() + sin * x + cos * y);
  }

  Point local(Point world) {
    return new Placement(new Point(0, 0), -angle)
        .at(world.x() - origin.x(), world.y() - origin.y());
  }
}
