package org.linkrig.agent.wiring;

/** The place at which a channel has its {@code zero} value. */
public sealed interface Home {
  /** The places that need no settings. */
  enum At implements Home {
    /** Where the operator says "zero here". */
    MANUAL,
    /** Where the machine stands when the agent starts. */
    START,
    /** The encoder's index pulse. */
    INDEX,
    /** Where an absolute sensor reads 0. */
    ABSOLUTE
  }

  /** Where a switch closes while the value is rising, or else falling. */
  record Switch(int pin, boolean rising) implements Home {}
}
