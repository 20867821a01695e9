package org.linkrig.app.series;

import org.jspecify.annotations.Nullable;

/**
 * A figure such as the stroke, over all the cycles of a run.
 *
 * @param model the model's mean value
 * @param limit how far a cycle's figure may be from {@code designed}; null if it is not judged
 * @param outside how many cycles were further than that
 * @param spread the standard deviation from cycle to cycle; null for a single cycle
 * @param trend the measured values in order, thinned to their extremes if there are many
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record CycleFigure(
    String name,
    String unit,
    @Nullable Double designed,
    @Nullable Double limit,
    @Nullable Double model,
    double mean,
    @Nullable Double spread,
    double last,
    long cycles,
    long outside,
    double[] trendTimes,
    double[] trend) {}
