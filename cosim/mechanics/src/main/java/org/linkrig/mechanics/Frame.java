package org.linkrig.mechanics;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** The bodies of a mechanism and how they are joined. */
record Frame(Map<String, Point> ground, List<Link> links, List<Slide> slides) {
  /** The body index of the ground. Links count from 0. */
  static final int GROUND = -1;

  List<String> linkNames() {
    return links.stream().map(Link::name).toList();
  }

  int indexOf(String link) {
    for (int i = 0; i < links.size(); i++) {
      if (links.get(i).name().equals(link)) {
        return i;
      }
    }
    throw new IllegalArgumentException("no link " + link);
  }

  int carrierOf(Slide slide) {
    return slide.carrier().map(this::indexOf).orElse(GROUND);
  }

  /** The ground's points, then the links', in the file's order. */
  List<String> pointNames() {
    var names = new LinkedHashSet<>(ground.keySet());
    links.forEach(link -> names.addAll(link.points().keySet()));
    return List.copyOf(names);
  }

  /** The bodies that have a point, the ground first. With two or more, the point is a pin. */
  List<Integer> bodiesAt(String point) {
    var bodies = new ArrayList<Integer>();
    if (ground.containsKey(point)) {
      bodies.add(GROUND);
    }
    for (int i = 0; i < links.size(); i++) {
      if (links.get(i).points().containsKey(point)) {
        bodies.add(i);
      }
    }
    return bodies;
  }

  boolean isPin(String point) {
    return bodiesAt(point).size() > 1;
  }

  /** The longest distance within one link, in metres, or 1 if every link is a point. */
  double size(Units units) {
    double size = 0;
    for (Link link : links) {
      for (Point a : link.points().values()) {
        for (Point b : link.points().values()) {
          size = Math.max(size, a.distanceTo(b));
        }
      }
    }
    return size > 0 ? size * units.metres() : 1;
  }
}
