package org.linkrig.mechanics;

import java.util.BitSet;

/** Where a point is, in metres, as a function of the solver's variables. */
record Place(Form x, Form y) {
  /** The vector v, turned by an angle and, unless {@code travel} is absent, stretched by it. */
  static Place turned(int travel, int angle, Point v) {
    return new Place(
        Form.term(travel, angle, v.x(), -v.y()), Form.term(travel, angle, v.y(), v.x()));
  }

  Place plus(Place other) {
    return new Place(x.plus(other.x), y.plus(other.y));
  }

  Place minus(Place other) {
    return new Place(x.minus(other.x), y.minus(other.y));
  }

  Form dot(Point direction) {
    return x.times(direction.x()).plus(direction.y(), y);
  }

  Point value(State at) {
    return new Point(x.value(at), y.value(at));
  }

  Point slope(State at, double[] u) {
    return new Point(x.slope(at, u), y.slope(at, u));
  }

  Point bend(State at, double[] u, double[] w) {
    return new Point(x.bend(at, u, u, w), y.bend(at, u, u, w));
  }

  BitSet variables() {
    BitSet variables = x.variables();
    variables.or(y.variables());
    return variables;
  }
}
