package org.linkrig.app.recording;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A header cell: its whole text, and the name and unit in it. The unit may be empty. */
record Heading(String text, String name, String unit) {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETED =
      Pattern.compile("(.*?)[\\h\\v]*(?:\\[([^\\[\\]]*)]|\\(([^()]*)\\))\\h*", Pattern.DOTALL);
  private static final Pattern SUFFIXED = Pattern.compile("(.+?)(?: in | ?/ ?|[_ ,]+)([^\\s_/]+)");

  static Heading of(String cell) {
    Matcher m = BRACKETED.matcher(cell);
    if (cell.length() > LONGEST || !m.matches()) {
      return new Heading(cell, cell, "");
    }
    return new Heading(cell, m.group(1), (m.group(2) != null ? m.group(2) : m.group(3)).trim());
  }

  Heading withUnit(String other) {
    return new Heading(text, name, other);
  }

  /** The reading of {@code time_ms} or {@code phi / deg} as a name and a unit, if there is one. */
  Heading bySuffix() {
    Matcher m = SUFFIXED.matcher(name);
    return unit.isEmpty()
            && name.length() <= LONGEST
            && m.matches()
            && UnitConversion.isKnown(m.group(2))
        ? new Heading(text, m.group(1), m.group(2))
        : this;
  }

  /** Whether it bears this name, also behind a data set's, as Vernier's "Run 1: Time" does. */
  boolean isCalled(String other) {
    String key = Names.key(other);
    return Names.key(name).equals(key)
        || Names.key(text).equals(key)
        || Names.key(name.substring(name.lastIndexOf(':') + 1)).equals(key);
  }
}
