package org.linkrig.validation.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.linkrig.validation.fit.Trial.Derivatives;

/**
 * Levenberg–Marquardt within bounds. Hipparchus's has no bounds, and cannot reweight its rows or
 * step back from a machine that does not assemble.
 *
 * @param gainWorthAStep a step that gains less than this, plus {@code shareWorthAStep} of the cost
 *     that noise does not account for, is the last
 */
record Fitter(
    int mostSteps, double gainWorthAStep, double shareWorthAStep, Derivatives derivatives) {
  static final Fitter QUICK = new Fitter(20, 0.3, 2e-3, Derivatives.FORWARD);

  /** Keeps the fit from wandering along combinations that only rounding errors seem to show. */
  static final double LEAST_DAMPING = 1e-9;

  private static final int MOST_RETRIES = 7;
  private static final int FEWEST_SAMPLES = 100;

  /** Empty if the start is no machine. The result has its gradients. */
  Optional<Fit> minimise(Problem problem, double[] start) {
    List<Unknown> unknowns = problem.model().unknowns();
    double[] x =
        IntStream.range(0, start.length)
            .mapToDouble(k -> unknowns.get(k).clamp(start[k]))
            .toArray();
    return problem.evaluate(x, derivatives).map(this::descend);
  }

  /**
   * Fits ever more of each recording by loop closure. An error that grows with each turn of an
   * input has a false minimum for every whole turn, and only the first few turns lead to the true
   * one.
   */
  Optional<Fit> minimiseGrowing(Problem problem, double[] start) {
    double[] x = start;
    for (int part = 256; part > 1; part /= 4) {
      int divisor = part;
      List<Sampling> heads = problem.evidence().stream().map(s -> s.head(divisor)).toList();
      if (heads.stream().anyMatch(head -> head.samples().length >= FEWEST_SAMPLES)) {
        x = minimise(new Problem(problem.model(), heads, List.of()), x).map(Fit::x).orElse(x);
      }
    }
    return minimise(problem, x);
  }

  private Fit descend(Fit start) {
    Fit fit = start;
    double damping = LEAST_DAMPING;
    for (int step = 0; step < mostSteps; step++) {
      double worthwhile =
          gainWorthAStep + shareWorthAStep * Math.max(0, fit.cost() - fit.residuals().rowCount());
      var local = new Quadratic(fit);
      Optional<Fit> better = Optional.empty();
      for (int retry = 0; better.isEmpty(); retry++) {
        double[] x = local.minimum(damping);
        if (retry == MOST_RETRIES || !(local.gainAt(x) > worthwhile)) {
          return fit;
        }
        double cost = fit.cost();
        // Most first tries succeed, so their derivatives are not wasted.
        better =
            fit.problem()
                .evaluate(x, retry == 0 ? derivatives : Derivatives.NONE)
                .filter(trial -> trial.cost() < cost);
        if (retry > 0) {
          better = better.flatMap(trial -> trial.problem().evaluate(x, derivatives));
        }
        damping =
            better.isPresent()
                ? Math.max(LEAST_DAMPING, damping / 30)
                : Math.max(1e-5, 15 * damping);
      }
      fit = better.get();
    }
    return fit;
  }

  /** The cost near a fit, to second order. */
  private static final class Quadratic {
    private final double[] x;
    private final List<Unknown> unknowns;
    private final double[][] curvature;
    private final double[] slope;

    Quadratic(Fit fit) {
      x = fit.x();
      unknowns = fit.model().unknowns();
      curvature = fit.information();
      slope = new double[x.length];
      for (double[] pull : fit.pullByBlock()) {
        Statistics.addTo(slope, 1, pull);
      }
      for (int k = 0; k < x.length; k++) {
        double precision = Math.pow(unknowns.get(k).spread(), -2);
        curvature[k][k] += precision;
        slope[k] += precision * x[k];
      }
    }

    double gainAt(double[] other) {
      double[] step = other.clone();
      Statistics.addTo(step, -1, x);
      double gain = 0;
      for (int k = 0; k < x.length; k++) {
        gain -= step[k] * (2 * slope[k] + Statistics.dot(curvature[k], step));
      }
      return gain;
    }

    /** By active sets: walk to the first bound in the way, and let go of one that pulls inwards. */
    double[] minimum(double damping) {
      double[] at = x.clone();
      boolean[] isPinned = new boolean[x.length];
      for (int round = 0; round < 10 + 5 * x.length; round++) {
        int[] free = IntStream.range(0, x.length).filter(k -> !isPinned[k]).toArray();
        double[] move = newtonStep(at, free, damping);
        double share = 1;
        int blocked = -1;
        for (int i = 0; i < free.length; i++) {
          Unknown unknown = unknowns.get(free[i]);
          double room = ((move[i] > 0 ? unknown.upper() : unknown.lower()) - at[free[i]]) / move[i];
          if (move[i] != 0 && room < share) {
            share = room;
            blocked = free[i];
          }
        }
        for (int i = 0; i < free.length; i++) {
          at[free[i]] = unknowns.get(free[i]).clamp(at[free[i]] + share * move[i]);
        }
        int changed = blocked >= 0 ? blocked : mostHindered(at, isPinned, damping);
        if (changed < 0) {
          break;
        }
        isPinned[changed] = blocked >= 0;
      }
      return at;
    }

    private double[] newtonStep(double[] at, int[] free, double damping) {
      double[][] matrix = new double[free.length][free.length];
      for (int i = 0; i < free.length; i++) {
        for (int j = 0; j <= i; j++) {
          matrix[i][j] = curvature[free[i]][free[j]] * (i == j ? 1 + damping : 1);
        }
      }
      double[] move = Arrays.stream(free).mapToDouble(k -> -slopeAt(at, k, damping)).toArray();
      Cholesky.factor(matrix, free.length);
      Cholesky.solve(matrix, move);
      return move;
    }

    private int mostHindered(double[] at, boolean[] isPinned, double damping) {
      int most = -1;
      double strongest = 1e-6;
      for (int k = 0; k < x.length; k++) {
        Unknown unknown = unknowns.get(k);
        double inwards = at[k] - unknown.lower() < unknown.upper() - at[k] ? -1 : 1;
        double pull = inwards * slopeAt(at, k, damping) / Math.sqrt(curvature[k][k]);
        if (isPinned[k] && pull > strongest) {
          strongest = pull;
          most = k;
        }
      }
      return most;
    }

    private double slopeAt(double[] at, int k, double damping) {
      double sum = slope[k] + damping * curvature[k][k] * (at[k] - x[k]);
      for (int j = 0; j < x.length; j++) {
        sum += curvature[k][j] * (at[j] - x[j]);
      }
      return sum;
    }
  }
}
