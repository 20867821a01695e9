package org.linkrig.app.synthesize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.linkrig.app.cli.TableWriter;
import org.linkrig.app.plot.Drawing;
import org.linkrig.app.plot.Figure;
import org.linkrig.app.plot.Plot;
import org.linkrig.mechanics.Coordinate;
import org.linkrig.mechanics.Design;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.Pose;
import org.linkrig.mechanics.Sweep;

/** A machine's drawing and, if it has one input, its motion against what the design asks. */
final class MachinePlots {
  private static final int POINTS = 360;

  private final Design design;
  private final Sweep sweep;
  private final Coordinate input;
  private final double[] at;

  private MachinePlots(Mechanism mechanism) {
    design = mechanism.design().orElseThrow();
    sweep = Sweep.of(mechanism.start());
    input = mechanism.inputs().get(0);
    Sweep.Window all = sweep.window();
    at =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(i -> all.from() + (all.to() - all.from()) * i / POINTS)
            .toArray();
  }

  static List<Figure> of(Mechanism mechanism) {
    var figures = new ArrayList<Figure>(List.of(Drawing.of(mechanism)));
    if (mechanism.inputs().size() == 1 && mechanism.inputs().get(0).isAngle()) {
      var plots = new MachinePlots(mechanism);
      figures.add(plots.output(mechanism));
      plots.design.straight().ifPresent(line -> figures.add(plots.straightness(mechanism, line)));
    }
    return figures;
  }

  private Plot output(Mechanism mechanism) {
    int index = mechanism.indexOf(design.output());
    String label = TableWriter.column(design.output(), mechanism.coordinates().get(index).unit());
    Plot plot = plot("Output", label, pose -> pose.value(index));
    design.dwell().ifPresent(dwell -> mark(plot, "dwell", dwell.window()));
    design
        .law()
        .filter(law -> !law.againstTime())
        .ifPresent(law -> plot.line("designed", at, designed(law)));
    return plot;
  }

  private double[] designed(Design.Law law) {
    return Arrays.stream(at)
        .map(angle -> law.argument(angle - law.origin().orElse(0)))
        .map(argument -> Double.isNaN(argument) ? argument : law.curve().value(argument))
        .toArray();
  }

  private Plot straightness(Mechanism mechanism, Design.Straight line) {
    String label = TableWriter.column("across the line", mechanism.units().length());
    Plot plot = plot("Straightness", label, line::offset);
    line.window().ifPresent(window -> mark(plot, "straight", window));
    return plot;
  }

  private Plot plot(String title, String label, ToDoubleFunction<Pose> quantity) {
    double[] values = Arrays.stream(at).map(x -> quantity.applyAsDouble(sweep.poseAt(x))).toArray();
    return new Plot(title, TableWriter.column(input.name(), input.unit()), label)
        .line("model", at, values);
  }

  private void mark(Plot plot, String name, Design.Window window) {
    double shift = input.turn() * Math.floor((window.from() - at[0]) / input.turn());
    plot.mark(name, window.from() - shift, Math.min(at[POINTS], window.to() - shift));
  }
}
