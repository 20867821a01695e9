package org.linkrig.mechanics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Pieces of error messages. */
final class Wording {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_QUOTE = 60;

  private Wording() {}

  static String number(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(7)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 15 ? rounded.toString() : rounded.toPlainString();
  }

  static String quoted(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
  }

  static String list(Collection<String> names) {
    String first = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED ? first + ", ..." : first;
  }

  static String inputs(List<Coordinate> inputs, double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            j -> inputs.get(j).name() + " = " + number(values[j]) + " " + inputs.get(j).unit())
        .collect(Collectors.joining(", "));
  }

  /** Says that a name is unknown, with the likeliest of the known ones or else all of them. */
  static String unknown(String kind, String name, Collection<String> known) {
    String advice =
        known.stream()
            .min(Comparator.comparingInt(other -> editDistance(name, other)))
            .filter(other -> editDistance(name, other) <= Math.min(2, name.length() / 2))
            .map(other -> "did you mean " + quoted(other) + "?")
            .orElse(
                known.isEmpty()
                    ? "there is none to choose from"
                    : "expected one of " + list(known));
    return "unknown " + kind + " " + quoted(name) + "; " + advice;
  }

  private static int editDistance(String first, String second) {
    if (Math.abs(first.length() - second.length()) > 2) {
      return Integer.MAX_VALUE;
    }
    int[] row = IntStream.rangeClosed(0, second.length()).toArray();
    for (int i = 0; i < first.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < second.length(); j++) {
        int replaced = diagonal + (first.regionMatches(true, i, second, j, 1) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[second.length()];
  }
}
