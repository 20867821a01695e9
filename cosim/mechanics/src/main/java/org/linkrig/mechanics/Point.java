package org.linkrig.mechanics;

/** A position in the plane, in the file's unit of length. */
public record Point(double x, double y) {
  static final Point ORIGIN = new Point(0, 0);

  public double distanceTo(Point other) {
    return Math.hypot(x - other.x, y - other.y);
  }

  Point minus(Point other) {
    return new Point(x - other.x, y - other.y);
  }

  Point times(double factor) {
    return new Point(x * factor, y * factor);
  }

  double direction() {
    return Math.atan2(y, x);
  }

  double dot(Point other) {
    return x * other.x + y * other.y;
  }

  double cross(Point other) {
    return x * other.y - y * other.x;
  }
}
