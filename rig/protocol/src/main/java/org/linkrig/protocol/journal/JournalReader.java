package org.linkrig.protocol.journal;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a journal's whole records in order, and steps over damage. It changes nothing, and may
 * follow a journal that is being written, in this process or another. For one thread.
 */
public final class JournalReader implements Closeable {
  private final Path path;
  private final RandomAccessFile file;
  private final List<Damage> damage = new ArrayList<>();
  private final byte[] window = new byte[32 << 10];
  private long windowOffset;
  private int windowBytes;
  private long position = Format.FILE_HEAD_BYTES;
  private boolean headChecked;

  private JournalReader(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "r");
  }

  public static JournalReader open(Path path) throws IOException {
    return new JournalReader(path);
  }

  /** The next whole record, or null if there is none yet. A later call sees later appends. */
  public @Nullable Entry next() throws IOException {
    Entry entry = checkHead() ? search() : null;
    if (entry != null && entry.offset() > position) {
      // What looked like damage may have been a record that the writer had not finished.
      windowBytes = 0;
      entry = search();
    }
    if (entry == null) {
      windowBytes = 0;
      return null;
    }
    if (entry.offset() > position) {
      damage.add(new Damage(position, entry.offset() - position, false));
    }
    position = entry.end();
    return entry;
  }

  /** Where the next record is expected: the end of the last one that was read. */
  public long position() {
    return position;
  }

  /** Goes on from a record's offset or end, or from an earlier {@link #position}. */
  public void seek(long offset) {
    position = Math.max(offset, Format.FILE_HEAD_BYTES);
  }

  /** The damage that has been stepped over. An unfinished end is not counted: it may yet grow. */
  public List<Damage> damage() {
    return List.copyOf(damage);
  }

  /** False if the file's creation was cut short, or has not finished. */
  boolean checkHead() throws IOException {
    ByteBuffer head = headChecked ? null : view(0, Format.FILE_HEAD_BYTES);
    if (head != null && !(isZero(head) && file.length() == Format.FILE_HEAD_BYTES)) {
      // A block that a power cut left as zeros does not spoil the records after it.
      if (!isZero(head)) {
        Format.checkFileHead(path, head);
      }
      headChecked = true;
    }
    return headChecked;
  }

  private static boolean isZero(ByteBuffer head) {
    return head.equals(ByteBuffer.allocate(head.remaining()));
  }

  private @Nullable Entry search() throws IOException {
    for (long offset = position; ; offset++) {
      ByteBuffer head = view(offset, Format.RECORD_HEAD_BYTES);
      if (head == null) {
        return null;
      }
      int length = Format.payloadLength(head, offset);
      if (length >= 0) {
        int type = Format.type(head);
        int checksum = Format.payloadChecksum(head);
        var payload = new byte[length];
        if (copy(offset + Format.RECORD_HEAD_BYTES, payload)
            && Format.checksum(payload) == checksum) {
          return new Entry(offset, type, payload);
        }
      }
    }
  }

  private boolean copy(long offset, byte[] target) throws IOException {
    if (target.length > window.length) {
      return fill(offset, target) == target.length;
    }
    ByteBuffer bytes = view(offset, target.length);
    if (bytes != null) {
      bytes.get(target);
    }
    return bytes != null;
  }

  /** Valid until the next call; null if the file ends too soon. */
  private @Nullable ByteBuffer view(long offset, int bytes) throws IOException {
    if (offset < windowOffset || offset + bytes > windowOffset + windowBytes) {
      windowOffset = offset;
      windowBytes = fill(offset, window);
      if (windowBytes < bytes) {
        return null;
      }
    }
    return ByteBuffer.wrap(window, (int) (offset - windowOffset), bytes).slice();
  }

  private int fill(long offset, byte[] target) throws IOException {
    file.seek(offset);
    int filled = 0;
    while (filled < target.length) {
      int count = file.read(target, filled, target.length - filled);
      if (count < 0) {
        break;
      }
      filled += count;
    }
    return filled;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
