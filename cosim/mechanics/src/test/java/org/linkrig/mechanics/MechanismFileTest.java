package org.linkrig.mechanics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MechanismFileTest {
  private static final String PRESS = Fixtures.machine("stephenson-press").text();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      format: 1 | format: 2 | 2 | format 2 is newer
      length: mm | length: ft | 4 | unknown unit 'ft'
      mass: 1.2 | mas: 1.2 | 18 | unknown key 'mas'; did you mean 'mass'?
      mass: 1.2 | mass: -1.2 | 18 | links.crank.mass: must not be negative
      mass: 1.2 | mass: 1.2, mass: 2 | 18 | 'mass' is repeated
      mass: 1.2 | mass: 1.2 kg | 18 | did not expect 'kg'
      mass: 1.2 | mass: .nan | 18 | cannot read '.nan'
      a: 41 | r: 41 | 10 | 'r' is repeated; it first stands on line 6
      a: 41 | a: b | 10 | unknown or later parameter 'b'
      a: 41 | a: 41,5 | 10 | write decimals with a point
      a: 41 | a: sqrt(-1) | 10 | not a finite number
      a: 41 | a: | 10 | the value is missing
      sensors: | sensor: | 37 | did you mean 'sensors'?
      A: [r, 0] | A: [r, 0, 0] | 18 | expected two values
      A: [r, 0] | A: [r, 0 | 18 | not valid YAML
      value: -40 | value: -400 | 31 | cannot assemble at phi = 90 deg: the loop through triangle, left_rod, right_rod
      inputs: [phi] | inputs: [phi, s] | 29 | has 1 degree of freedom, but 2 inputs are named
      inputs: [phi] | inputs: [] | 29 | one coordinate for each degree of freedom
      inputs: [phi] | inputs: [s] | 31 | unknown input 'phi'
      C2: [b, 0] | C3: [b, 0] | 29 | 3 degrees of freedom, but 1 input is named; name one for each, or check these points
      angle: crank, | angle: crunk, | 26 | unknown link 'crunk'
      type: motor | type: moter | 35 | did you mean 'motor'?
      free_speed: 380 | free_speed: 0 | 35 | must not be zero
      resolution: 0.036 | resolution: 0 | 38 | must be positive
      psi: {resolution | psy: {resolution | 39 | did you mean 'psi'?
      """)
  void faultIsRefusedWithItsLineAndCause(String right, String wrong, int line, String cause) {
    assertThat(PRESS).contains(right);
    assertThatThrownBy(() -> Mechanism.parse(PRESS.replace(right, wrong), "press.yaml"))
        .isInstanceOf(MechanismException.class)
        .hasMessageStartingWith("press.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "-2 ^ 2, -4",
    "2 ^ 3 ^ 2, 512",
    "2 ^ -1, 0.5",
    "1 - 2 - 3, -4",
    "12 / 2 / 3, 2",
    "2 * (3 + 4), 14",
    "sin(30), 0.5",
    "acos(0.5), 60",
    "2 * e, -80",
    "2e1, 20",
    ".5, 0.5",
    "010, 10"
  })
  void expressionsFollowTheRulesOfArithmetic(String expression, double value) {
    Mechanism machine =
        Mechanism.parse(PRESS.replace("  a: 41", "  probe: " + expression + "\n  a: 41"), "press");
    assertThat(machine.parameters().get(4).value()).isCloseTo(value, within(1e-12));
  }

  @Test
  void limitsRefuseAtOnce() {
    assertThatThrownBy(
            () -> Mechanism.parse(PRESS.replace("a: 41", "a: " + "(".repeat(50_000)), "deep"))
        .hasMessageContaining("limit of 64");
    assertThatThrownBy(() -> Mechanism.parse("[".repeat(50_000), "deep"))
        .isInstanceOf(MechanismException.class);
    assertThatThrownBy(
            () -> Mechanism.parse("a: &a [1]\nb: [" + "*a, ".repeat(500) + "]", "aliases"))
        .hasMessageContaining("aliases");
    String links =
        IntStream.range(0, 300)
            .mapToObj(i -> "  L" + i + ": {points: {O: [0, 0]}}\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> Mechanism.parse(PRESS.replace("links:\n", "links:\n" + links), "many"))
        .hasMessageContaining("limit of 200");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void fileIsReadAsEditorsSaveIt(String encoding, boolean marked, @TempDir Path folder)
      throws IOException {
    String text =
        (marked ? "\uFEFF" : "")
            + PRESS
                .replace("Stephenson II", "Kütük")
                .replace("\n", "\r\n")
                .replace("name: ", "name:\u00A0");
    Path file = Files.writeString(folder.resolve("press.yaml"), text, Charset.forName(encoding));
    assertThat(Mechanism.read(file).name()).isEqualTo("Kütük press");
  }

  @Test
  void variantsTextChangesOnlyItsValues() {
    String text = "# 🛠\n" + PRESS.replace("a: 41", "a: 41 # measured");
    Mechanism variant =
        Mechanism.parse(text, "press").with(Map.of("r", 60.5)).with(Map.of("a", 40.25));
    assertThat(variant.text())
        .isEqualTo(text.replace("value: 60,", "value: 60.5,").replace("a: 41", "a: 40.25"));
    assertThat(variant.parameters().get(5).value()).isEqualTo(40.25 / Math.sqrt(3));
  }

  @Test
  void linkAnglesStartInTheFirstTurnUnlessAnInputSaysOtherwise() {
    String text =
        Fixtures.machine("double-pendulum")
            .text()
            .replace("[theta1, theta2]", "[elbow, theta1]")
            .replace("theta2: 3.5", "elbow: 20")
            .replace("theta1: 2.6", "theta1: -10");
    Pose pose = Mechanism.parse(text, "pendulum").start();
    assertThat(new double[] {pose.value(0), pose.value(1), pose.value(2)})
        .containsExactly(new double[] {-10, -30, 20}, within(1e-12));
  }

  @Property(seed = "8", tries = 600)
  void damagedFileIsReadOrRefusedButNeverCrashes(@ForAll long seed) {
    var random = new Random(seed);
    var text = new StringBuilder(PRESS);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      String symbols = "{}[]:,-&*!|>#\"' \n\t0019eABOr^/(\0";
      text.replace(
          at,
          at + random.nextInt(4),
          random.nextBoolean() ? "" : "" + symbols.charAt(random.nextInt(symbols.length())));
    }
    try {
      assertThat(Mechanism.parse(text.toString(), "damaged").start().value(0)).isFinite();
    } catch (MechanismException e) {
      assertThat(e).hasMessageMatching("(?s)damaged:\\d+: .+");
    }
  }
}
