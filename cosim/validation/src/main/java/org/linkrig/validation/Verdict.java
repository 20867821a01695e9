package org.linkrig.validation;

import java.util.Locale;

/** Whether the machine moved as its model says. */
public enum Verdict {
  PASS,
  DEVIATION,
  /** Nothing deviated, but the data could have hidden a fault. */
  INCONCLUSIVE;

  /** The word that stands in JSON, tables and the database. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
