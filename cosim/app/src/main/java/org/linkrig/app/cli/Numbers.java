package org.linkrig.app.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Numbers as users type and read them. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private Numbers() {}

  /** Reads an option's value. Java's own parser would also take NaN, 0x1p3 and 5d. */
  public static double parse(String text) {
    String number = text.strip().replace('\u2212', '-');
    if (!DECIMAL.matcher(number).matches() || Double.isInfinite(Double.parseDouble(number))) {
      throw new TypeConversionException("'" + text + "' is not a number");
    }
    return Double.parseDouble(number);
  }

  /** Six significant digits at most, for people to read. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 10 ? rounded.toString() : rounded.toPlainString();
  }
}
