package org.linkrig.mechanics;

/** The motion that a mechanism was designed to make. */
public record Design() {}
