package org.linkrig.app.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.linkrig.app.cli.Machines;
import org.linkrig.app.testing.Cli;
import org.linkrig.app.testing.Project;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.validation.Recording;
import org.linkrig.validation.fit.Diagnosis;
import org.linkrig.validation.fit.Suspect;
import picocli.CommandLine;

class DiagnoseTest {
  private static final Mechanism PRESS = Machines.load("press");
  private static final Mechanism FOUR_BAR = Machines.load("four-bar");

  private static Suspect first(Mechanism machine, Recording recording) {
    Diagnosis diagnosis = Diagnosis.of(machine, recording);
    assertThat(diagnosis.outcome()).as(diagnosis.summary()).isEqualTo(Diagnosis.EXPLAINED);
    return diagnosis.suspects().get(0);
  }

  /** These recordings come from an independent solver. */
  @ParameterizedTest
  @CsvSource({
    "long-crank, r, 0.5, mm",
    "heavy-ram, ram_mass, 1, kg",
    "lost-counts, lost-counts:phi, -0.72, deg"
  })
  void namesTheCauseOfEachSampleRecording(String file, String cause, double size, String unit) {
    Cli run =
        Cli.run(
            "diagnose", "press", Project.fixture("recordings/press-" + file + ".csv"), "--json");
    JsonNode suspect = run.json().get("suspects").get(0);
    assertThat(run.status()).isZero();
    assertThat(suspect.get("cause").asText()).isEqualTo(cause);
    assertThat(suspect.get("size").asDouble()).isCloseTo(size, withinPercentage(1));
    assertThat(suspect.get("unit").asText()).isEqualTo(unit);
  }

  @Test
  void findsNothingInAHealthyRun() {
    Cli run =
        Cli.run("diagnose", "press", Project.fixture("recordings/press-healthy.csv"), "--json");
    assertThat(run.status()).isZero();
    assertThat(run.json().get("suspects")).isEmpty();
  }

  @Test
  void findsNothingInTheRealPendulum() {
    Cli run =
        Cli.run(
            "diagnose", "double-pendulum", Project.real("pendulum/double-pendulum.csv"), "--json");
    assertThat(run.json().get("outcome").asText()).isEqualTo("healthy");
  }

  @ParameterizedTest
  @CsvSource({
    "four-bar, parameter, coupler, 15",
    "four-bar, scale, phi, -2",
    "four-bar, scale, psi, -0.98254671",
    "four-bar, scale, phi, 2.6",
    "hybrid-press, delay, theta2, 0.03",
    "double-pendulum, lost-counts, theta2, 0.2",
    "double-pendulum, parameter, I2, 0.0004"
  })
  void sizesFaultsFarFromTheFile(String machine, String kind, String target, double size) {
    var defect = new Defect(kind, target, size);
    Suspect suspect = first(Machines.load(machine), Runs.of(Machines.load(machine), defect));
    assertThat(suspect.cause()).isEqualTo(defect.cause());
    assertThat(suspect.size()).isCloseTo(size, withinPercentage(1));
  }

  @Test
  void aMachineWithNoMassesIsJudgedByItsLoops() {
    String text =
        FOUR_BAR
            .text()
            .replaceAll(", mass: .*}", "}")
            .replaceAll("(?m)^(forces:|  - \\{type).*\n", "");
    Mechanism bare = Mechanism.parse(text, "bare");
    assertThat(bare.hasMasses()).isFalse();
    assertThat(first(bare, Runs.with(bare, "crank", -1)).cause()).isEqualTo("crank");
  }

  @Test
  void findsTheWrongAssembly() {
    Mechanism flipped =
        Mechanism.parse(FOUR_BAR.text().replace("B: [137, 71]", "B: [137, -71]"), "flipped");
    assertThat(first(FOUR_BAR, Runs.of(flipped, Defect.NONE)).cause()).isEqualTo("assembly");
  }

  @Test
  void countsRepeatedSmallLossesAndDatesTheFirst() {
    Recording run =
        Runs.misread(
            Runs.of(PRESS, Defect.NONE), "phi", (t, v) -> v - 0.216 * Math.floor(t / 0.2901));
    Suspect suspect = first(PRESS, run);
    assertThat(suspect.description()).contains("phi sensor lost", "in 10 jumps");
    assertThat(suspect.size()).isCloseTo(-2.16, within(0.08));
    assertThat(suspect.time()).isCloseTo(0.292, within(1e-9));
  }

  @Test
  void aFaultThatComesAboutMidRunIsNamedWithItsOnset() {
    Recording healthy = Runs.of(FOUR_BAR, Defect.NONE);
    Recording loose = Runs.of(FOUR_BAR, new Defect("backlash", "psi", 2));
    Recording run =
        Runs.misread(
            healthy, "psi", (t, v) -> t < 1 ? v : loose.value((int) Math.round(t * 500), 1));
    Suspect suspect = first(FOUR_BAR, run);
    assertThat(suspect.cause()).isEqualTo("backlash:psi");
    assertThat(suspect.time()).isCloseTo(1, within(0.01));
  }

  /** A taller triangle lowers the ram, and changes no angle: the same as a wrong zero. */
  @Test
  void causesThatCannotBeToldApartComeWithTheSensorThatWould() {
    Diagnosis diagnosis = Diagnosis.of(PRESS, Runs.with(PRESS, "a", 2));
    assertThat(diagnosis.suspects())
        .filteredOn(Suspect::tied)
        .extracting(Suspect::cause)
        .contains("a", "s_zero");
    assertThat(diagnosis.notes().get(0)).containsPattern("A sensor on the y of point [BCP]");
  }

  @Test
  void aDeviationWithNoCauseIsNotHealthy() {
    Recording run =
        Runs.misread(Runs.of(FOUR_BAR, Defect.NONE), "psi", (t, v) -> t == 1.5 ? v + 5 : v);
    Diagnosis diagnosis = Diagnosis.of(FOUR_BAR, run);
    assertThat(diagnosis.outcome()).isEqualTo(Diagnosis.UNEXPLAINED);
    assertThat(diagnosis.summary()).contains("at 1.5 s");
  }

  @Test
  void tooLittleDataIsNoCleanBill(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("short.csv"), "time [s],phi [deg]\n0,90\n0.002,90.72\n");
    Cli run = Cli.run("diagnose", "press", file, "--json");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.json().get("outcome").asText()).isEqualTo("inconclusive");
  }

  @Test
  void stopsWhenInterrupted() {
    Recording run = Runs.with(FOUR_BAR, "crank", 1);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Diagnosis.of(FOUR_BAR, run))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void aSliceOfTheBenchmarkMeetsItsTargets() {
    var out = new StringWriter();
    var line = new CommandLine(new DiagnosisBenchmark()).setOut(new PrintWriter(out, true));
    assertThat(line.execute("slider-crank", "--healthy=6")).isZero();
    assertThat(out.toString()).containsPattern("all +1[23]/13 +13/13 +1[123]/13 +[34]/4 +0/6");
  }

  @Test
  void theProgressBarOnlyAdvancesAndClearsItself() {
    var err = new StringWriter();
    try (var bar = new ProgressBar(new PrintWriter(err), "fit", true)) {
      bar.accept(0.5);
      bar.accept(0.2);
    }
    assertThat(err.toString()).contains(" 50%").doesNotContain("20%").endsWith(" \r");
  }
}
