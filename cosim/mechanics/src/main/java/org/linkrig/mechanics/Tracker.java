package org.linkrig.mechanics;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows one assembly as a partition's drivers move along straight lines, in steps as short as it
 * takes to be sure of it.
 *
 * <p>Close to a change point, rounding swamps the derivatives: their error grows as the cube of 1 /
 * clearance. The motion itself is smooth there, so such a position is interpolated from two clear
 * positions on each side.
 */
final class Tracker {
  /** Below this clearance, second derivatives have fewer than seven good digits. */
  private static final double CLEAR = 1e-3;

  private static final double BRIDGE_SPACING = 4e-3;
  private static final double BRIDGE_REACH = 0.1;
  private static final int[] BRIDGE_POSITIONS = {-2, -1, 1, 2};
  private static final double[] BRIDGE_WEIGHTS = {-1.0 / 6, 4.0 / 6, 4.0 / 6, -1.0 / 6};

  /** Not a half, so that steps between round angles do not keep landing on a change point. */
  private static final double SHRINK = 0.41;

  private static final double SHORTEST_STEP = 1e-9;
  private static final int MOST_STEPS = 2_000_000;

  final Partition partition;
  final Stepper stepper;

  /** The last position that was solved for outright, from which the next step starts. */
  private State anchor;

  private State trial;

  /** The present position: the anchor, or else an interpolation beside it. */
  private State shown;

  private final State saved;
  private final State reached;
  private final State marked;
  private @Nullable Tracker scout;

  /** The precision is that of the derivatives; the loops close to rounding whatever it is. */
  Tracker(Partition partition, double precision) {
    this.partition = partition;
    stepper = new Stepper(partition, precision);
    anchor = new State(partition);
    trial = new State(partition);
    saved = new State(partition);
    reached = new State(partition);
    marked = new State(partition);
    shown = anchor;
  }

  State state() {
    return shown;
  }

  /** How far the last failed move came. */
  State limit() {
    return reached;
  }

  /** Starts from a position that is nearly closed, at the drivers that it implies. */
  boolean startAt(State position) {
    trial.setPosition(position);
    for (int j = 0; j < trial.z.length; j++) {
      int variable = partition.direct[j];
      trial.z[j] =
          variable != Form.NONE
              ? position.q[variable]
              : partition.topology.driver(partition.drivers.get(j)).value(position);
    }
    if (!stepper.settle(trial)) {
      return false;
    }
    accept();
    shown = anchor;
    return true;
  }

  /** Takes another tracker's position and assembly, whatever its drivers are. */
  boolean adopt(Tracker other) {
    if (other.partition == partition) {
      anchor.set(other.anchor);
      shown = anchor;
      if (other.shown != other.anchor) {
        shown = new State(partition);
        shown.set(other.shown);
      }
      return true;
    }
    return startAt(other.anchor)
        && (other.shown == other.anchor
            || moveTo(
                partition.drivers.stream()
                    .mapToDouble(key -> other.partition.topology.driver(key).value(other.shown))
                    .toArray()));
  }

  /** Remembers the present position for {@link #rewind}. */
  void mark() {
    marked.set(anchor);
  }

  /** Goes back to the marked position, or right beside it, without walking there. */
  void rewind() {
    anchor.set(marked);
    shown = anchor;
  }

  /** Returns false, and stays where it was, if the mechanism locks on the way. */
  boolean moveTo(double[] target) {
    return Arrays.equals(target, shown.z) || walk(target, true);
  }

  private boolean walk(double[] target, boolean mayBridge) {
    double stride = stepper.longestStep();
    boolean moved = false;
    for (int steps = 0; steps < MOST_STEPS && stride > SHORTEST_STEP; steps++) {
      double distance = stepper.aim(anchor, target);
      if (!Double.isFinite(distance)) {
        break;
      }
      boolean arrives = distance <= stride;
      boolean stayed = stepper.step(anchor, target, arrives ? 1 : stride / distance, trial);
      double clearance = stayed ? trial.clearance() : 0;
      if (arrives && clearance < CLEAR && mayBridge && distance < BRIDGE_REACH && distance > 0) {
        mayBridge = false;
        if (bridge(target, distance)) {
          return true;
        }
      }
      // A lock-up is neared little by little. A sudden fall in clearance is a change point.
      if (stayed && (clearance >= CLEAR || clearance > 0.05 * anchor.clearance())) {
        if (arrives) {
          accept();
          shown = anchor;
          return true;
        }
        if (!moved) {
          keepForFailure();
          moved = true;
        }
        if (Arrays.equals(trial.z, anchor.z)) {
          break;
        }
        accept();
        stride = Math.min(2 * stride, stepper.longestStep());
      } else {
        stride = SHRINK * Math.min(stride, distance);
      }
    }
    reached.set(anchor);
    if (moved) {
      anchor.set(saved);
      shown = shown == saved ? anchor : shown;
    }
    return false;
  }

  private void keepForFailure() {
    saved.set(anchor);
    shown = shown == anchor ? saved : shown;
  }

  private void accept() {
    State spare = anchor;
    anchor = trial;
    trial = spare;
  }

  private boolean bridge(double[] target, double distance) {
    if (scout == null) {
      scout = new Tracker(partition, 0);
    }
    scout.anchor.set(anchor);
    scout.shown = scout.anchor;
    var middle = new State(partition);
    Arrays.stream(middle.slopes).forEach(slope -> Arrays.fill(slope, 0));
    var nearSide = new State(partition);
    double[] aside = new double[target.length];
    for (int i = 0; i < BRIDGE_POSITIONS.length; i++) {
      for (int j = 0; j < aside.length; j++) {
        aside[j] =
            target[j] + (target[j] - anchor.z[j]) * BRIDGE_POSITIONS[i] * BRIDGE_SPACING / distance;
      }
      if (!scout.walk(aside, false)) {
        return false;
      }
      addTo(middle, BRIDGE_WEIGHTS[i], scout.anchor);
      if (i == 0) {
        nearSide.set(scout.anchor);
      }
    }
    State.copy(target, middle.z);
    for (int variable : partition.unknowns) {
      middle.place(variable, middle.q[variable]);
    }
    stepper.placeDrivers(middle);
    if (!stepper.isClosed(middle)) {
      return false;
    }
    for (int block = 0; block < stepper.blocks.length; block++) {
      middle.clearances[block] = stepper.blocks[block].factorAt(middle);
    }
    anchor.set(nearSide);
    shown = middle;
    return true;
  }

  private static void addTo(State sum, double weight, State added) {
    State.addTo(sum.q, weight, added.q);
    for (int j = 0; j < sum.slopes.length; j++) {
      State.addTo(sum.slopes[j], weight, added.slopes[j]);
    }
    for (int pair = 0; pair < sum.bends.length; pair++) {
      State.addTo(sum.bends[pair], weight, added.bends[pair]);
    }
  }

  /** The links that stopped the last failed move. */
  List<String> lockedLinks() {
    for (int block = 0; block < reached.clearances.length; block++) {
      if (reached.clearance() < CLEAR
          && Math.abs(reached.clearances[block]) == reached.clearance()) {
        return partition.topology.linksOf(stepper.blocks[block].variables);
      }
    }
    return stepper.refusingLinks();
  }
}
