package org.linkrig.protocol.journal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to a file. A record outlives the process once {@link #append} returns, and a
 * power cut once {@link #sync} has returned after that. One thread may append while another syncs.
 *
 * <p>Hold a {@link FolderLock} to keep other writers out.
 */
public final class Journal implements Closeable {
  private final Path path;
  // Not a FileChannel, which an interrupt of the calling thread would close.
  private final RandomAccessFile file;
  private final List<Damage> damage = new ArrayList<>();
  private volatile long size;
  private volatile @Nullable IOException syncFailure;

  private Journal(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  /**
   * Opens or creates a journal, hands each whole record in it to {@code recovered}, and cuts off a
   * torn end. All that was recovered is synced when this returns.
   */
  public static Journal open(Path path, Consumer<Entry> recovered) throws IOException {
    var journal = new Journal(path);
    try {
      journal.recover(recovered);
      return journal;
    } catch (IOException | RuntimeException e) {
      journal.file.close();
      throw e;
    }
  }

  private void recover(Consumer<Entry> recovered) throws IOException {
    try (JournalReader reader = JournalReader.open(path)) {
      if (!reader.checkHead()) {
        write(Format.fileHead());
        sync();
        syncFolder(requireNonNull(path.toAbsolutePath().getParent()));
        return;
      }
      for (Entry entry = reader.next(); entry != null; entry = reader.next()) {
        recovered.accept(entry);
      }
      damage.addAll(reader.damage());
      size = reader.position();
    }
    if (file.length() > size) {
      damage.add(new Damage(size, file.length() - size, true));
      file.setLength(size);
    }
    file.seek(size);
    sync();
  }

  /** What was wrong with the file when it was opened. */
  public List<Damage> damage() {
    return List.copyOf(damage);
  }

  /**
   * Returns the record's offset. If this fails, as on a full disk, the journal is as it was before
   * and the call may be repeated.
   */
  public synchronized long append(int type, byte[] payload) throws IOException {
    long offset = size;
    write(Format.record(offset, type, payload));
    return offset;
  }

  private synchronized void write(byte[] bytes) throws IOException {
    try {
      file.write(bytes);
      size += bytes.length;
    } catch (IOException e) {
      file.seek(size);
      file.setLength(size);
      throw new IOException(path + ": cannot write: " + e.getMessage(), e);
    }
  }

  /**
   * Makes every record appended so far durable. After one failure every later call fails too,
   * because Linux drops the pages that it could not write and then reports success.
   */
  public void sync() throws IOException {
    if (syncFailure == null) {
      try {
        file.getFD().sync();
        return;
      } catch (IOException e) {
        syncFailure = e;
      }
    }
    throw new IOException(
        path + ": cannot sync to the disk, which is full or failing", syncFailure);
  }

  /** The file's length, which is the next record's offset. */
  public long size() {
    return size;
  }

  /** Makes the creation, renaming or removal of the files in a folder durable. */
  public static void syncFolder(Path folder) throws IOException {
    FileChannel channel;
    try {
      channel = FileChannel.open(folder, StandardOpenOption.READ);
    } catch (AccessDeniedException e) {
      return; // Windows cannot open a folder, and journals its folders by itself.
    }
    try (channel) {
      channel.force(true);
    }
  }

  /** Closes the file without a sync. */
  @Override
  public synchronized void close() throws IOException {
    file.close();
  }
}
