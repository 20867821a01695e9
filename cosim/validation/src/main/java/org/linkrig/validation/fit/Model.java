package org.linkrig.validation.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.MechanismException;
import org.linkrig.mechanics.Pose;
import org.linkrig.validation.fit.Dimensions.Dimension;

/**
 * What a fit may change. Its unknowns are a change for each parameter, then those of each fault.
 *
 * @param assembly a pose of the file's own mechanism, which chooses the assembly
 * @param parameters in the file's order
 */
record Model(
    Pose assembly, List<Dimension> parameters, List<Fault> faults, List<Unknown> unknowns) {

  /** Every toleranced parameter anywhere in its tolerance. */
  static Model withinTolerances(Mechanism mechanism) {
    List<Dimension> toleranced =
        mechanism.parameters().stream()
            .filter(parameter -> parameter.tolerance() > 0)
            .map(parameter -> Dimensions.of(mechanism, parameter))
            .filter(dimension -> Dimensions.canChangeAlone(mechanism, dimension))
            .toList();
    return new Model(
        mechanism.start(),
        toleranced,
        List.of(),
        toleranced.stream().map(Unknown::toleranced).toList());
  }

  Mechanism nominal() {
    return assembly.mechanism();
  }

  int indexOf(String parameter) {
    return parameters.stream().map(Dimension::name).toList().indexOf(parameter);
  }

  Model with(Dimension dimension, Unknown unknown) {
    var dimensions = new ArrayList<>(parameters);
    var all = new ArrayList<>(unknowns);
    int index = indexOf(dimension.name());
    if (index >= 0) {
      dimensions.set(index, dimension);
      all.set(index, unknown);
    } else {
      int place = nominal().parameters().indexOf(dimension.parameter());
      index =
          (int)
              parameters.stream()
                  .filter(other -> nominal().parameters().indexOf(other.parameter()) < place)
                  .count();
      dimensions.add(index, dimension);
      all.add(index, unknown);
    }
    return new Model(assembly, dimensions, faults, all);
  }

  Model with(Fault fault, Readings readings) {
    var more = new ArrayList<>(faults);
    more.add(fault);
    var all = new ArrayList<>(unknowns);
    all.addAll(fault.unknowns(readings));
    return new Model(assembly, parameters, more, all);
  }

  Model on(Pose other) {
    return new Model(other, parameters, faults, unknowns);
  }

  /**
   * The mechanism with these changes. One that the file derives from others counts from the value
   * that it then has.
   *
   * @throws MechanismException if there is no such machine
   */
  Mechanism build(double[] x) {
    Mechanism nominal = nominal();
    var values = new HashMap<String, Double>();
    for (int p = 0; p < parameters.size(); p++) {
      Dimension dimension = parameters.get(p);
      double base =
          dimension.isDerived()
              ? valueOf(nominal.with(values), dimension.name())
              : dimension.parameter().value();
      values.put(dimension.name(), base + x[p]);
    }
    return values.isEmpty() ? nominal : nominal.with(Map.copyOf(values));
  }

  static double valueOf(Mechanism mechanism, String parameter) {
    return mechanism.parameters().stream()
        .filter(p -> p.name().equals(parameter))
        .findFirst()
        .orElseThrow()
        .value();
  }
}
