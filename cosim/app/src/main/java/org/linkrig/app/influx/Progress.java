package org.linkrig.app.influx;

import java.io.IOException;
import java.util.List;
import org.linkrig.app.store.JsonFiles;
import org.linkrig.app.store.StoredRun;

/**
 * A run's {@code influx.json}: how much of it the database has.
 *
 * @param lines the lines before this one are there, and no late batch can change them
 * @param channels those that the lines were made with
 * @param deviations whether any was written, which a later judging may have to take back
 * @param completeAt the run's revision, if all of it and its summary are there; else -1
 */
record Progress(
    int format,
    String target,
    long lines,
    List<String> channels,
    boolean deviations,
    long completeAt) {
  static final int FORMAT = 1;

  private static final String FILE = "influx.json";

  static Progress of(StoredRun run, InfluxTarget target) {
    return JsonFiles.readDerived(run.derivedFile(FILE), Progress.class)
        .filter(saved -> saved.format == FORMAT && target.toString().equals(saved.target))
        .orElse(new Progress(FORMAT, target.toString(), 0, List.of(), false, -1));
  }

  /** As if nothing had been written, but for the deviations that may be there. */
  Progress forgotten() {
    return new Progress(FORMAT, target, 0, List.of(), deviations, -1);
  }

  void save(StoredRun run) {
    try {
      JsonFiles.writeDerived(run.derivedFile(FILE), this);
    } catch (IOException e) {
      // With an older file, or none, points are written twice, which does no harm.
    }
  }
}
