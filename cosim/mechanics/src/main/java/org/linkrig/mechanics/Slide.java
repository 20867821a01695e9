package org.linkrig.mechanics;

import java.util.Optional;

/**
 * A straight guide: the link's point stays on a line, and the link does not turn against the body
 * that carries the line.
 *
 * @param through a point of the line, in the carrier's frame
 * @param angle the line's direction, in the carrier's frame
 * @param carrier the link that carries the line, or empty for the ground
 */
public record Slide(
    String name,
    String link,
    String point,
    Point through,
    double angle,
    Optional<String> carrier) {}
