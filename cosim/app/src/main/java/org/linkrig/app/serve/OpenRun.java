package org.linkrig.app.serve;

import java.time.Duration;
import org.linkrig.app.store.RunWriter;
import org.linkrig.app.store.StoredRun;

/** A run whose journal is open: what the intake, the acknowledger and the checks share of it. */
final class OpenRun {
  final RunWriter writer;
  final StoredRun stored;
  private volatile long arrivalNanos = System.nanoTime();
  private volatile long judgedBatches;

  OpenRun(RunWriter writer, boolean judged) {
    this.writer = writer;
    stored = writer.run();
    judgedBatches = judged ? writer.batches() : -1;
  }

  void heardFrom() {
    arrivalNanos = System.nanoTime();
  }

  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - arrivalNanos);
  }

  void judged(long batches) {
    judgedBatches = batches;
  }

  /** Whether the checks are done with every batch that it has. */
  boolean isJudged() {
    return judgedBatches == writer.batches();
  }

  @Override
  public String toString() {
    return stored.rig() + ": run " + stored.name();
  }
}
