package org.linkrig.agent.spool;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.linkrig.protocol.Ack;
import org.linkrig.protocol.Batch;
import org.linkrig.protocol.Names;
import org.linkrig.protocol.journal.FolderLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The runs that await delivery, oldest first. Each has a folder whose name opens with a serial
 * number, since a Pi's clock cannot be trusted to order them. For one thread.
 */
final class Spool implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
  private static final Pattern RUN_FOLDER = Pattern.compile("run-(\\d{1,18})-.+");

  private final Path folder;
  private final long limitBytes;
  private final FolderLock lock;
  private final Syncer syncer = new Syncer();
  private final Map<String, SpooledRun> runs = new LinkedHashMap<>();
  private final List<String> unreadable = new ArrayList<>();
  private long serial;
  private @Nullable String writeProblem;

  private Spool(Path folder, long limitBytes) throws IOException {
    this.folder = folder.toAbsolutePath();
    this.limitBytes = limitBytes;
    lock = FolderLock.acquire(folder);
  }

  static Spool open(Path folder, long limitBytes) throws IOException {
    Spool spool;
    try {
      spool = new Spool(folder, limitBytes);
    } catch (FileSystemException e) {
      String cause =
          e instanceof AccessDeniedException
              ? "this user may not write there"
              : requireNonNullElse(e.getReason(), "it is not a folder");
      throw new IOException("cannot use " + folder + " as the spool: " + cause, e);
    }
    try {
      spool.recover();
    } catch (IOException e) {
      spool.close();
      throw e;
    }
    spool.syncer.start();
    return spool;
  }

  private void recover() throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        Matcher name = RUN_FOLDER.matcher(entry.getFileName().toString());
        if (name.matches() && Files.isDirectory(entry)) {
          serial = Math.max(serial, Long.parseLong(name.group(1)));
          recoverRun(entry);
        }
      }
    }
  }

  private void recoverRun(Path runFolder) {
    try {
      SpooledRun run = SpooledRun.recover(new Segments(runFolder, syncer));
      if (run != null) {
        runs.put(run.name(), run);
        LOG.info("the spool still holds run {}, which will be sent", run.name());
      }
    } catch (IOException e) {
      String problem = "a run in the spool is left as it is: " + e.getMessage();
      LOG.warn("{}", problem);
      unreadable.add(problem);
    }
  }

  /** Takes the batch into memory; {@link #write} puts it on disk. */
  void add(Batch batch) {
    runs.computeIfAbsent(batch.run(), this::newRun).add(batch);
  }

  private SpooledRun newRun(String name) {
    String folderName = String.format(Locale.ROOT, "run-%08d-%s", ++serial, Names.fileName(name));
    return new SpooledRun(name, new Segments(folder.resolve(folderName), syncer));
  }

  /** What the disk refuses stays in memory, can still be sent, and is tried again next time. */
  void write() {
    try {
      for (SpooledRun run : runs.values()) {
        if (run.memoryBytes() > 0) {
          run.write(limitBytes - diskBytes());
          writeProblem = null;
        }
      }
    } catch (IOException e) {
      boolean isNews = writeProblem == null;
      writeProblem =
          "the spool in " + folder + " takes no more, so batches wait in memory: " + e.getMessage();
      if (isNews) {
        LOG.warn("{}", writeProblem);
      }
    }
  }

  Collection<SpooledRun> runs() {
    return Collections.unmodifiableCollection(runs.values());
  }

  /** Trims the run, or removes it if that was all of it. Returns whether the ack was news. */
  boolean acknowledge(Ack ack) {
    SpooledRun run = runs.get(ack.run());
    if (run == null) {
      return false;
    }
    boolean news = true;
    try {
      news = run.acknowledge(ack.seq());
    } catch (IOException e) {
      LOG.warn("cannot trim the spool: {}", e.getMessage());
    }
    if (run.isDelivered()) {
      runs.remove(ack.run());
    }
    return news;
  }

  long waitingBatches() {
    return total(SpooledRun::waitingBatches);
  }

  long diskBytes() {
    return total(SpooledRun::diskBytes);
  }

  long memoryBytes() {
    return total(SpooledRun::memoryBytes);
  }

  private long total(ToLongFunction<SpooledRun> figure) {
    long total = 0;
    for (SpooledRun run : runs.values()) {
      total += figure.applyAsLong(run);
    }
    return total;
  }

  List<String> problems() {
    var problems = new ArrayList<>(unreadable);
    if (writeProblem != null && !runs.isEmpty()) {
      problems.add(writeProblem);
    }
    syncer.problem().ifPresent(problems::add);
    return problems;
  }

  @Override
  public void close() throws IOException {
    try (lock;
        syncer) {
      write();
      if (memoryBytes() > 0) {
        LOG.error(
            "{} bytes of samples are lost: they were not acknowledged, and the spool had no room for them",
            memoryBytes());
      }
      for (SpooledRun run : runs.values()) {
        run.close();
      }
    }
  }
}
