package org.linkrig.validation.fit;

import java.util.ArrayList;
import java.util.List;
import org.linkrig.validation.Check;

/** Measured less predicted, in standard deviations of the sensors, with the derivatives. */
final class Residuals {
  /** What a reading costs that the model cannot reach: more than any residual does. */
  private static final double UNREACHED_COST = 40;

  private static final double MOST_CORRELATION = 0.95;

  /**
   * {@code gradient} is empty where none was asked for. Rows of one {@code block} lie close in
   * time.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Row(double value, double[] gradient, int sample, int block) {}

  /** The rows of one channel under one check, which share one unknown level of misfit. */
  static final class Group {
    final Channel channel;
    final Check check;
    final List<Row> rows = new ArrayList<>();

    /** The rows that there would be had no fault hidden some, so that models stay comparable. */
    private double expected;

    private double freedom;
    private double squares;
    private double neighbours;
    private int unreached;

    private Group(Channel channel, Check check) {
      this.channel = channel;
      this.check = check;
    }

    /** A row counts for less than 1 where a horizon's starting state was fitted to it. */
    void add(Row row, double share) {
      neighbours += rows.isEmpty() ? 0 : row.value() * rows.get(rows.size() - 1).value();
      squares += row.value() * row.value();
      freedom += share;
      expected++;
      rows.add(row);
    }

    void hide() {
      expected++;
    }

    void miss() {
      unreached++;
    }

    /** 1 where nothing but the sensors' noise is left. */
    double meanSquare() {
      return freedom > 0 ? squares / freedom : 0;
    }

    /** How many rows say no more than one independent row would. */
    double redundancy() {
      double correlation = Math.max(0, Math.min(MOST_CORRELATION, neighbours / (squares + 1e-300)));
      return (1 + correlation) / (1 - correlation);
    }

    /** Twice the negative log-likelihood, with a variance that is fitted but at least the noise. */
    double cost() {
      double level = meanSquare();
      double hidden = rows.size() * 4 < expected ? UNREACHED_COST : 0;
      return expected * (hidden + (level > 1 ? 1 + Math.log(level) : level))
          + UNREACHED_COST * unreached;
    }

    /** The derivative of the cost by the sum of squares. */
    double weight() {
      return freedom > 0 ? expected / freedom / Math.max(1, meanSquare()) : 0;
    }

    /** The mean square, or infinity if more than a few readings were out of reach. */
    double level() {
      return unreached > 0.02 * expected ? Double.POSITIVE_INFINITY : meanSquare();
    }
  }

  final List<Group> groups = new ArrayList<>();

  Group open(Channel channel, Check check) {
    var group = new Group(channel, check);
    groups.add(group);
    return group;
  }

  int rowCount() {
    return groups.stream().mapToInt(group -> group.rows.size()).sum();
  }

  double worstLevel() {
    return groups.stream().mapToDouble(Group::level).max().orElse(0);
  }
}
