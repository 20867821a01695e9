package org.linkrig.validation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One whole cycle of the machine, numbered from 1, with the figures measured on it. */
public record Cycle(long number, double start, double end, List<Figure> figures) {
  /**
   * A figure such as the stroke, as measured, as the model gives it and as it was designed.
   *
   * @param limit how far {@code measured} may be from {@code designed}; null if it is not judged
   */
  public record Figure(
      String name,
      String unit,
      double measured,
      @Nullable Double model,
      @Nullable Double designed,
      @Nullable Double limit) {}
}
