package org.linkrig.validation;

/**
 * One curve that is compared: a quantity of a channel under one check.
 *
 * @param unit the quantity's own unit, such as {@code deg/s}
 */
public record Trace(String channel, Check check, Quantity quantity, String unit) {
  /** The name in tables and results: {@code s}, {@code s.rate} or {@code s.accel}. */
  public String name() {
    return quantity.nameOf(channel);
  }
}
