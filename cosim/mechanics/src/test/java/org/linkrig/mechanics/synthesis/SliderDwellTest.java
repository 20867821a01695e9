package org.linkrig.mechanics.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.linkrig.mechanics.synthesis.Samples.parameter;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.MechanismException;
import org.linkrig.mechanics.Sweep;

class SliderDwellTest {
  private static Mechanism press(double stroke, double ratio, double rod, double transmission) {
    return SliderDwell.synthesize(
        new SliderDwell.Targets(
            stroke,
            OptionalDouble.of(ratio),
            Optional.empty(),
            Bounds.exactly(rod),
            transmission,
            60));
  }

  private static Mechanism dwelling(Bounds window, Bounds rod, double transmission) {
    return SliderDwell.synthesize(
        new SliderDwell.Targets(
            125, OptionalDouble.empty(), Optional.of(window), rod, transmission, 60));
  }

  @Test
  void thePapersTargetsGiveThePapersPress() {
    Mechanism press = press(124.6816, 1.15701, 160, 1);

    assertThat(parameter(press, "r")).isCloseTo(60, within(0.01));
    assertThat(parameter(press, "e")).isCloseTo(-40, within(0.01));
  }

  @Test
  void anyPressIsFoundAgainFromItsOwnFigures() {
    var random = new Random(3);
    for (int trial = 0; trial < 25; trial++) {
      double l = Math.pow(10, 0.5 + 3 * random.nextDouble());
      double r = l * (0.03 + 0.7 * random.nextDouble());
      double e = trial == 0 ? 0 : (l - r) * 0.98 * (2 * random.nextDouble() - 1);
      double stroke = Math.sqrt((l + r) * (l + r) - e * e) - Math.sqrt((l - r) * (l - r) - e * e);
      double down = Math.PI + Math.asin(e / (l + r)) - Math.asin(e / (l - r));

      Mechanism press = press(stroke, down / (2 * Math.PI - down), l, 1);

      assertThat(parameter(press, "r")).isCloseTo(r, within(1e-7 * l));
      assertThat(parameter(press, "e")).isCloseTo(e, within(1e-7 * l));
      assertThat(Attainment.of(press)).allMatch(figure -> figure.limitUsed() < 1e-3);
    }
  }

  @Test
  void theDwellFitKeepsTheStrokeAndBeatsItsNeighbours() {
    Mechanism press = dwelling(new Bounds(250, 270), Bounds.exactly(160), 30);
    double e = parameter(press, "e");

    assertThat(Attainment.of(press).get(0).model()).isCloseTo(125, within(1e-6));
    assertThat(Sweep.of(press.start()).travel(press.indexOf("s")).orElseThrow().greatest().at())
        .isCloseTo(260, within(0.3));
    for (double other : new double[] {e - 1, e + 1}) {
      assertThat(Attainment.of(press.with(Map.of("e", other))).get(1).model())
          .isGreaterThan(Attainment.of(press).get(1).model());
    }
  }

  @Test
  void theDwellFitStopsAtItsBounds() {
    Mechanism press = dwelling(new Bounds(235, 265), new Bounds(150, 200), 55);

    assertThat(parameter(press, "l_left")).isEqualTo(200);
    assertThat(Math.toDegrees(Math.acos((parameter(press, "r") - parameter(press, "e")) / 200)))
        .isCloseTo(55, within(1e-4));
  }

  @Test
  void impossibleTargetsAreRefusedWithTheReason() {
    assertThatThrownBy(() -> press(100, 3, 200, 1)).hasMessageContaining("between 1/3 and 3");
    assertThatThrownBy(() -> press(100, 1, 40, 60)).hasMessageContaining("at least 100 mm");
    // The longest rod is H / (2 tan(θ / 2)), or 153.9 with θ = 36°; 1° of transmission costs 1 mm.
    assertThatThrownBy(() -> press(100, 1.5, 200, 1)).hasMessageContaining(" to 152.9");
    assertThatThrownBy(() -> press(100, 2, 70, 45))
        .hasMessageContaining("transmission angle of at most");
    assertThatThrownBy(() -> dwelling(new Bounds(170, 190), Bounds.exactly(160), 30))
        .isInstanceOf(MechanismException.class)
        .hasMessageContaining("only around a dead centre");
  }
}
