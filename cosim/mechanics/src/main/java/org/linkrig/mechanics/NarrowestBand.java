package org.linkrig.mechanics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Finds the narrowest straight band that holds some points. */
final class NarrowestBand {
  private NarrowestBand() {}

  /** The band's direction, in [0, π). It lies along an edge of the points' convex hull. */
  static double direction(List<Point> points) {
    var sorted = new ArrayList<>(points);
    sorted.sort(Comparator.comparingDouble(Point::x).thenComparingDouble(Point::y));
    var hull = new ArrayList<>(halfHull(sorted));
    Collections.reverse(sorted);
    hull.addAll(halfHull(sorted));
    double narrowest = Double.POSITIVE_INFINITY;
    double direction = 0;
    for (int i = 1; i < hull.size(); i++) {
      Point base = hull.get(i - 1);
      Point edge = hull.get(i).minus(base);
      double width =
          hull.stream()
                  .mapToDouble(corner -> Math.abs(edge.cross(corner.minus(base))))
                  .max()
                  .orElse(0)
              / Math.sqrt(edge.dot(edge));
      if (width < narrowest) {
        narrowest = width;
        direction = edge.direction();
      }
    }
    return direction - Math.PI * Math.floor(direction / Math.PI);
  }

  private static List<Point> halfHull(List<Point> sorted) {
    var chain = new ArrayList<Point>();
    for (Point point : sorted) {
      for (int last = chain.size() - 1;
          last > 0
              && chain.get(last).minus(chain.get(last - 1)).cross(point.minus(chain.get(last)))
                  <= 0;
          last--) {
        chain.remove(last);
      }
      chain.add(point);
    }
    return chain;
  }
}
