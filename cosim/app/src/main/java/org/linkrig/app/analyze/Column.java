package org.linkrig.app.analyze;

import java.util.function.ToDoubleFunction;
import org.linkrig.app.cli.TableWriter;
import org.linkrig.mechanics.Loads;
import org.linkrig.mechanics.Sweep;

/** A quantity that analyze reports. NaN stands for an undetermined value. */
sealed interface Column {
  String name();

  String unit();

  default String heading() {
    return TableWriter.column(name(), unit());
  }

  record OfMotion(String name, String unit, Sweep.Quantity value) implements Column {}

  record OfLoads(String name, String unit, ToDoubleFunction<Loads> value) implements Column {}
}
