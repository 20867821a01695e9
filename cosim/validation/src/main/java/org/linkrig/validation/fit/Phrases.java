package org.linkrig.validation.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Estimates and lists as they stand in a sentence. */
final class Phrases {
  private static final double SIGMAS_FOR_95_PERCENT = 1.96;

  private Phrases() {}

  /** A value with its 95% interval, to the digits that the interval leaves meaningful. */
  static String estimate(double value, double sigma, String unit) {
    double half = Math.max(SIGMAS_FOR_95_PERCENT * sigma, 1e-6 * Math.abs(value));
    BigDecimal width = new BigDecimal(Math.max(half, 1e-15), new MathContext(2));
    BigDecimal middle = BigDecimal.valueOf(value).setScale(width.scale(), RoundingMode.HALF_UP);
    return (middle.toPlainString() + " ± " + width.toPlainString() + " " + unit).strip();
  }

  static String amount(double value, String unit) {
    return (digits(value, 3) + " " + unit).strip();
  }

  static String digits(double value, int count) {
    return new BigDecimal(value, new MathContext(count)).stripTrailingZeros().toPlainString();
  }

  static String time(double seconds) {
    return BigDecimal.valueOf(seconds)
            .setScale(3, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString()
        + " s";
  }

  static String list(List<String> items, String conjunction) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " " + conjunction + " " + items.get(last);
  }
}
