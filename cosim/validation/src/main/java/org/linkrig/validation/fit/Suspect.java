package org.linkrig.validation.fit;

import org.jspecify.annotations.Nullable;

/**
 * One cause that accounts for a recording.
 *
 * @param cause a parameter's name, {@code KIND:CHANNEL}, or {@code assembly}
 * @param size the change from the file's value, or the size of the sensor's fault
 * @param sigma the standard deviation of the size
 * @param time when it came about, or null if it was there from the start
 * @param tied whether the data cannot tell it from the first suspect; true of that one too, then
 */
public record Suspect(
    String cause,
    double size,
    double sigma,
    String unit,
    @Nullable Double time,
    boolean tied,
    String description) {}
