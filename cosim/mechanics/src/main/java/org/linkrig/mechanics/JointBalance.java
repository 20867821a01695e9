package org.linkrig.mechanics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Finds the joint reactions that keep every link in balance. A reaction is undetermined if it takes
 * part in a set that balances by itself, which only the links' stiffness could settle.
 */
final class JointBalance {
  private static final double RANK_THRESHOLD = 1e-7;
  private static final double TAKES_PART = 1e-5;

  private final Mechanism mechanism;
  private final Topology topology;
  private final Frame frame;
  private final Map<String, List<Integer>> pins = new LinkedHashMap<>();
  private final boolean redundant;

  JointBalance(Mechanism mechanism) {
    this.mechanism = mechanism;
    topology = mechanism.topology();
    frame = mechanism.definition().frame();
    frame.pointNames().stream()
        .filter(frame::isPin)
        .forEach(pin -> pins.put(pin, frame.bodiesAt(pin)));
    redundant = mechanism.redundantConstraints() > 0;
  }

  Loads solve(State at, Wrenches applied, List<Double> efforts) {
    var matrix = new Array2DRowRealMatrix(unitReactions(at, applied), false).transpose();
    var needed = new ArrayRealVector(applied.asForces(topology.size), false).mapMultiply(-1);
    if (!redundant && at.clearance() > 1e-3) {
      return collect(
          efforts, new QRDecomposition(matrix).getSolver().solve(needed).toArray(), List.of());
    }
    // Zero rows make the matrix tall, so that the decomposition spans the whole null space.
    int unknowns = matrix.getColumnDimension();
    var tall = new Array2DRowRealMatrix(Math.max(unknowns, matrix.getRowDimension()), unknowns);
    tall.setSubMatrix(matrix.getData(), 0, 0);
    var svd = new SingularValueDecomposition(tall);
    double[] reactions = new double[unknowns];
    var selfBalanced = new ArrayList<double[]>();
    for (int k = 0; k < unknowns; k++) {
      double value = svd.getSingularValues()[k];
      if (value > RANK_THRESHOLD) {
        double share =
            svd.getU().getColumnVector(k).getSubVector(0, needed.getDimension()).dotProduct(needed);
        State.addTo(reactions, share / value, svd.getV().getColumn(k));
      } else {
        selfBalanced.add(svd.getV().getColumn(k));
      }
    }
    return collect(efforts, reactions, selfBalanced);
  }

  /** What one unit of each unknown does to the links: two for each pinned pair and each slide. */
  private double[][] unitReactions(State at, Wrenches model) {
    var columns = new ArrayList<Wrenches>();
    pins.forEach(
        (pin, bodies) -> {
          Point where = topology.point(pin).value(at);
          for (int body : bodies.subList(1, bodies.size())) {
            columns.add(forcePair(model, body, bodies.get(0), where, new Point(1, 0)));
            columns.add(forcePair(model, body, bodies.get(0), where, new Point(0, 1)));
          }
        });
    for (Slide slide : frame.slides()) {
      int link = frame.indexOf(slide.link());
      int carrier = frame.carrierOf(slide);
      double angle =
          slide.angle() * mechanism.units().radians() + topology.angle(carrier).value(at);
      Point across = new Point(-Math.sin(angle), Math.cos(angle));
      columns.add(forcePair(model, link, carrier, topology.point(slide.point()).value(at), across));
      Wrenches couple = model.blank();
      couple.addMoment(link, topology.size);
      couple.addMoment(carrier, -topology.size);
      columns.add(couple);
    }
    return columns.stream().map(column -> column.asForces(topology.size)).toArray(double[][]::new);
  }

  private static Wrenches forcePair(Wrenches model, int on, int against, Point where, Point force) {
    Wrenches pair = model.blank();
    pair.addForce(on, where, force);
    pair.addForce(against, where, force.times(-1));
    return pair;
  }

  private Loads collect(List<Double> efforts, double[] reactions, List<double[]> selfBalanced) {
    var pinLoads = new ArrayList<Loads.Pin>();
    int next = 0;
    for (var pin : pins.entrySet()) {
      int end = next + 2 * (pin.getValue().size() - 1);
      double largest = 0;
      Point onFirst = Point.ORIGIN;
      for (int i = next; i < end; i += 2) {
        largest = Math.max(largest, Math.hypot(reactions[i], reactions[i + 1]));
        onFirst = onFirst.minus(new Point(reactions[i], reactions[i + 1]));
      }
      largest = Math.max(largest, onFirst.distanceTo(Point.ORIGIN));
      pinLoads.add(new Loads.Pin(pin.getKey(), ifDetermined(largest, next, end, selfBalanced)));
      next = end;
    }
    var guides = new ArrayList<Loads.Guide>();
    for (Slide slide : frame.slides()) {
      guides.add(
          new Loads.Guide(
              slide.name(),
              ifDetermined(reactions[next], next, next + 1, selfBalanced),
              ifDetermined(reactions[next + 1] * topology.size, next + 1, next + 2, selfBalanced)));
      next += 2;
    }
    return new Loads(efforts, List.copyOf(pinLoads), List.copyOf(guides));
  }

  private static OptionalDouble ifDetermined(
      double value, int from, int to, List<double[]> selfBalanced) {
    boolean free =
        selfBalanced.stream()
            .anyMatch(
                set -> Arrays.stream(set, from, to).anyMatch(part -> Math.abs(part) > TAKES_PART));
    return free ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
