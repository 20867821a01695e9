package org.linkrig.agent.spool;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.linkrig.protocol.journal.Journal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Syncs the open journals twice a second, on a thread of its own: an SD card can stall for long.
 */
final class Syncer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Syncer.class);
  private static final long INTERVAL_MILLIS = 500;

  private final Map<Journal, Long> syncedSizes = new ConcurrentHashMap<>();
  private final Set<Journal> finished = ConcurrentHashMap.newKeySet();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread = new Thread(this::syncUntilClosed, "spool-sync");
  private volatile @Nullable String problem;

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void watch(Journal journal) {
    syncedSizes.put(journal, journal.size());
  }

  /** Syncs the journal once more, and closes it. */
  void finish(Journal journal) {
    finished.add(journal);
  }

  Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  private void syncUntilClosed() {
    try {
      while (!closed.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
        syncAll();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void syncAll() {
    String failure = null;
    for (Journal journal : List.copyOf(syncedSizes.keySet())) {
      boolean isFinished = finished.remove(journal);
      try (Journal closing = isFinished ? journal : null) {
        long size = journal.size();
        if (size > syncedSizes.getOrDefault(journal, 0L)) {
          journal.sync();
          syncedSizes.put(journal, size);
        }
      } catch (IOException e) {
        failure = e.getMessage();
      }
      if (isFinished) {
        syncedSizes.remove(journal);
      }
    }
    if (failure != null && problem == null) {
      LOG.warn("{}", failure);
    }
    problem = failure;
  }

  @Override
  public void close() {
    closed.countDown();
    finished.addAll(syncedSizes.keySet());
    syncAll();
  }
}
