package org.linkrig.app.fit;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.linkrig.app.cli.BadInputException;
import org.linkrig.app.recording.RecordingOptions;
import org.linkrig.app.recording.RecordingReader;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.validation.ComparisonSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that calibrate and diagnose share. */
final class FitOptions {
  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  @Option(
      names = "--horizon",
      paramLabel = "S",
      description = "The dynamic check's horizon, as in compare (default: 1).")
  private double horizonSeconds = ComparisonSettings.DEFAULT.horizonSeconds();

  @Mixin private RecordingOptions reading;

  ComparisonSettings settings() {
    if (!(horizonSeconds > 0)) {
      throw new BadInputException(
          "--horizon must be a positive number of seconds, not " + horizonSeconds);
    }
    return new ComparisonSettings(horizonSeconds);
  }

  RecordingReader open(Path recording, Mechanism mechanism, PrintWriter err) {
    return RecordingReader.open(
        recording, mechanism, reading.settings(), note -> err.println("linkrig: " + note));
  }
}
