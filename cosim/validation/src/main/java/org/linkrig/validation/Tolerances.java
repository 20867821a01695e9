package org.linkrig.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.MechanismException;
import org.linkrig.mechanics.Parameter;
import org.linkrig.mechanics.Pose;

/**
 * The machine with one parameter at a time at the end of its tolerance.
 *
 * @param above a build for each toleranced parameter, at its upper limit where that can be built
 * @param below the same at the lower limit
 * @param rigid the parameters that cannot change alone, because constraints are redundant
 */
record Tolerances(List<Mechanism> above, List<Mechanism> below, List<String> rigid) {
  static Tolerances of(Mechanism mechanism) {
    var tolerances = new Tolerances(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Parameter parameter : mechanism.parameters()) {
      if (parameter.tolerance() > 0) {
        Optional<Mechanism> high = build(mechanism, parameter, 1);
        Optional<Mechanism> low = build(mechanism, parameter, -1);
        if (high.isEmpty() && low.isEmpty()) {
          tolerances.rigid.add(parameter.name());
        } else {
          tolerances.above.add(high.or(() -> low).orElseThrow());
          tolerances.below.add(low.or(() -> high).orElseThrow());
        }
      }
    }
    return tolerances;
  }

  /** The same inputs and assembly on another build, if that can get there. */
  static Optional<Pose> transfer(Pose pose, Mechanism build) {
    try {
      return Optional.of(pose.on(build));
    } catch (MechanismException e) {
      return Optional.empty();
    }
  }

  private static Optional<Mechanism> build(Mechanism mechanism, Parameter parameter, int side) {
    try {
      Mechanism build =
          mechanism.with(
              Map.of(parameter.name(), parameter.value() + side * parameter.tolerance()));
      boolean jams =
          mechanism.redundantConstraints() > 0 && transfer(mechanism.start(), build).isEmpty();
      return jams ? Optional.empty() : Optional.of(build);
    } catch (MechanismException e) {
      // A limit such as a negative friction is no machine.
      return Optional.empty();
    }
  }
}
