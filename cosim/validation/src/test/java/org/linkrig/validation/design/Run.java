package org.linkrig.validation.design;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.validation.Check;
import org.linkrig.validation.Comparison;
import org.linkrig.validation.ComparisonListener;
import org.linkrig.validation.ComparisonSettings;
import org.linkrig.validation.Cycle;
import org.linkrig.validation.CycleTrend;
import org.linkrig.validation.Deviation;
import org.linkrig.validation.Result;

/** A comparison of readings that a formula gives, rounded as the file's sensors would. */
record Run(Result result, List<Cycle> cycles) {
  static Run of(
      Mechanism mechanism,
      String channels,
      double seconds,
      double rateHz,
      DoubleFunction<double[]> at) {
    var cycles = new ArrayList<Cycle>();
    List<String> names = List.of(channels.split(" ", -1));
    var comparison =
        new Comparison(
            mechanism,
            names,
            ComparisonSettings.DEFAULT,
            new ComparisonListener() {
              @Override
              public void cycle(Cycle cycle) {
                cycles.add(cycle);
              }
            });
    for (int i = 0; i <= seconds * rateHz; i++) {
      double[] values = at.apply(i / rateHz);
      mechanism.sensors().stream()
          .filter(sensor -> names.contains(sensor.name()))
          .forEach(
              sensor -> {
                int c = names.indexOf(sensor.name());
                values[c] = sensor.resolution() * Math.rint(values[c] / sensor.resolution());
              });
      comparison.add(i / rateHz, values);
    }
    return new Run(comparison.finish(), cycles);
  }

  Result.Outcome design() {
    return result.checks().stream()
        .filter(o -> o.check() == Check.DESIGN)
        .findFirst()
        .orElseThrow();
  }

  List<String> deviating() {
    return result.deviations().stream()
        .filter(d -> d.check() == Check.DESIGN)
        .map(Deviation::channel)
        .toList();
  }

  CycleTrend trend(String name) {
    return result.cycles().stream().filter(t -> t.name().equals(name)).findFirst().orElseThrow();
  }
}
