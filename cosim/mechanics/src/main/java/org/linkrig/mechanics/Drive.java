package org.linkrig.mechanics;

/** The motion that an input is made to follow, whatever effort that takes. */
public sealed interface Drive {
  String input();

  /** A constant rate, from wherever the input starts. */
  record Steady(String input, double rate) implements Drive {}

  /** A law of time. */
  record Prescribed(String input, Signal law) implements Drive {}

  /** The input's own measured channel. */
  record Measured(String input) implements Drive {}
}
