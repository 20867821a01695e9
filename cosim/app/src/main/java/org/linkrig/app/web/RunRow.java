package org.linkrig.app.web;

import org.linkrig.app.store.RunSummary;
import org.linkrig.app.store.StoredRun;
import org.linkrig.protocol.Labels;
import org.linkrig.validation.Result;
import org.linkrig.validation.Verdict;

/**
 * A run in a list.
 *
 * @param verdict never a pass while the run is open
 * @param standing the same, but a pass for an open run that has agreed with its model so far
 * @param cause the diagnosis or else the verdict's reason; empty for a pass
 */
record RunRow(
    String id,
    String run,
    String rig,
    String machine,
    String start,
    double seconds,
    long samples,
    long missing,
    boolean open,
    Verdict verdict,
    Verdict standing,
    String cause,
    Labels labels) {
  static RunRow of(StoredRun run, String machine, RunSummary summary, String diagnosis) {
    Result result = summary.result();
    boolean open = summary.state() == RunSummary.State.OPEN;
    Verdict standing =
        open && result != null && summary.contents().missing() == 0
            ? result.verdict()
            : summary.verdict();
    return new RunRow(
        run.id(),
        run.name(),
        run.rig(),
        machine,
        run.start().toString(),
        result == null ? 0 : result.end() - result.start(),
        summary.contents().samples(),
        summary.contents().missing(),
        open,
        summary.verdict(),
        standing,
        standing == Verdict.PASS ? "" : diagnosis.isEmpty() ? summary.reason() : diagnosis,
        summary.labels());
  }
}
