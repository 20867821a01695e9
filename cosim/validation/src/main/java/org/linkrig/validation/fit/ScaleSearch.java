package org.linkrig.validation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.linkrig.validation.fit.Trial.Derivatives;

/** Finds the rough factor of a sensor that runs backwards, is in another unit, or is geared. */
final class ScaleSearch {
  private static final double[] MISTAKES = {
    2, 4, 10, 25.4, 100, 1000, 2 * Math.PI, 180 / Math.PI, 360
  };
  private static final double GRID_RATIO = 1.025;
  private static final int GRID_STEPS = 85;
  private static final int PROBES = 48;

  /** An output that has covered its range so many times has seen about two cycles. */
  private static final double RANGES_PROBED = 4;

  /** A factor must leave less than this share of the outputs' variance. */
  private static final double MOST_UNEXPLAINED = 0.1;

  private final Model healthy;
  private final Readings readings;
  private final int channel;

  private ScaleSearch(Model healthy, Readings readings, int channel) {
    this.healthy = healthy;
    this.readings = readings;
    this.channel = channel;
  }

  static List<Fault.Scale> candidates(Model healthy, Sampling sampling, int channel) {
    Readings readings = sampling.readings();
    var search = new ScaleSearch(healthy, readings, channel);
    if (readings.outputs == 0 || readings.channels.get(channel).coordinate() < 0) {
      return search.byDynamics(sampling);
    }
    return channel < readings.inputs ? search.byScanning() : search.byRegression();
  }

  /** The usual mistakes, with these other factors, each way round and about each likely zero. */
  private List<Fault.Scale> scales(DoubleStream others) {
    double count = readings.channels.get(channel).resolution();
    DoubleStream usual =
        DoubleStream.concat(Arrays.stream(MISTAKES), DoubleStream.of(count > 0 ? count : 1));
    double first = readings.firstReading(channel);
    var scales = new ArrayList<Fault.Scale>();
    DoubleStream.concat(usual, others)
        .flatMap(k -> DoubleStream.of(k, -k, 1 / k, -1 / k))
        .filter(k -> k != 1)
        .distinct()
        .forEach(
            k -> {
              scales.add(new Fault.Scale(channel, k, first, k * first));
              if (channel < readings.inputs) {
                scales.add(new Fault.Scale(channel, k, first, first));
                scales.add(
                    new Fault.Scale(channel, k, first, healthy.assembly().inputs()[channel]));
              }
            });
    return scales;
  }

  private List<Fault.Scale> byDynamics(Sampling sampling) {
    record Scored(Fault.Scale scale, double cost) {}
    List<int[]> all = sampling.horizons();
    List<int[]> few = IntStream.of(Sampling.spread(0, all.size(), 2)).mapToObj(all::get).toList();
    var glimpse = new Sampling(readings, new int[0], few);
    double span = readings.channels.get(channel).span();
    double reach = few.stream().mapToDouble(this::range).max().orElse(0);
    return scales(DoubleStream.of(1)).stream()
        // A horizon is about half a turn of the fastest input; hundreds would take long to follow.
        .filter(scale -> Math.abs(scale.coarse()) * reach < 30 * span || channel >= readings.inputs)
        .flatMap(
            scale -> {
              Model model = healthy.with(scale, readings);
              return new Problem(model, glimpse)
                      .evaluate(new double[model.unknowns().size()], Derivatives.NONE)
                      .map(fit -> new Scored(scale, fit.cost()))
                      .stream();
            })
        .sorted(Comparator.comparingDouble(Scored::cost))
        .limit(few.isEmpty() ? 0 : 2)
        .map(Scored::scale)
        .toList();
  }

  private double range(int[] samples) {
    var seen =
        IntStream.of(samples)
            .mapToDouble(s -> readings.of(channel)[s])
            .filter(Double::isFinite)
            .summaryStatistics();
    return Math.max(0, seen.getMax() - seen.getMin());
  }

  private List<Fault.Scale> byRegression() {
    int[] samples = probes();
    double[] read = IntStream.of(samples).mapToDouble(s -> readings.of(channel)[s]).toArray();
    double[] predicted = new double[samples.length];
    var follower = new Follower(healthy.assembly().copy(), readings);
    for (int i = 0; i < samples.length; i++) {
      if (!follower.moveTo(inputsAt(samples[i]))) {
        return List.of();
      }
      predicted[i] = follower.pose.value(readings.channels.get(channel).coordinate());
    }
    double anchor = Statistics.mean(read);
    double truth = Statistics.mean(predicted);
    Arrays.setAll(read, i -> read[i] - anchor);
    Arrays.setAll(predicted, i -> predicted[i] - truth);
    double product = Statistics.dot(read, predicted);
    double factor = product / Statistics.dot(read, read);
    boolean fits = factor * product > (1 - MOST_UNEXPLAINED) * Statistics.dot(predicted, predicted);
    return fits ? List.of(new Fault.Scale(channel, factor, anchor, truth)) : List.of();
  }

  private List<Fault.Scale> byScanning() {
    int[] samples = probes();
    double[] deviations = new double[readings.outputs];
    for (int o = 0; o < deviations.length; o++) {
      double[] values = readings.of(readings.inputs + o);
      deviations[o] =
          Statistics.deviation(IntStream.of(samples).mapToDouble(s -> values[s]).toArray())
              + readings.channels.get(readings.inputs + o).noise();
    }
    List<Fault.Scale> best = List.of();
    double least = MOST_UNEXPLAINED * samples.length * readings.outputs;
    var grid = IntStream.range(0, GRID_STEPS).mapToDouble(step -> Math.pow(GRID_RATIO, step));
    for (Fault.Scale scale : scales(grid)) {
      var follower = new Follower(healthy.assembly().copy(), readings);
      double misfit = 0;
      for (int i = 0; i < samples.length && misfit < least; i++) {
        double[] inputs = inputsAt(samples[i]);
        inputs[channel] = scale.truth() + scale.coarse() * (inputs[channel] - scale.anchor());
        misfit +=
            follower.moveTo(inputs) ? misfit(follower, samples[i], deviations) : readings.outputs;
      }
      if (misfit < least) {
        least = misfit;
        best = List.of(scale);
      }
    }
    return best;
  }

  private double misfit(Follower follower, int sample, double[] deviations) {
    double sum = 0;
    for (int o = 0; o < deviations.length; o++) {
      Channel output = readings.channels.get(readings.inputs + o);
      double error =
          readings.of(readings.inputs + o)[sample] - follower.pose.value(output.coordinate());
      sum += Math.pow(output.lessWholeTurns(error) / deviations[o], 2);
    }
    return sum;
  }

  private double[] inputsAt(int sample) {
    return IntStream.range(0, readings.inputs).mapToDouble(i -> readings.of(i)[sample]).toArray();
  }

  /** Whole samples from the first cycles, which an output shows whatever its input reads. */
  private int[] probes() {
    int end = readings.size();
    for (int c = readings.inputs; c < readings.inputs + readings.outputs; c++) {
      double[] values = readings.of(c);
      double range = Statistics.quantile(values, 0.99) - Statistics.quantile(values, 0.01);
      double[] travel = Sampling.travel(values, range / 20);
      boolean moves = range > 50 * readings.channels.get(c).noise();
      while (moves && end > PROBES && travel[end - 1] > RANGES_PROBED * range) {
        end--;
      }
    }
    return IntStream.of(Sampling.spread(0, end, PROBES))
        .filter(
            s ->
                IntStream.range(0, readings.inputs + readings.outputs)
                    .noneMatch(c -> Double.isNaN(readings.of(c)[s])))
        .toArray();
  }
}
