package org.linkrig.app.serve;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.linkrig.app.store.RunObserver;
import org.linkrig.app.store.StoredRun;
import org.linkrig.protocol.Alarm;
import org.linkrig.protocol.Limits;
import org.linkrig.validation.Check;
import org.linkrig.validation.Deviation;

/**
 * Turns a run's deviations into alarms. A run that is judged again finds its old deviations again,
 * and those must not trip an output that the operator has since reset.
 */
final class Alarms implements RunObserver {
  private final StoredRun run;
  private final Consumer<Alarm> raise;
  private final Map<Check, Double> raisedUntil = new EnumMap<>(Check.class);
  private long count;

  Alarms(StoredRun run, Consumer<Alarm> raise) {
    this.run = run;
    this.raise = raise;
    List<Deviation> known =
        run.savedJudgement().map(saved -> saved.result().deviations()).orElse(List.of());
    known.forEach(deviation -> raisedUntil.merge(deviation.check(), deviation.start(), Math::max));
    // The first may never have left a process that was killed. A rig ignores one that it has had.
    known.stream().findFirst().ifPresent(this::send);
  }

  /** How many have been raised. */
  long count() {
    return count;
  }

  @Override
  public void deviationOpened(Deviation deviation) {
    if (deviation.start() > raisedUntil.getOrDefault(deviation.check(), Double.NEGATIVE_INFINITY)) {
      raisedUntil.put(deviation.check(), deviation.start());
      count++;
      send(deviation);
    }
  }

  private void send(Deviation deviation) {
    String text = deviation.description();
    raise.accept(
        new Alarm(
            run.header().sentAs(),
            deviation.channel(),
            deviation.check().toString(),
            Math.round(deviation.start() * 1e9),
            text.substring(0, Math.min(text.length(), Limits.TEXT_CHARACTERS))));
  }
}
