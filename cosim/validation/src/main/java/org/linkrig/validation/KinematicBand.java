package org.linkrig.validation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.Pose;

/**
 * How far each output of a healthy build can be from the model's, at one reading of the inputs.
 *
 * <p>Each toleranced parameter, and each input's reading, is put at its limit in turn, and the
 * sizes of the effects are added: the worst corner, to first order. The effects are solved for
 * every few degrees, and carried along their slopes in between.
 */
final class KinematicBand {
  /** How far the inputs move, in strides, before the effects are solved again. */
  private static final double STEP = 0.1;

  /** The band also holds this far to either side, which covers a first-order effect's zeros. */
  private static final double NEIGHBOURHOOD = 0.04;

  /** When the errors can take this share of the clearance, first order says nothing. */
  private static final double SINGULAR = 0.3;

  private static final double MARGIN = 1.05;

  private final Tolerances tolerances;
  private final CornerFactor corners = new CornerFactor();
  private final List<Mechanism> builds;
  private final Channel[] inputs;
  private final Channel[] outputs;
  private final @Nullable Pose[] varied;
  private final double[] solvedAt;
  private final double[] moved;

  /** By output and cause. */
  private final double[][] effect;

  /** By output, then by cause and input. */
  private final double[][] effectSlope;

  private final double[] floor;
  private double solvedClearance = Double.NaN;
  private double clearanceAtRisk;
  private boolean canTrack;

  KinematicBand(Instruments instruments, Tolerances tolerances) {
    this.tolerances = tolerances;
    builds = tolerances.above();
    inputs = instruments.inputs().toArray(Channel[]::new);
    outputs = instruments.outputs().toArray(Channel[]::new);
    varied = new Pose[builds.size() + inputs.length];
    solvedAt = new double[inputs.length];
    moved = new double[inputs.length];
    effect = new double[outputs.length][varied.length];
    effectSlope = new double[outputs.length][varied.length * inputs.length];
    floor = new double[outputs.length];
  }

  /** The pose has jumped, or may have passed a singular position. */
  void forget() {
    solvedClearance = Double.NaN;
    canTrack = false;
  }

  /** Follows the pose, which stands at the inputs {@code at}. */
  void moveTo(Pose pose, double[] at, double clearance) {
    boolean isNear = Math.abs(clearance - solvedClearance) <= 0.15 * clearance;
    for (int i = 0; i < at.length; i++) {
      moved[i] = at[i] - solvedAt[i];
      isNear &= Math.abs(moved[i]) <= STEP * inputs[i].stride();
    }
    if (!isNear) {
      System.arraycopy(at, 0, solvedAt, 0, at.length);
      solvedClearance = clearance;
      boolean tracked = canTrack;
      solve(pose);
      if (tracked && !canTrack) {
        solve(pose);
      }
      Arrays.fill(moved, 0);
      if (!builds.isEmpty() && clearanceAtRisk < SINGULAR / 2 && corners.isDue()) {
        corners.saw(cornerRatio(pose) / (1 + 3 * clearanceAtRisk));
      }
    }
  }

  /** Whether a healthy build might be at a singular position here. */
  boolean isSingular() {
    return !(clearanceAtRisk < SINGULAR);
  }

  /** Whether it is so far from one that the assemblies are distinct, and rates well defined. */
  boolean isClear() {
    return clearanceAtRisk < SINGULAR / 10 || (!isSingular() && solvedClearance > 0.3);
  }

  double of(int output) {
    double[] effects = effect[output];
    double[] slopes = effectSlope[output];
    double sum = floor[output];
    for (int cause = 0, k = 0; cause < effects.length; cause++) {
      double here = effects[cause];
      for (double step : moved) {
        here += slopes[k++] * step;
      }
      sum += Math.abs(here);
    }
    // Towards a lock-up an output goes as a square root, and first order falls short by up to half.
    return (MARGIN + 3 * clearanceAtRisk) * corners.value() * sum + outputs[output].error();
  }

  private void solve(Pose pose) {
    Arrays.fill(floor, 0);
    double lost = 0;
    for (int cause = 0; cause < varied.length; cause++) {
      Pose other = vary(pose, cause);
      if (other == null) {
        lost = Double.POSITIVE_INFINITY;
        break;
      }
      lost += Math.abs(other.clearance() - solvedClearance);
      for (int o = 0; o < outputs.length; o++) {
        int c = outputs[o].coordinate();
        effect[o][cause] = outputs[o].lessWholeTurns(other.value(c) - pose.value(c));
        for (int i = 0; i < inputs.length; i++) {
          double slope = other.slope(c, i) - pose.slope(c, i);
          effectSlope[o][cause * inputs.length + i] = slope;
          floor[o] += Math.abs(slope) * NEIGHBOURHOOD * inputs[i].stride();
        }
      }
    }
    clearanceAtRisk = lost / solvedClearance;
    // Near a change point a varied build may take the other branch, so there each starts afresh.
    canTrack = clearanceAtRisk < 0.03;
    for (int o = 0; o < outputs.length; o++) {
      canTrack &= floor[o] < 0.01 * outputs[o].stride();
    }
  }

  private double cornerRatio(Pose pose) {
    double ratio = 0;
    for (int o = 0; o < outputs.length; o++) {
      int c = outputs[o].coordinate();
      double sum = floor[o] + outputs[o].error() / 4;
      for (int cause = 0; cause < builds.size(); cause++) {
        sum += Math.abs(effect[o][cause]);
      }
      for (int way = -1; way <= 1; way += 2) {
        Optional<Pose> corner =
            tolerances.corner(effect[o], way).flatMap(build -> Tolerances.transfer(pose, build));
        double reach =
            corner.isEmpty()
                ? CornerFactor.UNBUILDABLE * sum
                : outputs[o].lessWholeTurns(corner.get().value(c) - pose.value(c));
        ratio = Math.max(ratio, Math.abs(reach) / sum);
      }
    }
    return Math.min(ratio, 2 * CornerFactor.UNBUILDABLE);
  }

  private @Nullable Pose vary(Pose pose, int cause) {
    Pose other = varied[cause];
    if (cause < builds.size()) {
      if (other == null || !canTrack || !other.tryMoveTo(solvedAt)) {
        other = Tolerances.transfer(pose, builds.get(cause)).orElse(null);
        varied[cause] = other;
      }
      return other;
    }
    if (other == null) {
      other = pose.copy();
      varied[cause] = other;
    }
    other.set(pose);
    int input = cause - builds.size();
    System.arraycopy(solvedAt, 0, moved, 0, moved.length);
    moved[input] += inputs[input].error();
    return other.tryMoveTo(moved) ? other : null;
  }
}
