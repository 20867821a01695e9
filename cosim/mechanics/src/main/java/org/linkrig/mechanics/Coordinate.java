package org.linkrig.mechanics;

import java.util.Optional;

/**
 * Something that can be read or driven: value = scale × raw + offset.
 *
 * @param measure what the raw value is
 */
public record Coordinate(String name, Measure measure, String unit, double scale, double offset) {
  /** What a coordinate measures. */
  public sealed interface Measure {}

  /** The angle of a link's x axis, from the ground's or from another link's. */
  public record Angle(String link, Optional<String> relativeTo) implements Measure {}

  /**
   * The x or y of a point.
   *
   * @param link the link that takes a force along this coordinate
   */
  public record Position(Axis axis, String point, String link) implements Measure {}

  /** A direction of the ground's frame. */
  public enum Axis {
    X,
    Y
  }

  public boolean isAngle() {
    return measure instanceof Angle;
  }

  /** How much an angle's value changes in one turn; 0 for a position. */
  public double turn() {
    return isAngle() ? Math.abs(scale) * (unit.equals("deg") ? 360 : 2 * Math.PI) : 0;
  }

  /** The unit of a force or torque along this coordinate. */
  public String effortUnit() {
    return isAngle() ? "N m" : "N";
  }
}
