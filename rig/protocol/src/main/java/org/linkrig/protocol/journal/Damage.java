package org.linkrig.protocol.journal;

/**
 * Bytes of a journal that hold no whole record.
 *
 * @param atEnd true if nothing whole follows, as after a power cut in the middle of a write
 */
public record Damage(long offset, long bytes, boolean atEnd) {
  public String describe() {
    return bytes + (atEnd ? " bytes of a torn end" : " corrupt bytes") + " at byte " + offset;
  }
}
