package org.linkrig.agent.spool;

import java.io.IOException;
import java.util.ArrayDeque;

/**
 * The batches of one run that have been sent and not acknowledged. When acks stop coming they are
 * all sent again; when that does not help either, only the first is, as a probe.
 */
final class Window {
  // Five seconds of a live run, and well under the 1,000 messages that Mosquitto queues for a
  // client.
  static final int MAX_BATCHES = 256;
  static final long FIRST_TIMEOUT_NANOS = 1_000_000_000;

  private static final int MAX_BYTES = 2 << 20;
  private static final int MAX_DOUBLINGS = 2;
  private static final int TIMEOUTS_BEFORE_PROBING = 3;

  // Keeps the queue in front of pings and status messages short on a slow link.
  private static final int MAX_UNCONFIRMED = 64;

  // A live run has this many on the way. More means a slow link, which a resend would only clog.
  private static final int BUSY_UNCONFIRMED = 16;

  private final SpooledRun run;
  private final ArrayDeque<Stored> sent = new ArrayDeque<>();
  private final ArrayDeque<Stored> due = new ArrayDeque<>();
  private long bytes;
  private long waitingSince;
  private int timeouts;
  private boolean resending;

  Window(SpooledRun run) {
    this.run = run;
  }

  /** Sends what is due. Returns true if there is more, which the wire had no room for. */
  boolean pump(Wire wire, long now) throws IOException {
    if (sent.isEmpty()) {
      waitingSince = now;
    } else if (now - waitingSince > FIRST_TIMEOUT_NANOS << Math.min(timeouts, MAX_DOUBLINGS)
        && wire.unconfirmed() < BUSY_UNCONFIRMED) {
      timeouts++;
      rewind();
      waitingSince = now;
    }
    while (!isProbing() || sent.isEmpty()) {
      if (due.isEmpty() && !takeNext()) {
        return false;
      }
      if (wire.unconfirmed() >= MAX_UNCONFIRMED || !wire.send(payload(due.element()))) {
        return true;
      }
      resending = false;
      sent.add(due.remove());
    }
    return false;
  }

  private boolean takeNext() throws IOException {
    Stored next = sent.size() < MAX_BATCHES && bytes < MAX_BYTES ? run.next() : null;
    if (next != null) {
      due.add(next);
      bytes += next.json().length;
    }
    return next != null;
  }

  // The receiver may be waiting for a batch that the spool has lost, and must be told not to.
  private byte[] payload(Stored stored) throws IOException {
    return resending ? stored.batch().asOldest().toJson() : stored.json();
  }

  void acknowledged(long seq, long now) {
    dropThrough(seq, sent);
    dropThrough(seq, due);
    timeouts = 0;
    waitingSince = now;
  }

  private void dropThrough(long seq, ArrayDeque<Stored> batches) {
    while (!batches.isEmpty() && batches.element().seq() <= seq) {
      bytes -= batches.remove().json().length;
    }
  }

  /** Whatever was on its way when the connection broke may not have arrived. */
  void reconnected() {
    timeouts = 0;
    rewind();
  }

  private void rewind() {
    resending |= !sent.isEmpty();
    while (!sent.isEmpty()) {
      due.addFirst(sent.removeLast());
    }
  }

  /** Whether the receiver seems not to want this run, so that later runs should not wait for it. */
  boolean isProbing() {
    return timeouts >= TIMEOUTS_BEFORE_PROBING;
  }
}
