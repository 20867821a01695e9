package org.linkrig.agent.sampling;

import java.util.concurrent.locks.LockSupport;

/** The sampler's monotonic clock, on the scale of {@link System#nanoTime}. */
public interface Ticker {
  Ticker REAL =
      new Ticker() {
        // Linux wakes a sleeper some 60 µs late, so the last stretch is spun away.
        private static final long SPIN_NANOS = 80_000;

        // Now and then it is much later, which at a short period costs whole samples.
        private static final long SHORTEST_SLEEP_NANOS = 70_000;

        @Override
        public long now() {
          return System.nanoTime();
        }

        @Override
        public void waitUntil(long nanos) {
          for (long left = nanos - now(); left > 0; left = nanos - now()) {
            if (left > SPIN_NANOS + SHORTEST_SLEEP_NANOS) {
              LockSupport.parkNanos(left - SPIN_NANOS);
            } else {
              Thread.onSpinWait();
            }
          }
        }
      };

  long now();

  void waitUntil(long nanos);
}
