package org.linkrig.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.List;
import org.linkrig.app.cli.BadInputException;
import org.linkrig.app.cli.ExitStatus;
import org.linkrig.mechanics.MechanismException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The linkrig command. */
@Command(name = "linkrig", mixinStandardHelpOptions = true, scope = CommandLine.ScopeType.INHERIT)
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "serve.DemoCommand",
          "serve.ServeCommand",
          "store.RunsCommand",
          "store.ExportCommand",
          "influx.RebuildCommand",
          "security.CredentialsCommand",
          "control.RigCommand",
          "compare.CompareCommand",
          "fit.CalibrateCommand",
          "fit.DiagnoseCommand",
          "report.ReportCommand",
          "analyze.AnalyzeCommand",
          "simulate.SimulateCommand",
          "synthesize.SynthesizeCommand",
          "bench.BenchCommand");

  private Main() {}

  public static void main(String[] args) {
    var out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  /** Runs one command and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    var line = new CommandLine(new Main());
    for (String name : COMMANDS) {
      try {
        line.addSubcommand(Class.forName("org.linkrig.app." + name));
      } catch (ClassNotFoundException e) {
        // Not every command is built yet.
      }
    }
    line.setOut(out).setErr(err).setExpandAtFiles(false);
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> {
          err.println("linkrig: " + e.getMessage());
          if (System.getenv("LINKRIG_DEBUG") != null) {
            e.printStackTrace(err);
          }
          return e instanceof BadInputException || e instanceof MechanismException
              ? ExitStatus.BAD_INPUT
              : ExitStatus.FAILURE;
        });
    int status = line.execute(args);
    out.flush();
    return status;
  }
}
