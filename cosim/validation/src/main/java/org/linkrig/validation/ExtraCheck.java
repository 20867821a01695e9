package org.linkrig.validation;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.linkrig.mechanics.Pose;

/**
 * The design check as a {@link Comparison} sees it. It says what was measured and what was meant;
 * the comparison keeps the figures, opens and closes the deviations, and gives the verdict.
 */
public interface ExtraCheck {
  /** The curves that it compares sample by sample; perhaps none. */
  List<Trace> traces();

  /** False if it only measures cycles, because the file states no design. */
  boolean judges();

  /**
   * Takes the next sample.
   *
   * @param readings by the comparison's channels; NaN is a failed read
   * @param pose the model at the measured inputs, not to be changed or kept; null if there is none
   */
  void add(double time, double[] readings, @Nullable Pose pose, Findings findings);

  /** Samples are missing before the next one. */
  void gap();

  /** Why the samples so far cannot pass, if they cannot: "the run is shorter than one cycle". */
  Optional<String> doubt();

  /** Each figure over the cycles so far. */
  List<CycleTrend> trends();

  /** Where the check puts what it finds. */
  interface Findings {
    /** One trace, by its place in {@link #traces()}, at the current sample. */
    void put(int trace, double measured, double designed, double limit);

    /** A cycle has ended. Each figure beyond its limit becomes a deviation. */
    void cycle(Cycle cycle);
  }
}
