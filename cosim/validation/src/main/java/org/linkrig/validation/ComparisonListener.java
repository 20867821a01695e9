package org.linkrig.validation;

/** Hears from a {@link Comparison}, on the thread that feeds it. */
public interface ComparisonListener {
  ComparisonListener NONE = new ComparisonListener() {};

  /** Called once for every sample, in order, up to a horizon after it was added. */
  default void sample(ComparedSample sample) {}

  /** A kinematic deviation opens as its sample is added; a dynamic one when its horizon ends. */
  default void deviationOpened(Deviation deviation) {}

  /** Follows each opening, with the same channel, check and start. */
  default void deviationClosed(Deviation deviation) {}

  default void cycle(Cycle cycle) {}
}
