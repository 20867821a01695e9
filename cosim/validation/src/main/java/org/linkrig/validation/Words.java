package org.linkrig.validation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Numbers and lists as they stand in a sentence. */
final class Words {
  private Words() {}

  static String amount(double value, String unit) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    String number = Math.abs(value) < 1e9 ? rounded.toPlainString() : rounded.toString();
    return unit.isEmpty() ? number : number + " " + unit;
  }

  static String time(double seconds) {
    BigDecimal rounded = BigDecimal.valueOf(seconds).setScale(4, RoundingMode.HALF_UP);
    return rounded.stripTrailingZeros().toPlainString() + " s";
  }

  static String percent(long part, long whole) {
    return Math.round(100.0 * part / whole) + "%";
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String list(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }
}
