package org.linkrig.app.compare;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.linkrig.app.cli.BadInputException;
import org.linkrig.app.cli.Machines;
import org.linkrig.app.recording.RecordingOptions;
import org.linkrig.app.recording.RecordingReader;
import org.linkrig.app.report.JUnitXml;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.validation.Comparison;
import org.linkrig.validation.ComparisonListener;
import org.linkrig.validation.ComparisonSettings;
import org.linkrig.validation.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Judges a recording against a mechanism file. */
@Command(
    name = "compare",
    description = "Judge a recording against a mechanism's model.",
    footer = {
      "%nExit status: 0 pass, 1 deviation, 2 bad input, 3 inconclusive.",
      "%nExamples:",
      "  linkrig compare press fixtures/recordings/press-heavy-ram.csv",
      "  linkrig compare rig.yaml run.csv --horizon 0.5 --json",
      "  linkrig compare rig.yaml run.csv --table angles > by-angle.csv"
    })
public final class CompareCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "MECH",
      description = "A mechanism file, or a bundled machine's name.")
  private String machine;

  @Parameters(index = "1", paramLabel = "RECORDING", description = "A table of readings.")
  private Path recording;

  @Option(
      names = "--horizon",
      paramLabel = "S",
      description = "How long the dynamic check predicts before it starts again (default: 1).")
  private double horizonSeconds = 1;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Option(
      names = "--table",
      paramLabel = "samples|figures|angles",
      description =
          "Print CSV, with a row for each sample, for each compared curve, or for each 10 degrees"
              + " of the crank.")
  private @Nullable String table;

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also write the verdict as JUnit XML.")
  private @Nullable Path junit;

  @Mixin private RecordingOptions reading;

  @Override
  public Integer call() {
    checkOptions();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Mechanism mechanism = Machines.load(machine);
    Result result = compare(mechanism, out, err);

    if (json) {
      ResultJson.print(out, result);
    } else if (table == null) {
      new Summary(out, mechanism).print(result);
    } else {
      if (table.equals("figures")) {
        FigureTables.printFigures(out, mechanism, result);
      } else if (table.equals("angles")) {
        FigureTables.printByAngle(out, mechanism, result);
      }
      err.println("linkrig: " + result.verdict() + ": " + result.reason());
    }
    if (junit != null) {
      JUnitXml.write(junit, mechanism.name(), result);
    }
    return Summary.exitStatus(result.verdict());
  }

  private void checkOptions() {
    if (!(horizonSeconds > 0 && Double.isFinite(horizonSeconds))) {
      throw new BadInputException(
          "--horizon must be a positive number of seconds, not " + horizonSeconds);
    }
    if (table != null && !table.matches("samples|figures|angles")) {
      throw new BadInputException("--table is samples, figures or angles, not '" + table + "'");
    }
    if (table != null && json) {
      throw new BadInputException("give --json or --table, not both");
    }
    if (junit != null && (isSameFile(junit, recording.toString()) || isSameFile(junit, machine))) {
      throw new BadInputException("--junit would overwrite " + junit + ", which is to be read");
    }
  }

  private static boolean isSameFile(Path file, String other) {
    try {
      return Files.exists(file) && Files.isSameFile(file, Path.of(other));
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  private Result compare(Mechanism mechanism, PrintWriter out, PrintWriter err) {
    try (var in =
        RecordingReader.open(
            recording, mechanism, reading.settings(), note -> err.println("linkrig: " + note))) {
      SampleTable samples = "samples".equals(table) ? new SampleTable() : null;
      var comparison =
          new Comparison(
              mechanism,
              in.channels(),
              new ComparisonSettings(horizonSeconds),
              samples == null ? ComparisonListener.NONE : samples);
      if (samples != null) {
        samples.begin(out, comparison, in::unit);
      }
      while (in.next()) {
        comparison.add(in.time(), in.values());
      }
      Result result = comparison.finish();
      if (samples != null) {
        samples.end();
      }
      return result;
    }
  }
}
