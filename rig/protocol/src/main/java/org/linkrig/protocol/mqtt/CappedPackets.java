package org.linkrig.protocol.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * The broker's stream of MQTT packets, with each cut to a greatest length.
 *
 * <p>Paho allocates whatever length a packet announces, up to 256 MB, and MQTT 3 has no way to ask
 * for less. A message that is cut here still arrives, too long for its parser, and is refused and
 * counted like any other bad one. A packet's head is also handed on only when it is whole, because
 * Paho loses its place if a read times out inside one.
 */
final class CappedPackets extends InputStream {
  private static final int LONGEST_HEAD = 5;

  private final InputStream in;
  private final int maxBytes;
  private final ByteBuffer head = ByteBuffer.allocate(LONGEST_HEAD).limit(0);
  private final byte[] single = new byte[1];
  private int headBytesSeen;
  private byte packetType;
  private int announced;
  private int toPass;
  private long toDiscard;

  CappedPackets(InputStream in, int maxBytes) {
    this.in = in;
    this.maxBytes = maxBytes;
  }

  @Override
  public int read() throws IOException {
    return read(single, 0, 1) < 0 ? -1 : single[0] & 0xFF;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (!head.hasRemaining() && toPass == 0 && !nextHead()) {
      return -1;
    }
    if (head.hasRemaining()) {
      int count = Math.min(length, head.remaining());
      head.get(target, offset, count);
      return count;
    }
    int count = in.read(target, offset, Math.min(length, toPass));
    toPass -= Math.max(count, 0);
    return count;
  }

  // All progress is kept in fields, since any read may time out and be tried again.
  private boolean nextHead() throws IOException {
    while (toDiscard > 0) {
      if (in.read() < 0) {
        return false;
      }
      toDiscard--;
      toDiscard -= in.skip(Math.min(toDiscard, in.available()));
    }
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (headBytesSeen++ == 0) {
        packetType = (byte) next;
        announced = 0;
        continue;
      }
      announced |= (next & 0x7F) << (7 * (headBytesSeen - 2));
      if (next < 0x80) {
        startPacket();
        return true;
      }
      if (headBytesSeen == LONGEST_HEAD) {
        throw new IOException("the other end does not speak MQTT");
      }
    }
    return false;
  }

  private void startPacket() {
    headBytesSeen = 0;
    toPass = Math.min(announced, maxBytes);
    toDiscard = (long) announced - toPass;
    head.clear().put(packetType);
    int rest = toPass;
    for (; rest >= 0x80; rest >>= 7) {
      head.put((byte) (rest | 0x80));
    }
    head.put((byte) rest).flip();
  }

  @Override
  public int available() throws IOException {
    return head.remaining() + in.available();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
