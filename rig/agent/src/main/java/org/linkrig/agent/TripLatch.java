package org.linkrig.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.linkrig.protocol.Limits;
import org.linkrig.protocol.Names;
import org.linkrig.protocol.journal.Journal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The output for a lamp or a relay. Once tripped it stays so until it is reset, also across a
 * restart of the agent. Thread-safe.
 */
public final class TripLatch {
  private static final Logger LOG = LoggerFactory.getLogger(TripLatch.class);

  /** The line that the latch drives. */
  public interface Output {
    Output NONE = tripped -> {};

    void set(boolean tripped) throws IOException;
  }

  private final Path file;
  private final Output output;
  private volatile @Nullable String cause;
  private volatile @Nullable String problem;

  TripLatch(Path spool, Output output) throws IOException {
    file = file(spool);
    this.output = output;
    cause = wasTripped(spool) ? Limits.shorten(new String(Files.readAllBytes(file), UTF_8)) : null;
    output.set(cause != null);
  }

  /**
   * The state that the output is to start in, so that a restart does not release it for a moment.
   */
  public static boolean wasTripped(Path spool) {
    return Files.exists(file(spool));
  }

  private static Path file(Path spool) {
    return spool.resolve("tripped");
  }

  /** Returns false if it was tripped already; the first cause stands. */
  synchronized boolean trip(String why) {
    if (cause != null) {
      return false;
    }
    String line = Limits.shorten(Names.oneLine(why));
    try {
      output.set(true);
    } catch (IOException e) {
      report("the trip output could not be set: " + e.getMessage());
    }
    cause = line;
    LOG.warn("tripped: {}", line);
    try {
      Files.writeString(
          file, line, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Journal.syncFolder(requireNonNull(file.toAbsolutePath().getParent()));
    } catch (IOException e) {
      report("the trip will not outlast a restart: " + e.getMessage());
    }
    return true;
  }

  /** Returns false if it was not tripped. */
  synchronized boolean reset() throws Refusal {
    if (cause == null) {
      return false;
    }
    try {
      output.set(false);
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new Refusal("the trip could not be reset: " + e.getMessage());
    }
    cause = null;
    problem = null;
    LOG.info("the trip was reset");
    return true;
  }

  private void report(String text) {
    problem = text;
    LOG.error("{}", text);
  }

  Optional<String> cause() {
    return Optional.ofNullable(cause);
  }

  Optional<String> problem() {
    return Optional.ofNullable(problem);
  }
}
