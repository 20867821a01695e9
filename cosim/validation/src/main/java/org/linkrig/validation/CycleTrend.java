package org.linkrig.validation;

import org.jspecify.annotations.Nullable;

/**
 * One {@linkplain Cycle.Figure figure} over all the cycles of a run. Its repeatability is {@code
 * max - min}, the design's own error is {@code model - designed}, and the build adds {@code mean -
 * model}.
 *
 * @param slopePerCycle the least-squares trend; 0 for a single cycle
 * @param uncertainty the largest of any cycle
 * @param model the model's mean
 */
public record CycleTrend(
    String name,
    String unit,
    long cycles,
    double mean,
    double min,
    double max,
    double standardDeviation,
    double slopePerCycle,
    double uncertainty,
    @Nullable Double model,
    @Nullable Double designed,
    @Nullable Double limit) {}
