package org.linkrig.app.report;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers for people to read. */
final class Digits {
  private Digits() {}

  /** To so many significant digits, with whole digits never rounded away. */
  static String of(@Nullable Double value, int digits) {
    if (value == null || !Double.isFinite(value)) {
      return "–";
    }
    double size = Math.abs(value);
    if (size == 0) {
      return "0";
    }
    if (size < 1e-5 || size >= 1e9) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return fixed(value, Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size))));
  }

  static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
