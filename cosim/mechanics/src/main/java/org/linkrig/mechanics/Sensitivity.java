package org.linkrig.mechanics;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The derivatives of a pose's coordinates by some parameters, with the inputs' readings held. They
 * grow without bound towards a singular position.
 *
 * <p>The loop equations are differentiated once, and solved linearly at each pose. So no changed
 * mechanism has to assemble, which one with redundant constraints or a change point would not.
 */
public final class Sensitivity {
  private static final double RELATIVE_STEP = 1e-6;

  private final Pose pose;
  private final Topology topology;
  private final Change[] changes;
  private final double[][] derivatives;
  private final double[] shift;

  /** The derivatives, by one parameter, of the coefficients of every form. */
  private static final class Change {
    private final Form[] coordinates;
    private final Form[] inputs;
    private final Form[][] rowsByGroup;

    Change(Mechanism mechanism, Partition partition, String name) {
      Parameter parameter =
          mechanism.parameters().stream()
              .filter(p -> p.name().equals(name))
              .findAny()
              .orElse(new Parameter(name, 0, 0));
      double typical = Math.max(Math.abs(parameter.value()), parameter.tolerance());
      double step = RELATIVE_STEP * (typical > 0 ? typical : 1);
      Optional<Topology> above = nudged(mechanism, name, parameter.value() + step);
      Optional<Topology> below = nudged(mechanism, name, parameter.value() - step);
      // A mass of zero, or a flat triangle, can change one way only. If neither, say why.
      Topology high =
          above.orElseGet(
              () ->
                  below.isPresent()
                      ? mechanism.topology()
                      : mechanism.with(Map.of(name, parameter.value() + step)).topology());
      Topology low = below.orElse(mechanism.topology());
      double perStep = 1 / (above.isPresent() && below.isPresent() ? 2 * step : step);
      coordinates = new Form[high.coordinates.length];
      Arrays.setAll(coordinates, c -> high.coordinates[c].minus(low.coordinates[c]).times(perStep));
      inputs = new Form[high.inputs.size()];
      Arrays.setAll(
          inputs,
          j ->
              coordinates[mechanism.indexOf(mechanism.inputs().get(j).name())].times(
                  1 / mechanism.topology().inputGains[j]));
      Function<Partition.Row, Form> change =
          row -> {
            int loop = mechanism.topology().loops.indexOf(row.form());
            return loop < 0
                ? inputs[row.driver()]
                : high.loops.get(loop).minus(low.loops.get(loop)).times(perStep);
          };
      rowsByGroup =
          partition.groups.stream()
              .map(group -> group.rows().stream().map(change).toArray(Form[]::new))
              .toArray(Form[][]::new);
    }

    private static Optional<Topology> nudged(Mechanism mechanism, String name, double value) {
      try {
        return Optional.of(mechanism.with(Map.of(name, value)).topology());
      } catch (MechanismException e) {
        return Optional.empty();
      }
    }
  }

  Sensitivity(Pose pose, List<String> parameters) {
    this.pose = pose;
    topology = pose.mechanism().topology();
    changes =
        parameters.stream()
            .map(name -> new Change(pose.mechanism(), pose.tracker.partition, name))
            .toArray(Change[]::new);
    derivatives = new double[changes.length][topology.coordinates.length];
    shift = new double[topology.variableCount];
    update();
  }

  /** Computes the derivatives where the pose is now. */
  public void update() {
    State at = pose.tracker.state();
    Block[] blocks = pose.tracker.stepper.blocks;
    int[] direct = pose.tracker.partition.direct;
    for (Block block : blocks) {
      block.factorAt(at);
    }
    for (int p = 0; p < changes.length; p++) {
      Change change = changes[p];
      for (int j = 0; j < direct.length; j++) {
        if (direct[j] != Form.NONE) {
          shift[direct[j]] = -change.inputs[j].value(at);
        }
      }
      for (int group = 0; group < blocks.length; group++) {
        blocks[group].respond(at, change.rowsByGroup[group], shift);
      }
      for (int c = 0; c < topology.coordinates.length; c++) {
        derivatives[p][c] =
            change.coordinates[c].value(at) + topology.coordinates[c].slope(at, shift);
      }
    }
  }

  /** The derivative at the last {@link #update}, by the parameter at this place in the list. */
  public double of(int coordinate, int parameter) {
    return derivatives[parameter][coordinate];
  }
}
