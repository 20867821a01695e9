package org.linkrig.mechanics.synthesis;

import java.util.Map;
import org.linkrig.mechanics.Mechanism;

/** Writes a synthesized Stephenson press as a mechanism file. */
final class PressFile {
  private static final String ORIGIN = "the synthesized press";

  /** The bundled press, from which the assumed sizes are scaled. */
  private static final double BENCH_ROD_MM = 160;

  private static final double BENCH_STROKE_MM = 125;

  private final Press press;
  private final SliderDwell.Targets targets;
  private final double resolution;

  private PressFile(Press press, SliderDwell.Targets targets) {
    this.press = press;
    this.targets = targets;
    resolution = Text.preferred(0.005 * targets.stroke() / BENCH_STROKE_MM);
  }

  static Mechanism write(Press press, SliderDwell.Targets targets) {
    var file = new PressFile(press, targets);
    String machine = Assumed.withMotor(Mechanism.parse(file.machine(), ORIGIN)).text();
    Mechanism draft = Mechanism.parse(machine + file.design(Map.of()), ORIGIN);
    return Mechanism.parse(machine + file.design(Assumed.worstErrors(draft)), ORIGIN);
  }

  private String machine() {
    double scale = press.rod() / BENCH_ROD_MM;
    double mass = Math.pow(scale, 3);
    double inertia = Math.pow(scale, 5);
    double rate = 6 * targets.turnsPerMinute();
    double height = 41 * scale;
    double half = height / Math.sqrt(3);
    double top = press.crank() - height;
    double bottom = -height - press.depth(Math.PI / 2);
    // A press that only just turns must still turn when it is built to these tolerances.
    double room = press.rod() * (1 - press.transmissionCosine());
    double tolerance = Text.preferred(Math.min(10 * resolution, room / 200));
    return Text.of(
            """
        # A Stephenson II press, synthesized by linkrig for the design at the end of this file.
        %sformat: 1
        name: Stephenson II press, %s mm stroke
        units: {length: mm, angle: deg}
        parameters:
          r: {value: %s, tolerance: %s}
          l_left: {value: %s, tolerance: %4$s}
          l_right: {value: %5$s, tolerance: %4$s}
          e: {value: %s, tolerance: %4$s}
          a: %s # assumed: the triangle's height, which does not change the motion
          b: a / sqrt(3)
          phi_zero: {value: 0, tolerance: 0.05}
          s_zero: {value: 0, tolerance: %s}
          ram_mass: %s # assumed
          guide_drag: %s # assumed
          stall: 0 # assumed
          flywheel: 0 # assumed
        """,
            Assumed.NOTICE,
            targets.stroke(),
            Text.exact(press.crank()),
            tolerance,
            Text.exact(press.rod()),
            Text.exact(press.offset()),
            height,
            4 * resolution,
            Text.roundedUp(2.5 * mass),
            Text.roundedUp(8 * mass * BENCH_STROKE_MM / targets.stroke() * 360 / rate))
        + Text.of(
            """
            ground: {O: [0, 0]}
            links:
              crank: {points: {O: [0, 0], A: [r, 0]}, mass: %s, inertia: flywheel}
              triangle: {points: {A: [0, 0], B: [-b, -a], B2: [b, -a]}, mass: %s, com: [0, -2 * a / 3], inertia: %s}
              left_rod: {points: {B: [0, 0], C: [l_left, 0]}, mass: %s, com: [l_left / 2, 0], inertia: %s}
              right_rod: {points: {B2: [0, 0], C2: [l_right, 0]}, mass: %4$s, com: [l_right / 2, 0], inertia: %5$s}
              ram: {points: {P: [0, 0], C: [-b, 0], C2: [b, 0]}, mass: ram_mass}
            slides:
              guide: {link: ram, point: P, through: [e, 0], angle: 90}
            coordinates:
              phi: {angle: crank, offset: phi_zero}
              psi: {angle: left_rod}
              s: {y: P, scale: -1, offset: s_zero}
            inputs: [phi]
            """,
            1.2 * mass, 0.2 * mass, 4e-5 * inertia, 0.15 * mass, 3.2e-4 * inertia)
        + Text.of(
            """
            start:
              at: {phi: 90}
              rate: {phi: %s}
              near: {B: [%s, %s], B2: [%s, %3$s], P: [%s, %s]}
            forces:
              - {type: motor, coordinate: phi, stall: stall, free_speed: %s}
              - {type: friction, coordinate: s, viscous: guide_drag}
            sensors:
              phi: {resolution: 0.036}
              psi: {resolution: 0.022}
              s: {resolution: %s}
            """,
            rate, -half, top, half, press.offset(), bottom, Assumed.FREE_SPEED * rate, resolution);
  }

  private String design(Map<String, Double> errors) {
    double stroke = targets.stroke();
    var text = new StringBuilder("design:\n  output: s\n  working: rising # s counts downwards\n");
    text.append(
        Text.of(
            "  stroke: {value: %s, limit: %s}\n",
            Text.exact(stroke), Assumed.limit(errors, "stroke", 20 * resolution)));
    if (targets.timeRatio().isPresent()) {
      double ratio = targets.timeRatio().getAsDouble();
      // The dead centres' angles are found to a few tenths of a degree.
      double sensing = Math.pow(1 + ratio, 2) * 0.7 / 360;
      text.append(
          Text.of(
              "  time_ratio: {value: %s, limit: %s}\n",
              Text.exact(ratio), Assumed.limit(errors, "time_ratio", sensing)));
    }
    if (targets.dwell().isPresent()) {
      Bounds window = targets.dwell().get();
      text.append(
          Text.of(
              "  dwell: {from: %s, to: %s, limit: %s}\n",
              Text.exact(window.low()),
              Text.exact(window.high()),
              Assumed.limit(errors, "dwell_travel", 20 * resolution)));
    }
    return text.toString();
  }
}
