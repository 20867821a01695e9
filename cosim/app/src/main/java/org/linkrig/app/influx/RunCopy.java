package org.linkrig.app.influx;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.linkrig.app.store.Judgement;
import org.linkrig.app.store.StoredRun;
import org.linkrig.validation.Comparison;
import org.linkrig.validation.Deviation;
import org.linkrig.validation.Result;

/**
 * Copies one judging of a run to the database. It never waits: lines that find no room, or are
 * rejected, become a hole that is filled from the journal later.
 */
final class RunCopy extends LineStream {
  private static final long SAVE_EVERY_NANOS = 5_000_000_000L;

  /** Lines from {@code from} up to, but not including, {@code to}. */
  record Hole(long from, long to) {}

  private final WriteQueue queue;
  private final Progress before;
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private List<String> channels = List.of();
  private long alreadyThere;
  private long answered;
  private long stable = Long.MAX_VALUE;
  private boolean deviations;
  private @Nullable Hole hole;
  private @Nullable String rejection;
  private boolean cancelled;
  private volatile boolean finishing;
  private long savedNanos = System.nanoTime() - SAVE_EVERY_NANOS;

  RunCopy(StoredRun run, WriteQueue queue, Progress before) {
    super(run);
    this.queue = queue;
    this.before = before;
    deviations = before.deviations();
  }

  @Override
  public synchronized void begin(Comparison comparison) {
    super.begin(comparison);
    channels = comparison.channels();
    alreadyThere = channels.equals(before.channels()) ? before.lines() : 0;
    answered = alreadyThere;
  }

  @Override
  public synchronized void provisional() {
    stable = count();
    alreadyThere = Math.min(alreadyThere, stable);
  }

  @Override
  public synchronized void deviationOpened(Deviation deviation) {
    if (!deviations) {
      deviations = true;
      savedNanos = System.nanoTime() - SAVE_EVERY_NANOS;
    }
    super.deviationOpened(deviation);
  }

  @Override
  boolean wants(long line) {
    if (line < alreadyThere) {
      return false;
    }
    if (text.isEmpty() && !queue.hasRoom()) {
      miss(line, line + 1);
      return false;
    }
    return true;
  }

  @Override
  void chunk(long from, long to, String lines) {
    var unused = send(null, lines).thenAccept(answer -> answered(from, to, answer));
  }

  /** Queues lines, unless a later judging has taken over, whose points they might overwrite. */
  synchronized CompletableFuture<Optional<String>> send(
      WriteQueue.@Nullable Preparation preparation, String lines) {
    return cancelled
        ? CompletableFuture.completedFuture(Optional.of("superseded"))
        : queue.add(preparation, lines);
  }

  /**
   * Adds the deviations and the summary. {@link #done} completes once the server has answered it.
   */
  void finish(Judgement judgement) {
    finishing = true;
    flush();
    Result result = judgement.result();
    result.deviations().forEach(format()::deviation);
    // The summary says that the run is there, so it waits for a hole to be filled.
    if (hole().isEmpty()) {
      format().summary(judgement);
    }
    boolean stale = before.deviations() && result.deviations().size() == result.deviationCount();
    WriteQueue.Preparation takeBack =
        client -> client.delete(LineFormat.DEVIATIONS, run.rig(), run.name());
    long end = count();
    var unused =
        send(stale ? takeBack : null, text.toString())
            .thenAccept(answer -> done.complete(conclude(end, answer, judgement)));
  }

  /** Completes with whether the database now has all of the run. */
  CompletableFuture<Boolean> done() {
    return done;
  }

  boolean finishing() {
    return finishing;
  }

  synchronized void cancel() {
    cancelled = true;
  }

  synchronized boolean cancelled() {
    return cancelled;
  }

  synchronized Optional<Hole> hole() {
    return Optional.ofNullable(hole);
  }

  /** The server's reason for the latest rejection, until its hole is filled. */
  synchronized Optional<String> rejection() {
    return Optional.ofNullable(rejection);
  }

  synchronized void filled(Hole filled) {
    Hole now = hole;
    // A hole that has grown downwards has a rejection in it that the filling did not cover.
    if (now != null && now.from >= filled.from) {
      hole = now.to > filled.to ? new Hole(filled.to, now.to) : null;
      rejection = hole == null ? null : rejection;
    }
  }

  private synchronized void miss(long from, long to) {
    Hole now = hole;
    hole =
        now == null ? new Hole(from, to) : new Hole(Math.min(from, now.from), Math.max(to, now.to));
  }

  private synchronized void answered(long from, long to, Optional<String> answer) {
    answered = to;
    if (answer.isPresent() && !cancelled) {
      rejection = answer.get();
      miss(from, to);
    }
    if (System.nanoTime() - savedNanos >= SAVE_EVERY_NANOS) {
      save(-1);
    }
  }

  private synchronized boolean conclude(long end, Optional<String> answer, Judgement judgement) {
    answered(end, end, answer);
    boolean complete = hole == null && !cancelled;
    save(complete ? judgement.journalBytes() : -1);
    return complete;
  }

  private void save(long completeAt) {
    if (!cancelled) {
      savedNanos = System.nanoTime();
      long lines = Math.min(Math.min(answered, stable), hole == null ? answered : hole.from);
      new Progress(Progress.FORMAT, before.target(), lines, channels, deviations, completeAt)
          .save(run);
    }
  }
}
