package org.linkrig.app.fit;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.validation.Recording;

/** Short simulated runs, with every toleranced parameter somewhere in its tolerance. */
final class Runs {
  private Runs() {}

  static Recording of(Mechanism machine, Defect defect) {
    var run = new SyntheticRun(machine, 3, 1500);
    var random = new Random(7);
    return run.record(run.build(defect, () -> random.nextDouble(-1, 1)), defect, random, true);
  }

  static Recording with(Mechanism machine, String parameter, double change) {
    return of(machine, new Defect(Defect.PARAMETER, parameter, change));
  }

  /** {@code change} takes the time and the reading. */
  static Recording misread(Recording recording, String channel, DoubleBinaryOperator change) {
    double[][] columns = new double[recording.channels().size()][];
    Arrays.setAll(columns, recording::column);
    double[] values = columns[recording.channels().indexOf(channel)];
    Arrays.setAll(values, i -> change.applyAsDouble(recording.time(i), values[i]));
    return SyntheticRun.table(recording.channels(), recording.times(), columns);
  }
}
