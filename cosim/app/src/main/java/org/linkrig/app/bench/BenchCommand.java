package org.linkrig.app.bench;

import org.linkrig.app.compare.CompareBenchmark;
import org.linkrig.app.fit.DiagnosisBenchmark;
import org.linkrig.app.soak.AlarmBenchmark;
import org.linkrig.app.soak.ChainBenchmark;
import org.linkrig.app.soak.LengthBenchmark;
import org.linkrig.app.soak.SoakCommand;
import org.linkrig.app.virtual.SamplingBenchmark;
import picocli.CommandLine.Command;

/** The benchmarks. */
@Command(
    name = "bench",
    description = "Time the solver and the chain on this computer.",
    subcommands = {
      SimulateBenchmark.class,
      CompareBenchmark.class,
      DiagnosisBenchmark.class,
      SamplingBenchmark.class,
      ChainBenchmark.class,
      AlarmBenchmark.class,
      LengthBenchmark.class,
      SoakCommand.class
    },
    footer = {"", "Example:", "  linkrig bench simulate press --until 10 --tolerance 1e-6 --json"})
public final class BenchCommand {}
