package org.linkrig.agent.board;

/**
 * A change on a watched pin.
 *
 * @param nanos the kernel's time of the interrupt, on the scale of {@link System#nanoTime}
 * @param line the pin's place in the request
 * @param lineSeq counts the line's edges from 1, including those that the kernel had to drop
 */
public record Edge(long nanos, int line, boolean high, int lineSeq) {}
