package org.linkrig.mechanics;

/**
 * A named number of the mechanism file.
 *
 * @param tolerance the drawing's plus-or-minus limit, or 0 where it gives none
 */
public record Parameter(String name, double value, double tolerance) {}
