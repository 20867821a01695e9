package org.linkrig.protocol;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One sensor of a rig.
 *
 * @param value the latest good reading in {@code unit}; null before the first, or after a failed
 *     one
 * @param homed false while an incremental encoder does not know where it is
 * @param indexErrors turns on which the counts between index pulses were wrong
 * @param illegalSteps quadrature steps that skipped a state
 * @param missedEdges edges that the kernel saw and had no room for
 * @param problem what is wrong and the likely fix; empty if nothing is
 */
public record ChannelStatus(
    String name,
    String unit,
    @Nullable Double value,
    boolean homed,
    long failedReads,
    long indexErrors,
    long illegalSteps,
    long missedEdges,
    String problem) {
  public ChannelStatus {
    Limits.required("name", name);
    unit = Limits.text("unit", unit);
    problem = Limits.text("problem", problem);
  }

  /** The counts that are not zero, in words; empty if all are. */
  public String faultCounts() {
    return Stream.of(
            failedReads + " failed reads",
            indexErrors + " index errors",
            illegalSteps + " illegal steps",
            missedEdges + " missed edges")
        .filter(count -> !count.startsWith("0 "))
        .collect(Collectors.joining(", "));
  }
}
