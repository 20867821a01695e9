package org.linkrig.protocol.journal;

/** A whole record. What its type means, from 0 to 255, is up to the journal's owner. */
@SuppressWarnings("ArrayRecordComponent") // Each read makes a new array, which the caller owns.
public record Entry(long offset, int type, byte[] payload) {
  /** The offset just past this record. */
  public long end() {
    return offset + Format.RECORD_HEAD_BYTES + payload.length;
  }
}
