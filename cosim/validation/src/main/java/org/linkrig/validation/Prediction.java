package org.linkrig.validation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.linkrig.mechanics.SimulationException;

/**
 * The model's motion at every sample of one horizon and of its lead-in. Its points count from the
 * lead-in's first row.
 */
final class Prediction {
  private static final int LEAST_NODES = 24;

  /** A node is set when a value or a rate has changed by this share of its range. */
  private static final double CHANGE = 0.2;

  final List<Channel> channels;
  final int firstRow;
  final double[] times;

  /** By channel and point. */
  final double[][] values;

  final double[][] rates;

  /** Reading less prediction, without whole turns; NaN where there is no reading. */
  final double[][] residuals;

  private int size;
  private Optional<String> failure = Optional.empty();

  /** Integrates from the fitted state up to the row before {@code end}, or as far as it can. */
  Prediction(DynamicModel model, List<Channel> channels, Backlog backlog, StartFit fit, int end) {
    this.channels = channels;
    firstRow = fit.rows()[0];
    times = Arrays.copyOfRange(backlog.time, firstRow, end);
    values = new double[channels.size()][times.length];
    rates = new double[channels.size()][times.length];
    residuals = new double[channels.size()][times.length];
    int[] coordinates = channels.stream().mapToInt(Channel::coordinate).toArray();
    try {
      model.run(
          fit.pose(),
          fit.state(),
          times,
          (point, motion) -> {
            for (int c = 0; c < coordinates.length; c++) {
              values[c][point] = motion.value(coordinates[c]);
              rates[c][point] = motion.rate(coordinates[c]);
            }
            size = point + 1;
          });
    } catch (SimulationException e) {
      failure = Optional.of(String.valueOf(e.getMessage()));
    }
    for (int c = 0; c < coordinates.length; c++) {
      findResiduals(c, backlog.readings[channels.get(c).column()]);
    }
  }

  /** How many points were reached. */
  int size() {
    return size;
  }

  /** Why the rest were not. */
  Optional<String> failure() {
    return failure;
  }

  double fastest(int channel) {
    double fastest = 0;
    for (int point = 0; point < size; point++) {
      fastest = Math.max(fastest, Math.abs(rates[channel][point]));
    }
    return fastest;
  }

  /** Points that outline the motion, about twenty to a swing, from the first to the last. */
  int[] nodes() {
    double[] valueSteps = new double[channels.size()];
    double[] rateSteps = new double[channels.size()];
    for (int c = 0; c < valueSteps.length; c++) {
      valueSteps[c] = Math.max(CHANGE * range(values[c]), channels.get(c).error());
      rateSteps[c] = CHANGE * range(rates[c]);
    }
    double longest = (times[size - 1] - times[0]) / LEAST_NODES;
    int[] nodes = new int[size];
    int count = 1;
    for (int point = 1; point < size; point++) {
      int node = nodes[count - 1];
      double elapsed = times[point] - times[node];
      boolean isDue = elapsed >= longest || point == size - 1;
      for (int c = 0; c < valueSteps.length && !isDue; c++) {
        double rateChange = Math.abs(rates[c][point] - rates[c][node]);
        isDue =
            Math.abs(values[c][point] - values[c][node]) > valueSteps[c]
                || (rateChange > rateSteps[c] && rateChange * elapsed > channels.get(c).error());
      }
      if (isDue) {
        nodes[count++] = point;
      }
    }
    return Arrays.copyOf(nodes, count);
  }

  private double range(double[] curve) {
    double least = curve[0];
    double greatest = curve[0];
    for (int point = 1; point < size; point++) {
      least = curve[point] < least ? curve[point] : least;
      greatest = curve[point] > greatest ? curve[point] : greatest;
    }
    return greatest - least;
  }

  /** Each residual takes the turn of the one before, so that a slip of many turns shows in full. */
  private void findResiduals(int c, double[] readings) {
    Channel channel = channels.get(c);
    double before = 0;
    for (int point = 0; point < size; point++) {
      double raw = readings[firstRow + point] - values[c][point];
      residuals[c][point] = raw;
      if (!Double.isNaN(raw)) {
        before = raw - channel.wholeTurns(raw - before);
        residuals[c][point] = before;
      }
    }
  }
}
