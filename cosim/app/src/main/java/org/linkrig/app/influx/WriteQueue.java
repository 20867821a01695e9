package org.linkrig.app.influx;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sends lines to the database in order, on a thread of its own, and repeats each request until the
 * server answers it. It holds enough for a short outage; a longer one is made up from the journal.
 */
final class WriteQueue implements AutoCloseable {
  private static final long CAPACITY_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 4, 128 << 20);
  // Each request waits for a sync of the database's log, so a backlog goes in large ones.
  private static final int REQUEST_BYTES = 2 << 20;
  private static final int MOST_HALVINGS = 32;
  private static final long LONGEST_PAUSE_MILLIS = 2000;

  /** Something to ask of the server before the lines are written. */
  interface Preparation {
    void run(InfluxClient client) throws IOException;
  }

  private interface Attempt<T> {
    T run() throws IOException;
  }

  private record Item(
      @Nullable Preparation preparation, String lines, CompletableFuture<Optional<String>> done) {}

  private final InfluxClient client;
  private final Consumer<String> log;
  private final BlockingQueue<Item> items = new LinkedBlockingQueue<>();
  private final AtomicLong queuedBytes = new AtomicLong();
  private final Thread thread = new Thread(this::run, "influx-writer");
  private volatile @Nullable String outage;
  private final AtomicLong requests = new AtomicLong();
  private int halvingsLeft;

  WriteQueue(InfluxClient client, Consumer<String> log) {
    this.client = client;
    this.log = log;
    thread.setDaemon(true);
    thread.start();
  }

  /** Never blocks. The result is the server's reason, if it rejects any of the lines. */
  CompletableFuture<Optional<String>> add(@Nullable Preparation preparation, String lines) {
    var item = new Item(preparation, lines, new CompletableFuture<>());
    queuedBytes.addAndGet(lines.length());
    items.add(item);
    return item.done;
  }

  boolean hasRoom() {
    return queuedBytes.get() < CAPACITY_BYTES;
  }

  /** Whether catching up would not get in the way of live runs. */
  boolean hasSlack() {
    return outage == null && queuedBytes.get() < CAPACITY_BYTES / 8;
  }

  long queuedBytes() {
    return queuedBytes.get();
  }

  /** How many requests the server has answered. */
  long requests() {
    return requests.get();
  }

  /** Why the server cannot be written to, while it cannot. */
  Optional<String> outage() {
    return Optional.ofNullable(outage);
  }

  private void run() {
    try {
      prepare(InfluxClient::createDatabase);
      while (true) {
        List<Item> group = takeGroup();
        halvingsLeft = MOST_HALVINGS;
        String all = group.stream().map(Item::lines).collect(Collectors.joining());
        boolean taken = group.size() > 1 && persist(() -> client.write(all)).isEmpty();
        for (Item item : group) {
          item.done.complete(taken ? Optional.empty() : write(item.lines));
          queuedBytes.addAndGet(-item.lines.length());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<Item> takeGroup() throws InterruptedException {
    Item first = items.take();
    if (first.preparation != null) {
      prepare(first.preparation);
    }
    var group = new ArrayList<>(List.of(first));
    int bytes = first.lines.length();
    for (Item next = items.peek();
        next != null && next.preparation == null && bytes < REQUEST_BYTES;
        next = items.peek()) {
      group.add(items.remove());
      bytes += next.lines.length();
    }
    return group;
  }

  private void prepare(Preparation preparation) throws InterruptedException {
    persist(
        () -> {
          preparation.run(client);
          return true;
        });
  }

  // 1.x keeps the good lines of a request and says so. Others reject them all for one bad line.
  private Optional<String> write(String lines) throws InterruptedException {
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    Optional<String> rejection = persist(() -> client.write(lines));
    int middle = lines.lastIndexOf('\n', lines.length() / 2) + 1;
    middle = middle > 0 ? middle : lines.indexOf('\n') + 1;
    if (rejection.isEmpty()
        || rejection.get().contains("partial write:")
        || middle == lines.length()
        || halvingsLeft-- <= 0) {
      return rejection;
    }
    Optional<String> first = write(lines.substring(0, middle));
    Optional<String> second = write(lines.substring(middle));
    return first.or(() -> second);
  }

  private <T> T persist(Attempt<T> attempt) throws InterruptedException {
    for (long pause = 100; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      try {
        T result = attempt.run();
        requests.incrementAndGet();
        if (outage != null) {
          outage = null;
          log.accept("is back, and catches up from the journals");
        }
        return result;
      } catch (IOException | RuntimeException e) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        if (outage == null) {
          log.accept("cannot be written to: " + e.getMessage() + ". Nothing is lost; trying again");
        }
        outage = String.valueOf(e.getMessage());
        Thread.sleep(pause);
      }
    }
  }

  @Override
  public void close() {
    thread.interrupt();
    client.close();
  }
}
