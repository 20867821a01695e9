package org.linkrig.validation;

/**
 * A stretch in which a trace left its band. Excursions that follow each other closely are one.
 *
 * @param channel the trace's {@linkplain Trace#name() name}, or the name of a cycle's figure
 * @param start the time of the first sample outside the band
 * @param end the time of the last one, so far
 * @param residual the residual that was furthest outside, in {@code unit}
 * @param band the band at that sample
 * @param description one sentence for the user
 */
public record Deviation(
    String channel,
    Check check,
    double start,
    double end,
    double residual,
    double band,
    String unit,
    String description) {}
