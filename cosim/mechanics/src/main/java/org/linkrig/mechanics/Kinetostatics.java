package org.linkrig.mechanics;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Inverse dynamics: the efforts and reactions that a given motion takes, with inertia, gravity and
 * every force of the file. For one thread.
 *
 * <p>The efforts come from virtual work, so they are known even where the reactions are not. A
 * spring on a pin acts on the first body that has the point.
 */
public final class Kinetostatics {
  private static final double AT_REST = 1e-12;

  private final Mechanism mechanism;
  private final Topology topology;
  private final Frame frame;
  private final CoordinateForces[] forces;
  private final LineSpring[] springs;
  private final List<Place> centres = new ArrayList<>();
  private final List<Form> angles = new ArrayList<>();
  private final JointBalance balance;

  public Kinetostatics(Mechanism mechanism) {
    this(mechanism, Map.of());
  }

  /**
   * Prepares the analysis of a mechanism whose forces read measured channels.
   *
   * @param signals a signal for each channel that a force reads
   */
  public Kinetostatics(Mechanism mechanism, Map<String, Signal> signals) {
    this.mechanism = mechanism;
    topology = mechanism.topology();
    frame = mechanism.definition().frame();
    forces = CoordinateForces.of(mechanism, signals);
    springs = LineSpring.of(mechanism);
    for (int link = 0; link < frame.links().size(); link++) {
      centres.add(topology.place(link, frame.links().get(link).com()));
      angles.add(topology.angle(link));
    }
    balance = new JointBalance(mechanism);
  }

  /**
   * The loads at one instant. A coordinate at rest counts as moving the way it accelerates.
   *
   * @param time at which the signals are read
   */
  public Loads at(Pose pose, double[] inputRates, double[] inputAccelerations, double time) {
    State at = pose.tracker.state();
    double[] velocities = pose.velocities(inputRates);
    double[] accelerations = pose.accelerations(inputRates, inputAccelerations);
    var wrenches = new Wrenches(centres.stream().map(centre -> centre.value(at)).toList());
    for (int index = 0; index < centres.size(); index++) {
      Link link = frame.links().get(index);
      Point felt =
          mechanism
              .definition()
              .gravity()
              .minus(centres.get(index).bend(at, velocities, accelerations));
      wrenches.addForce(index, centres.get(index).value(at), felt.times(link.mass()));
      wrenches.addMoment(index, -link.inertia() * angles.get(index).slope(at, accelerations));
    }
    for (CoordinateForces force : forces) {
      apply(wrenches, at, force.coordinate, effort(force, at, velocities, accelerations, time));
    }
    for (LineSpring spring : springs) {
      Point span = spring.span.value(at);
      Point pull = span.times(spring.pull(at, velocities, span.x(), span.y()));
      applyAtPoint(wrenches, at, spring.spring.from(), pull);
      applyAtPoint(wrenches, at, spring.spring.to(), pull.times(-1));
    }
    List<Double> efforts =
        IntStream.range(0, at.z.length).mapToObj(j -> balancingEffort(wrenches, at, j)).toList();
    for (int j = 0; j < efforts.size(); j++) {
      apply(wrenches, at, mechanism.inputs().get(j), efforts.get(j));
    }
    return balance.solve(at, wrenches, efforts);
  }

  private static double effort(
      CoordinateForces force, State at, double[] velocities, double[] accelerations, double time) {
    double x = force.form.value(at);
    double rate = force.form.slope(at, velocities);
    double acceleration = force.form.bend(at, velocities, velocities, accelerations);
    double tendency = Math.abs(rate) > AT_REST ? rate : acceleration;
    force.selectPieces(x);
    force.direction =
        Math.abs(tendency) > AT_REST ? (int) Math.signum(tendency) : CoordinateForces.HELD;
    double holding = force.direction == CoordinateForces.HELD ? force.holdingMiddle(x) : 0;
    return force.effort(time, x, rate) + holding - force.inertia * acceleration;
  }

  private double balancingEffort(Wrenches wrenches, State at, int input) {
    double[] slopes = at.slopes[input];
    double work = 0;
    for (int link = 0; link < centres.size(); link++) {
      work +=
          wrenches.work(
              link, centres.get(link).slope(at, slopes), angles.get(link).slope(at, slopes));
    }
    return -work
        / (topology.inputGains[input] * mechanism.units().toSi(mechanism.inputs().get(input)));
  }

  private void apply(Wrenches wrenches, State at, Coordinate coordinate, double effort) {
    double raw = effort * coordinate.scale();
    if (coordinate.measure() instanceof Coordinate.Angle angle) {
      wrenches.addMoment(frame.indexOf(angle.link()), raw);
      angle.relativeTo().ifPresent(base -> wrenches.addMoment(frame.indexOf(base), -raw));
    } else if (coordinate.measure() instanceof Coordinate.Position position) {
      Point force = position.axis() == Coordinate.Axis.X ? new Point(raw, 0) : new Point(0, raw);
      wrenches.addForce(
          frame.indexOf(position.link()), topology.point(position.point()).value(at), force);
    }
  }

  private void applyAtPoint(Wrenches wrenches, State at, String point, Point force) {
    wrenches.addForce(frame.bodiesAt(point).get(0), topology.point(point).value(at), force);
  }
}
