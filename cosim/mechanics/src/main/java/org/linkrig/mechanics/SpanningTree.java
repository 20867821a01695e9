package org.linkrig.mechanics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Places every link from the ground outwards, one joint each. The joints that are left over close
 * the loops.
 *
 * <p>The variables are the links' angles, then the travels of slides. Links that slide on each
 * other share an angle. Pins are preferred for the tree, because a slide on the ground that closes
 * a loop needs no variable.
 */
final class SpanningTree {
  private final Frame frame;
  private final Units units;
  private final double size;
  private final int[] angleOfLink;
  private final Map<Integer, Place> origins = new HashMap<>();

  /** Each point as placed by the first body to reach it. */
  final Map<String, Place> points = new LinkedHashMap<>();

  /** The loop equations, in units of the mechanism's size. */
  final List<Form> loops = new ArrayList<>();

  /** For each variable, the link that it moves. */
  final List<String> owners = new ArrayList<>();

  final int angleCount;

  SpanningTree(Definition definition, double size) {
    this.frame = definition.frame();
    this.units = definition.units();
    this.size = size;
    angleOfLink = shareAngles();
    angleCount = owners.size();
    origins.put(Frame.GROUND, new Place(Form.ZERO, Form.ZERO));
    frame.ground().forEach((name, point) -> points.put(name, place(Frame.GROUND, point)));
    var slides = new ArrayList<>(frame.slides());
    boolean grown = true;
    while (grown) {
      grown = growByPins() || growBySlide(slides);
    }
    for (int link = 0; link < angleOfLink.length; link++) {
      if (!origins.containsKey(link)) {
        throw definition
            .root()
            .get("links")
            .get(frame.links().get(link).name())
            .error(
                "no pin or slide joins this link to the ground, even through other links;"
                    + " bodies are pinned where they share a point's name");
      }
    }
    slides.forEach(this::closeLoop);
  }

  private int[] shareAngles() {
    int[] group = IntStream.range(0, frame.links().size()).toArray();
    for (Slide slide : frame.slides()) {
      int carrier = frame.carrierOf(slide);
      int first = group[frame.indexOf(slide.link())];
      int second = carrier == Frame.GROUND ? Form.NONE : group[carrier];
      Arrays.setAll(
          group, i -> group[i] == Math.max(first, second) ? Math.min(first, second) : group[i]);
    }
    int[] angles = new int[group.length];
    for (int link = 0; link < group.length; link++) {
      if (group[link] == link) {
        angles[link] = newVariable(frame.links().get(link).name());
      } else {
        angles[link] = group[link] == Form.NONE ? Form.NONE : angles[group[link]];
      }
    }
    return angles;
  }

  private int newVariable(String owner) {
    owners.add(owner);
    return owners.size() - 1;
  }

  /** The variable that is a body's angle, or {@link Form#NONE} if the body cannot turn. */
  int angleOf(int body) {
    return body == Frame.GROUND ? Form.NONE : angleOfLink[body];
  }

  /** Where a point that is given in a body's own frame is. */
  Place place(int body, Point local) {
    return Objects.requireNonNull(origins.get(body)).plus(arm(body, local));
  }

  private Place arm(int body, Point local) {
    return Place.turned(Form.NONE, angleOf(body), local.times(units.metres()));
  }

  /** Adds every link that is pinned to the tree so far. A layer at a time keeps the loops short. */
  private boolean growByPins() {
    var reached = new HashMap<>(points);
    boolean grown = false;
    for (int link = 0; link < angleOfLink.length; link++) {
      for (var point : frame.links().get(link).points().entrySet()) {
        Place pin = reached.get(point.getKey());
        if (pin != null && !origins.containsKey(link)) {
          attach(link, point.getValue(), pin, point.getKey());
          grown = true;
        }
      }
    }
    return grown;
  }

  private boolean growBySlide(List<Slide> unused) {
    for (Slide slide : unused) {
      int link = frame.indexOf(slide.link());
      int carrier = frame.carrierOf(slide);
      if (origins.containsKey(link) != origins.containsKey(carrier)) {
        Point point = frame.links().get(link).point(slide.point());
        if (origins.containsKey(carrier)) {
          attach(link, point, place(carrier, slide.through()).plus(newTravel(slide)), null);
        } else {
          attach(carrier, slide.through(), place(link, point).minus(newTravel(slide)), null);
        }
        unused.remove(slide);
        return true;
      }
    }
    return false;
  }

  private Place newTravel(Slide slide) {
    return Place.turned(
        newVariable(slide.link()), angleOf(frame.carrierOf(slide)), direction(slide).times(size));
  }

  private Point direction(Slide slide) {
    double angle = slide.angle() * units.radians();
    return new Point(Math.cos(angle), Math.sin(angle));
  }

  private void attach(int link, Point local, Place at, @Nullable String treePin) {
    origins.put(link, at.minus(arm(link, local)));
    for (var point : frame.links().get(link).points().entrySet()) {
      Place here = place(link, point.getValue());
      Place elsewhere = points.putIfAbsent(point.getKey(), here);
      if (elsewhere != null && !point.getKey().equals(treePin)) {
        requireZero(here.minus(elsewhere));
      }
    }
  }

  private void closeLoop(Slide slide) {
    int link = frame.indexOf(slide.link());
    int carrier = frame.carrierOf(slide);
    Place offset =
        place(link, frame.links().get(link).point(slide.point()))
            .minus(place(carrier, slide.through()));
    if (angleOf(carrier) == Form.NONE) {
      Point along = direction(slide);
      loops.add(offset.dot(new Point(-along.y() / size, along.x() / size)));
    } else {
      requireZero(offset.minus(newTravel(slide)));
    }
  }

  private void requireZero(Place gap) {
    loops.add(gap.x().times(1 / size));
    loops.add(gap.y().times(1 / size));
  }
}
