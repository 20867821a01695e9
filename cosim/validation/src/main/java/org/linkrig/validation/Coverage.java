package org.linkrig.validation;

import java.util.ArrayList;
import java.util.List;

/** The samples that one check could not judge, joined into stretches. */
final class Coverage {
  private static final int MOST_KEPT = 100;

  private final Check check;
  private final List<Stretch> stretches = new ArrayList<>();
  private long failed;
  private long unjudged;
  private String firstFailure = "";
  private long nextIndex = -1;

  Coverage(Check check) {
    this.check = check;
  }

  /** These rows have no prediction. */
  void failed(Backlog backlog, int from, int to, String cause) {
    if (from < to) {
      if (failed == 0) {
        firstFailure = cause;
      }
      failed += to - from;
      unjudged(backlog, from, to, cause);
    }
  }

  /** These rows have no band that would say anything. */
  void unjudged(Backlog backlog, int from, int to, String cause) {
    if (from >= to) {
      return;
    }
    unjudged += to - from;
    int last = stretches.size() - 1;
    if (backlog.index(from) == nextIndex && stretches.get(last).cause().equals(cause)) {
      stretches.set(
          last, new Stretch(check, stretches.get(last).start(), backlog.time[to - 1], cause));
    } else if (stretches.size() < MOST_KEPT) {
      stretches.add(new Stretch(check, backlog.time[from], backlog.time[to - 1], cause));
    } else {
      return;
    }
    nextIndex = backlog.index(to);
  }

  /** How many rows were not judged, the failed ones included. */
  long unjudged() {
    return unjudged;
  }

  long failed() {
    return failed;
  }

  String firstFailure() {
    return firstFailure;
  }

  List<Stretch> stretches() {
    return stretches;
  }
}
