package org.linkrig.agent;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.linkrig.protocol.Ack;
import org.linkrig.protocol.Alarm;
import org.linkrig.protocol.Control;
import org.linkrig.protocol.Reply;

/** Decides when the latch trips and is released, and tells of both. Thread-safe. */
final class TripRules {
  private final TripLatch latch;
  private final Recorder recorder;
  private final Optional<Duration> patience;
  private final Consumer<String> announce;
  private volatile long lastHeardAt;

  /** {@code patience} is how long a run may go unacknowledged, if there is a limit. */
  TripRules(
      TripLatch latch, Recorder recorder, Optional<Duration> patience, Consumer<String> announce) {
    this.latch = latch;
    this.recorder = recorder;
    this.patience = patience;
    this.announce = announce;
  }

  void alarmed(Alarm alarm, boolean retained) {
    // The broker keeps the last alarm for good, but one from an earlier run is history.
    if (!retained || recorder.isLatest(alarm.run())) {
      trip(
          alarm.text().isBlank()
              ? alarm.channel() + " deviates in the " + alarm.check() + " check"
              : alarm.text());
    }
  }

  void acknowledged(Ack ack) {
    if (recorder.isLatest(ack.run())) {
      lastHeardAt = System.nanoTime();
    }
  }

  /**
   * For the sampling thread, whether or not a run is in progress. A trip writes to disk, so it is
   * handed on.
   */
  void watchLink(long now, Consumer<Runnable> otherThread) {
    if (patience.isEmpty()) {
      return;
    }
    if (recorder.runName().isEmpty()) {
      lastHeardAt = now;
    } else if (now - lastHeardAt > patience.get().toNanos()) {
      lastHeardAt = now;
      String cause =
          "the co-simulation has not answered for " + patience.get().toMillis() / 1e3 + " s";
      otherThread.accept(() -> trip(cause));
    }
  }

  private void trip(String cause) {
    if (latch.trip(cause)) {
      announce.accept("tripped: " + cause);
    }
  }

  Reply reset(Control control) {
    String run = recorder.runName().orElse(null);
    try {
      if (!latch.reset()) {
        return new Reply(control.id(), true, "the rig was not tripped", run);
      }
    } catch (Refusal e) {
      return new Reply(control.id(), false, String.valueOf(e.getMessage()), run);
    }
    String done = "the trip was reset";
    announce.accept(done);
    return new Reply(control.id(), true, done, run);
  }
}
