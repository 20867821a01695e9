package org.linkrig.mechanics;

/** A spring and damper between two points, in SI. */
final class LineSpring {
  final Force.Spring spring;

  /** From the spring's first point to its second. */
  final Place span;

  private final double restLength;

  private LineSpring(Mechanism mechanism, Force.Spring spring) {
    this.spring = spring;
    span = mechanism.topology().point(spring.to()).minus(mechanism.topology().point(spring.from()));
    restLength = spring.length() * mechanism.units().metres();
  }

  static LineSpring[] of(Mechanism mechanism) {
    return mechanism.forces().stream()
        .filter(Force.Spring.class::isInstance)
        .map(spring -> new LineSpring(mechanism, (Force.Spring) spring))
        .toArray(LineSpring[]::new);
  }

  /** The tension divided by the length, so that the force on the first point is this × the span. */
  double pull(State at, double[] velocities, double x, double y) {
    double length = Math.sqrt(x * x + y * y);
    if (length == 0) {
      return 0;
    }
    double stretching =
        spring.damping() == 0
            ? 0
            : (x * span.x().slope(at, velocities) + y * span.y().slope(at, velocities)) / length;
    return (spring.stiffness() * (length - restLength) + spring.damping() * stretching) / length;
  }

  double potential(State at) {
    return 0.5
        * spring.stiffness()
        * Math.pow(span.value(at).distanceTo(Point.ORIGIN) - restLength, 2);
  }
}
