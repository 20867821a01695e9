package org.linkrig.validation.design;

import org.linkrig.mechanics.Mechanism;

/** A press in closed form, whose ram's depth s is the output, and its file without masses. */
record SliderCrank(double r, double l, double e) {
  static final SliderCrank PAPER = new SliderCrank(60, 160, -40);

  double depth(double degrees) {
    double phi = Math.toRadians(degrees);
    return Math.sqrt(l * l - Math.pow(e - r * Math.cos(phi), 2)) - r * Math.sin(phi);
  }

  double[] readings(double degrees) {
    return new double[] {degrees, depth(degrees)};
  }

  double bottom() {
    return 270 + Math.toDegrees(Math.asin(e / (l + r)));
  }

  double top() {
    return 90 + Math.toDegrees(Math.asin(e / (l - r)));
  }

  double stroke() {
    return depth(bottom()) - depth(top());
  }

  /** Turning anticlockwise. */
  double timeRatio() {
    return (bottom() - top()) / (360 - bottom() + top());
  }

  Mechanism file(String design) {
    return file("{phi: {resolution: 0.036}, s: {resolution: 0.005}}", design);
  }

  Mechanism file(String sensors, String design) {
    return Mechanism.parse(
        """
        format: 1
        name: Press
        units: {length: mm, angle: deg}
        ground: {O: [0, 0]}
        links:
          crank: {points: {O: [0, 0], A: [%s, 0]}}
          rod: {points: {A: [0, 0], P: [%s, 0]}}
          ram: {points: {P: [0, 0]}}
        slides: {guide: {link: ram, point: P, through: [%s, 0], angle: 90}}
        coordinates: {phi: {angle: crank}, s: {y: P, scale: -1}, side: {x: A}, up: {y: A}}
        inputs: [phi]
        start: {at: {phi: 0}, near: {P: [0, -%2$s]}}
        sensors: %s
        %s
        """
            .formatted(
                r, l, e, sensors, design.isEmpty() ? "" : "design: {output: s, " + design + "}"),
        "press.yaml");
  }
}
