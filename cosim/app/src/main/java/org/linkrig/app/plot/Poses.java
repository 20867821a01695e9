package org.linkrig.app.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.linkrig.mechanics.Coordinate;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.Point;
import org.linkrig.mechanics.Pose;

/** Finds the poses that a drawing shows. */
public final class Poses {
  private static final int STEPS_PER_TURN = 120;

  private final Mechanism mechanism;
  private final Pose start;
  private final double size;

  /** For each input, the travel after which the machine is as it was; 0 if it never is. */
  private final double[] periods;

  public Poses(Mechanism mechanism) {
    this.mechanism = mechanism;
    this.start = mechanism.start();
    List<Point> points = mechanism.pointNames().stream().map(start::point).toList();
    double widest = points.stream().mapToDouble(points.get(0)::distanceTo).max().orElse(0);
    this.size = widest > 0 ? widest : 0.1 / mechanism.units().metres();
    this.periods = new double[mechanism.inputs().size()];
    Arrays.setAll(periods, this::period);
  }

  /** A linkage with change points may come back only after a second turn. */
  private double period(int input) {
    Coordinate coordinate = mechanism.inputs().get(input);
    if (!coordinate.isAngle()) {
      return 0;
    }
    double[] inputs = mechanism.startInputs();
    inputs[input] += coordinate.turn();
    Pose turned = start.copy();
    boolean elsewhere = turned.tryMoveTo(inputs) && distanceFromStart(turned) > 1e-4 * size;
    return (elsewhere ? 2 : 1) * coordinate.turn();
  }

  /**
   * The pose on the file's assembly at these inputs, however many turns they are from the start.
   */
  public Optional<Pose> at(double[] inputs) {
    if (!Arrays.stream(inputs).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    double[] near = inputs.clone();
    double[] home = mechanism.startInputs();
    for (int i = 0; i < near.length; i++) {
      if (periods[i] > 0) {
        near[i] = home[i] + Math.IEEEremainder(inputs[i] - home[i], periods[i]);
      }
    }
    Pose pose = start.copy();
    if (pose.tryMoveTo(near)) {
      return Optional.of(pose);
    }
    if (near.length == 1) {
      boolean otherWayRound =
          pose.tryMoveTo(near[0] - Math.copySign(periods[0], near[0] - home[0]));
      return otherWayRound ? Optional.of(pose) : Optional.empty();
    }
    // With several inputs the straight way there may be barred though the pose itself is not.
    return mechanism.assemblies(near).stream().min(Comparator.comparing(this::distanceFromStart));
  }

  /** How long the first input takes for a turn at the file's starting rate, if it has one. */
  public OptionalDouble turnSeconds() {
    double seconds = mechanism.inputs().get(0).turn() / Math.abs(mechanism.startRates()[0]);
    return seconds > 0 && Double.isFinite(seconds)
        ? OptionalDouble.of(seconds)
        : OptionalDouble.empty();
  }

  /** With one input, its whole travel in order; with more, a grid of poses. */
  List<Pose> reach() {
    List<Pose> poses = List.of(start);
    int steps = periods.length == 1 ? STEPS_PER_TURN : periods.length <= 3 ? 12 : 4;
    for (int input = 0; input < periods.length && poses.size() < 2000; input++) {
      var swept = new ArrayList<Pose>();
      for (Pose from : poses) {
        swept.addAll(sweep(from, input, steps));
      }
      poses = swept;
    }
    return poses;
  }

  private List<Pose> sweep(Pose from, int input, int steps) {
    Coordinate coordinate = mechanism.inputs().get(input);
    double travel = coordinate.isAngle() ? periods[input] : size * Math.abs(coordinate.scale());
    List<Pose> forward = walk(from, input, travel / steps, steps);
    var poses = new ArrayList<Pose>();
    if (!coordinate.isAngle() || forward.size() < steps) {
      poses.addAll(walk(from, input, -travel / steps, steps));
      Collections.reverse(poses);
    }
    poses.add(from);
    poses.addAll(forward);
    return poses;
  }

  private List<Pose> walk(Pose from, int input, double step, int steps) {
    double[] inputs = from.inputs();
    var poses = new ArrayList<Pose>();
    Pose pose = from.copy();
    for (int i = 0; i < steps; i++) {
      inputs[input] += step;
      if (!pose.tryMoveTo(inputs)) {
        break;
      }
      poses.add(pose.copy());
    }
    return poses;
  }

  private double distanceFromStart(Pose pose) {
    return mechanism.pointNames().stream()
        .mapToDouble(name -> pose.point(name).distanceTo(start.point(name)))
        .sum();
  }
}
