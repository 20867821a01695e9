package org.linkrig.protocol;

/** One column of a batch: value = reading × scale, in {@code unit}, which may be empty. */
public record Channel(String name, String unit, double scale) {
  private static final int UNIT_BYTES = 32;

  public Channel {
    Names.checkChannel(name);
    if (!unit.isEmpty()) {
      Names.checkLine("unit", unit, UNIT_BYTES);
    }
    if (!Double.isFinite(scale) || scale == 0) {
      throw new IllegalArgumentException("the scale must be finite and not zero, but is " + scale);
    }
  }
}
