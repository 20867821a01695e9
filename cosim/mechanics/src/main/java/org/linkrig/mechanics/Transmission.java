package org.linkrig.mechanics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * A link that is driven at one pin and drives the next link at another. Its transmission angle lies
 * between the line of the two pins and the normal to the driven pin's path: for a four-bar, between
 * coupler and rocker.
 *
 * <p>That line is the force's only for a rod with two pins, or within a dyad, so other links have
 * no such angle.
 */
record Transmission(String link, String drivingPin, String drivenPin) {
  static List<Transmission> of(Mechanism mechanism) {
    Frame frame = mechanism.definition().frame();
    int[] depths = depths(mechanism, frame);
    var found = new ArrayList<Transmission>();
    for (int index = 0; index < depths.length; index++) {
      Link link = frame.links().get(index);
      List<String> pins = link.points().keySet().stream().filter(frame::isPin).toList();
      boolean slides = frame.slides().stream().anyMatch(slide -> slide.link().equals(link.name()));
      int depth = depths[index];
      int self = index;
      Optional<String> driving =
          pins.stream()
              .filter(
                  pin ->
                      frame.bodiesAt(pin).stream()
                          .anyMatch(body -> body != Frame.GROUND && depths[body] < depth))
              .findFirst();
      if (slides || driving.isEmpty() || pins.stream().anyMatch(frame.ground()::containsKey)) {
        continue;
      }
      for (String pin : pins) {
        if (!pin.equals(driving.get())
            && (pins.size() == 2
                || frame.bodiesAt(pin).stream()
                    .anyMatch(other -> formDyad(mechanism.topology(), self, other)))) {
          found.add(new Transmission(link.name(), driving.get(), pin));
        }
      }
    }
    return mechanism.inputs().size() == 1 ? found : List.of();
  }

  private static boolean formDyad(Topology topology, int link, int other) {
    BitSet angles = topology.angle(link).plus(topology.angle(other)).variables();
    return link != other
        && topology.byInputs().groups.stream()
            .anyMatch(group -> group.variables().equals(angles.stream().boxed().toList()));
  }

  /** How many moving pins lie between each link and the input's. */
  private static int[] depths(Mechanism mechanism, Frame frame) {
    int[] depths = new int[frame.links().size()];
    Arrays.fill(depths, depths.length);
    Coordinate.Measure input = mechanism.inputs().get(0).measure();
    if (input instanceof Coordinate.Position position) {
      String slider =
          frame.slides().stream()
              .filter(slide -> slide.point().equals(position.point()))
              .map(Slide::link)
              .findFirst()
              .orElse(position.link());
      depths[frame.indexOf(slider)] = 0;
    } else {
      depths[frame.indexOf(((Coordinate.Angle) input).link())] = 0;
    }
    List<List<Integer>> joints =
        frame.pointNames().stream()
            .filter(name -> !frame.ground().containsKey(name))
            .map(frame::bodiesAt)
            .toList();
    for (int pass = 0; pass < depths.length; pass++) {
      for (List<Integer> bodies : joints) {
        int nearest = bodies.stream().mapToInt(body -> depths[body]).min().orElseThrow();
        bodies.forEach(body -> depths[body] = Math.min(depths[body], nearest + 1));
      }
    }
    return depths;
  }

  /** In the file's unit, or NaN if the driven pin does not move. */
  double angle(Pose pose) {
    State at = pose.tracker.state();
    Topology topology = pose.mechanism().topology();
    Place driven = topology.point(drivenPin);
    Point path = driven.slope(at, at.slopes[0]);
    double still = 1e-7 * topology.size;
    if (path.distanceTo(Point.ORIGIN) < still) {
      // At a dead centre the path's direction is that of the acceleration.
      path = driven.bend(at, at.slopes[0], at.bends[0]);
    }
    Point line = driven.value(at).minus(topology.point(drivingPin).value(at));
    return path.distanceTo(Point.ORIGIN) < still
        ? Double.NaN
        : Math.atan2(Math.abs(line.dot(path)), Math.abs(line.cross(path)))
            / pose.mechanism().units().radians();
  }
}
