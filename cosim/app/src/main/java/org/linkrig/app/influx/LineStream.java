package org.linkrig.app.influx;

import org.jspecify.annotations.Nullable;
import org.linkrig.app.store.RunObserver;
import org.linkrig.app.store.StoredRun;
import org.linkrig.validation.ComparedSample;
import org.linkrig.validation.Comparison;
import org.linkrig.validation.Cycle;
import org.linkrig.validation.Deviation;

/**
 * Turns a judging into numbered lines, in chunks. The checks are deterministic, so a later judging
 * of the same batches gives the same line the same number, and can write just what is absent.
 */
abstract class LineStream implements RunObserver {
  private static final int CHUNK_BYTES = 128 << 10;
  private static final long CHUNK_NANOS = 200_000_000;

  final StoredRun run;
  final StringBuilder text = new StringBuilder();
  private @Nullable LineFormat format;
  private long count;
  private long chunkStart;
  private long chunkBegunNanos;

  LineStream(StoredRun run) {
    this.run = run;
  }

  /** Whether to write this line. Asked once for each, in order. */
  abstract boolean wants(long line);

  /** Takes the wanted lines from {@code from} up to, but not including, {@code to}. */
  abstract void chunk(long from, long to, String lines);

  /** How many lines there have been, wanted or not. */
  final long count() {
    return count;
  }

  final LineFormat format() {
    if (format == null) {
      throw new IllegalStateException("the judging has not begun");
    }
    return format;
  }

  @Override
  public void begin(Comparison comparison) {
    format = new LineFormat(text, run, comparison.channels(), comparison.traces());
  }

  @Override
  public final void sample(ComparedSample sample) {
    if (nextLine()) {
      format().sample(sample);
    }
  }

  @Override
  public final void cycle(Cycle cycle) {
    if (nextLine()) {
      format().cycle(cycle);
    }
  }

  @Override
  public void deviationOpened(Deviation deviation) {
    if (nextLine()) {
      format().deviation(deviation);
    }
  }

  @Override
  public final void deviationClosed(Deviation deviation) {
    deviationOpened(deviation);
  }

  @Override
  public void pause() {
    if (System.nanoTime() - chunkBegunNanos > CHUNK_NANOS) {
      flush();
    }
  }

  private boolean nextLine() {
    if (text.length() >= CHUNK_BYTES) {
      flush();
    }
    boolean wanted = wants(count);
    if (!wanted) {
      flush();
    } else if (text.isEmpty()) {
      chunkStart = count;
      chunkBegunNanos = System.nanoTime();
    }
    count++;
    return wanted;
  }

  final void flush() {
    if (!text.isEmpty()) {
      String lines = text.toString();
      text.setLength(0);
      chunk(chunkStart, count, lines);
    }
  }
}
