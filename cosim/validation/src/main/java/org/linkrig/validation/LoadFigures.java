package org.linkrig.validation;

import org.jspecify.annotations.Nullable;

/**
 * An {@link ImpliedLoad} over a run.
 *
 * @param peak the value of the largest size, with its sign
 * @param inputAtPeak the first input's reading there; an angle is reduced to one turn
 */
public record LoadFigures(
    String name,
    String unit,
    double mean,
    double rms,
    double peak,
    double timeOfPeak,
    @Nullable Double inputAtPeak) {}
