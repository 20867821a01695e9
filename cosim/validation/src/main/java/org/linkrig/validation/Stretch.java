package org.linkrig.validation;

/** A span of time that a check could not judge, and why, in plain words. */
public record Stretch(Check check, double start, double end, String cause) {}
