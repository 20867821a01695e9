package org.linkrig.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.linkrig.validation.Recordings.figures;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.linkrig.mechanics.Mechanism;

/** The figures against closed forms, on a crank whose pin is at x = 100 cos(phi). */
class FiguresTest {
  private static final Mechanism CRANK =
      Mechanism.parse(
          """
          format: 1
          name: Crank
          units: {length: mm, angle: deg}
          ground: {O: [0, 0]}
          links:
            crank: {points: {O: [0, 0], A: [100, 0]}, mass: 2, com: [50, 0], inertia: 0.01}
          coordinates: {phi: {angle: crank}, x: {x: A, offset: 1000}}
          inputs: [phi]
          drives: {phi: {rate: 360}}
          start: {at: {phi: 0}}
          sensors: {phi: {resolution: 0.001}, x: {resolution: 0.001}}
          """,
          "crank");

  private static Result run(DoubleUnaryOperator phiOfTime, DoubleUnaryOperator xOfTime) {
    var recording = Recording.builder(List.of("phi", "x"));
    for (int i = 0; i < 2160; i++) {
      double t = (i + 0.5) / 720;
      recording.add(t, new double[] {phiOfTime.applyAsDouble(t), 1000 + xOfTime.applyAsDouble(t)});
    }
    return Recordings.compare(CRANK, recording.build());
  }

  private static double cos(double degrees) {
    return Math.cos(Math.toRadians(degrees));
  }

  @Test
  void aLargerAmplitudeIsAnErrorOfMagnitudeAlone() {
    Result result = run(t -> 360 * t, t -> 102 * cos(360 * t));
    ChannelFigures x = figures(result, "x", Check.KINEMATIC);
    assertThat(x.bias()).isCloseTo(0, within(1e-9));
    assertThat(x.rms()).isCloseTo(Math.sqrt(2), within(1e-9));
    assertThat(x.max()).isCloseTo(2, within(1e-4));
    assertThat(x.normalisedRms()).isCloseTo(Math.sqrt(2) / 204, within(1e-6));
    assertThat(x.magnitudeError()).isCloseTo(100.0 / 102 - 1, within(1e-9));
    assertThat(x.phaseError()).isCloseTo(0, within(1e-7));
    assertThat(figures(result, "x.rate", Check.DYNAMIC).rms())
        .isCloseTo(Math.sqrt(2) * 2 * Math.PI, withinPercentage(1));
    assertThat(figures(result, "x.accel", Check.DYNAMIC).rms())
        .isCloseTo(Math.sqrt(2) * 4 * Math.PI * Math.PI, withinPercentage(2));
  }

  @Test
  void aLagIsAnErrorOfPhaseAlone() {
    ChannelFigures x =
        figures(run(t -> 360 * t, t -> 100 * cos(360 * t - 9)), "x", Check.KINEMATIC);
    assertThat(x.magnitudeError()).isCloseTo(0, within(1e-9));
    assertThat(x.phaseError()).isCloseTo(9.0 / 180, within(1e-9));
  }

  @Test
  void thePeakIsPlacedInTimeAndWithinATurn() {
    Result result =
        run(
            t -> 360 * t,
            t -> 100 * cos(360 * t) - (Math.abs(t - 1.25) < 0.1 ? 1 - Math.abs(t - 1.2507) : 0));
    ChannelFigures x = figures(result, "x", Check.KINEMATIC);
    assertThat(x.timeOfMax()).isCloseTo(1.2507, within(1e-4));
    assertThat(x.inputAtMax()).isCloseTo(90.25, within(1e-6));
    assertThat(x.outside()).isEqualTo(144);
    assertThat(x.bias()).isCloseTo(-0.95 * 0.2 / 3, withinPercentage(0.1));
  }

  @Test
  void backlashShowsByDirection() {
    DoubleUnaryOperator phi = t -> 90 - 60 * cos(360 * t);
    Result result = run(phi, t -> 100 * cos(phi.applyAsDouble(t)) + (t % 1 < 0.5 ? 0.3 : -0.3));
    List<ChannelFigures.Bin> bins = figures(result, "x", Check.KINEMATIC).byInput();
    assertThat(bins).hasSize(24).allMatch(bin -> bin.from() >= 30 - 1e-9 && bin.to() <= 150 + 1e-9);
    assertThat(bins)
        .allSatisfy(
            bin -> assertThat(bin.bias()).isCloseTo(bin.rising() ? 0.3 : -0.3, within(0.03)));
  }

  @Test
  void theImpliedLoadsOfASteadyCrankAreGravityAndItsCentrifugalForce() {
    List<LoadFigures> loads = run(t -> 360 * t, t -> 100 * cos(360 * t)).loads();
    assertThat(loads).extracting(LoadFigures::name).containsExactly("phi.effort", "O.force");
    double torque = 2 * 9.81 * 0.05;
    assertThat(Math.abs(loads.get(0).peak())).isCloseTo(torque, withinPercentage(0.1));
    assertThat(loads.get(0).rms()).isCloseTo(torque / Math.sqrt(2), withinPercentage(0.5));
    assertThat(loads.get(1).peak())
        .isCloseTo(2 * 9.81 + 2 * 0.05 * 4 * Math.PI * Math.PI, withinPercentage(0.1));
    assertThat(loads.get(1).inputAtPeak()).isCloseTo(270, within(3.0));
  }

  @Test
  void theImpliedTorqueFollowsTheMeasuredMotionAndNotTheModels() {
    // Speeding up by 20 deg/s2 takes J alpha on top of gravity.
    DoubleUnaryOperator phi = t -> 330 * t + 10 * t * t;
    double gravity =
        IntStream.range(0, 3000)
            .mapToDouble(i -> 2 * 9.81 * 0.05 * cos(phi.applyAsDouble((i + 0.5) / 1000)))
            .average()
            .orElseThrow();
    LoadFigures effort = run(phi, t -> 100 * cos(phi.applyAsDouble(t))).loads().get(0);
    assertThat(effort.mean() - gravity).isCloseTo(0.015 * Math.toRadians(20), withinPercentage(10));
  }
}
