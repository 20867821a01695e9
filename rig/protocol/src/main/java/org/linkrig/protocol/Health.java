package org.linkrig.protocol;

/**
 * How well a rig samples. Rate and jitter cover the time since the last status; the counts cover
 * the run, or the time since the last one.
 *
 * @param jitterP99Micros how late a sample was read, against its place on the regular grid
 * @param overruns places on that grid at which no sample was taken
 * @param spoolBatches batches that the co-simulation has not yet acknowledged
 */
public record Health(
    double rateHz,
    double jitterP50Micros,
    double jitterP99Micros,
    double jitterMaxMicros,
    long samples,
    long overruns,
    long failedReads,
    long spoolBatches,
    long spoolBytes) {}
