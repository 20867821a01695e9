package org.linkrig.validation;

import java.util.HashMap;
import java.util.Map;

/** Enters what an {@link ExtraCheck} finds in the ledger. */
final class ExtraFindings implements ExtraCheck.Findings {
  private final Ledger ledger;
  private final ComparisonListener listener;
  private final Score[] scores;
  private final Map<String, Deviations.Watch> figures = new HashMap<>();
  private double cycleSeconds;

  ExtraFindings(ExtraCheck check, Ledger ledger, ComparisonListener listener) {
    this.ledger = ledger;
    this.listener = listener;
    scores = check.traces().stream().map(ledger::score).toArray(Score[]::new);
  }

  /** How long a deviation stays open with no news: a figure is heard of only once a cycle. */
  double holdSeconds() {
    return Math.max(Comparison.HOLD_SECONDS, 1.5 * cycleSeconds);
  }

  @Override
  public void put(int trace, double measured, double designed, double limit) {
    scores[trace].put(ledger.backlog.size() - 1, measured, designed, limit);
  }

  @Override
  public void cycle(Cycle cycle) {
    cycleSeconds = cycle.end() - cycle.start();
    for (Cycle.Figure figure : cycle.figures()) {
      Double designed = figure.designed();
      Double limit = figure.limit();
      if (designed != null && limit != null && figure.deviates()) {
        figures
            .computeIfAbsent(
                figure.name(),
                name ->
                    ledger.deviations.watch(
                        name, Check.DESIGN, figure.unit(), Deviations.Kind.RESIDUAL))
            .outside(cycle.start(), cycle.end(), figure.measured() - designed, limit);
      }
    }
    listener.cycle(cycle);
  }
}
