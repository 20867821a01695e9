package org.linkrig.validation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.linkrig.mechanics.Coordinate;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.Point;
import org.linkrig.mechanics.Sensor;
import org.linkrig.validation.design.DesignCheck;

/**
 * What the samples' columns mean to a mechanism.
 *
 * @param inputs the inputs that are measured, in the mechanism's order
 * @param outputs the other coordinates that are
 * @param assumed the channels whose resolution the file does not give
 */
record Instruments(
    Mechanism mechanism,
    List<String> columns,
    List<Channel> inputs,
    List<Channel> outputs,
    List<Channel> assumed) {

  /** A 12-bit sensor, the coarsest in common use. */
  private static final double ASSUMED_COUNTS_PER_TURN = 4096;

  /** No solver is asked to agree with a reading more closely than this share of the span. */
  private static final double FINEST_RESOLUTION = 1e-7;

  static Instruments of(Mechanism mechanism, List<String> columns) {
    var inputs = new ArrayList<Channel>();
    var outputs = new ArrayList<Channel>();
    for (Coordinate input : mechanism.inputs()) {
      channel(mechanism, input, columns).ifPresent(inputs::add);
    }
    for (Coordinate coordinate : mechanism.coordinates()) {
      if (!mechanism.inputs().contains(coordinate)) {
        channel(mechanism, coordinate, columns).ifPresent(outputs::add);
      }
    }
    var assumed = new ArrayList<>(inputs);
    assumed.addAll(outputs);
    assumed.removeIf(channel -> sensor(mechanism, channel.name()).isPresent());
    return new Instruments(mechanism, List.copyOf(columns), inputs, outputs, assumed);
  }

  /** The inputs, then the outputs. */
  List<Channel> all() {
    var all = new ArrayList<>(inputs);
    all.addAll(outputs);
    return all;
  }

  List<DesignCheck.Gauge> gauges() {
    return all().stream()
        .map(c -> new DesignCheck.Gauge(c.name(), c.column(), c.resolution(), c.noise()))
        .toList();
  }

  List<String> missingInputs() {
    return missing(mechanism.inputs().stream().map(Coordinate::name).toList());
  }

  List<String> missingSignals() {
    return missing(mechanism.signalNames());
  }

  /** The coordinates that have a sensor in the file, are no input, and are not in the samples. */
  List<String> missingOutputs() {
    return missing(
        mechanism.coordinates().stream()
            .filter(coordinate -> !mechanism.inputs().contains(coordinate))
            .map(Coordinate::name)
            .filter(name -> sensor(mechanism, name).isPresent())
            .toList());
  }

  static Optional<Sensor> sensor(Mechanism mechanism, String name) {
    return mechanism.sensors().stream().filter(sensor -> sensor.name().equals(name)).findFirst();
  }

  private List<String> missing(List<String> names) {
    return names.stream().filter(name -> !columns.contains(name)).toList();
  }

  private static Optional<Channel> channel(
      Mechanism mechanism, Coordinate coordinate, List<String> columns) {
    int column = columns.indexOf(coordinate.name());
    if (column < 0) {
      return Optional.empty();
    }
    double scale = Math.abs(coordinate.scale());
    double radian = scale / mechanism.units().radians();
    DoubleSummaryStatistics lengths = lengths(mechanism);
    double span = coordinate.isAngle() ? radian : scale * lengths.getMax();
    Optional<Sensor> sensor = sensor(mechanism, coordinate.name());
    double resolution =
        sensor.map(Sensor::resolution).orElse(2 * Math.PI * span / ASSUMED_COUNTS_PER_TURN);
    return Optional.of(
        new Channel(
            coordinate.name(),
            coordinate.unit(),
            column,
            mechanism.indexOf(coordinate.name()),
            coordinate.isAngle() ? 2 * Math.PI * radian : 0,
            span,
            coordinate.isAngle() ? radian : scale * lengths.getMin(),
            Math.max(resolution, FINEST_RESOLUTION * span),
            sensor.map(Sensor::noise).orElse(0.0),
            sensor.map(Sensor::limit).orElse(OptionalDouble.empty())));
  }

  /** The links' lengths, or 0.1 m for a machine of bare sliders. */
  private static DoubleSummaryStatistics lengths(Mechanism mechanism) {
    DoubleSummaryStatistics lengths =
        mechanism.links().stream()
            .mapToDouble(link -> diameter(link.points().values()))
            .filter(length -> length > 0)
            .summaryStatistics();
    if (lengths.getCount() == 0) {
      lengths.accept(0.1 / mechanism.units().metres());
    }
    return lengths;
  }

  private static double diameter(Collection<Point> points) {
    return points.stream()
        .flatMapToDouble(from -> points.stream().mapToDouble(from::distanceTo))
        .max()
        .orElse(0);
  }
}
