package org.linkrig.mechanics.synthesis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.MechanismException;
import org.linkrig.mechanics.Parameter;
import org.linkrig.mechanics.Pose;

/**
 * Fits chosen parameters of any mechanism to the targets of its design, within bounds, on the
 * assembly that it starts on. The search is local: it improves the machine that it is given.
 *
 * <p>It is Levenberg and Marquardt's method with an active set. Hipparchus' optimizer can neither
 * hold a parameter at a bound nor step back from a machine that does not assemble.
 */
public final class Refinement {
  /** As a share of a parameter's range. */
  private static final double DIFFERENCE_STEP = 1e-6;

  /**
   * A machine that leaves this much of each limit to the build is changed only for a clear gain.
   */
  private static final double COMFORTABLE = 0.5;

  /**
   * What is minimized: a power of the errors, with a weight on single figures such as the stroke.
   */
  private enum Pass {
    BALANCED(2, 1, 150),

    /**
     * A single figure can be met exactly. This weight from the start would make the way winding.
     */
    EXACT(2, 30, 80),

    /** Least squares can leave a peak over its limit, which a higher power presses down. */
    PEAKS(8, 1, 120);

    final int power;
    final double weight;
    final int mostTrials;

    Pass(int power, double weight, int mostTrials) {
      this.power = power;
      this.weight = weight;
      this.mostTrials = mostTrials;
    }
  }

  /**
   * A machine on the way.
   *
   * @param shares each parameter's place in its bounds, from 0 to 1
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Trial(double[] shares, Pose start, List<Goals.Outcome> outcomes) {
    double worst() {
      return outcomes.stream().mapToDouble(o -> o.figure().limitUsed()).max().orElseThrow();
    }
  }

  private final Mechanism original;
  private final Goals goals;
  private final List<Map.Entry<String, Bounds>> free;
  private int trials;

  private Refinement(Mechanism original, Map<String, Bounds> free) {
    this.original = original;
    this.free = List.copyOf(free.entrySet());
    goals = new Goals(original);
  }

  /**
   * The fitted mechanism, whose text is the original's with the new values.
   *
   * @throws MechanismException if the best machine within the bounds still misses a target
   */
  public static Mechanism fit(Mechanism mechanism, Map<String, Bounds> free) {
    if (free.isEmpty()) {
      throw new MechanismException("name at least one parameter to fit");
    }
    var refinement = new Refinement(mechanism, free);
    Trial best =
        refinement.descend(refinement.descend(refinement.first(), Pass.BALANCED), Pass.EXACT);
    if (best.worst() > 1) {
      Trial flatter = refinement.descend(best, Pass.PEAKS);
      best = flatter.worst() < best.worst() ? flatter : best;
    }
    if (best.worst() > 1) {
      throw refinement.shortfall(best);
    }
    return refinement.written(best);
  }

  /** The file's values, moved inside their bounds in steps small enough to keep the assembly. */
  private Trial first() {
    double[] own = new double[free.size()];
    for (int p = 0; p < own.length; p++) {
      String name = free.get(p).getKey();
      Bounds bounds = free.get(p).getValue();
      double value =
          original.parameters().stream()
              .filter(parameter -> parameter.name().equals(name))
              .mapToDouble(Parameter::value)
              .findFirst()
              .orElseThrow(
                  () ->
                      new MechanismException(
                          "%s has no parameter '%s'; it has %s"
                              .formatted(original.name(), name, names())));
      if (bounds.low() == bounds.high()) {
        throw new MechanismException("the bounds of " + name + " leave it no room");
      }
      own[p] = (value - bounds.low()) / (bounds.high() - bounds.low());
    }
    double[] inside = Arrays.stream(own).map(DampedStep::clamped).toArray();
    Pose pose = original.start();
    try {
      for (int step = 1; step <= 16 && !Arrays.equals(own, inside); step++) {
        double[] between = new double[own.length];
        for (int p = 0; p < own.length; p++) {
          between[p] = own[p] + (inside[p] - own[p]) * step / 16;
        }
        pose = pose.on(original.with(values(between)));
      }
      return new Trial(inside, pose, goals.on(pose));
    } catch (MechanismException e) {
      throw new MechanismException(
          "the fit must start from a machine that makes the whole motion within the bounds: "
              + e.getMessage(),
          e);
    }
  }

  private String names() {
    return original.parameters().stream().map(Parameter::name).collect(Collectors.joining(", "));
  }

  private Map<String, Double> values(double[] shares) {
    var values = new LinkedHashMap<String, Double>();
    for (int p = 0; p < shares.length; p++) {
      values.put(free.get(p).getKey(), free.get(p).getValue().at(shares[p]));
    }
    return values;
  }

  private Optional<Trial> trial(Trial from, double[] shares) {
    trials++;
    try {
      Pose start = from.start().on(original.with(values(shares)));
      return Optional.of(new Trial(shares, start, goals.on(start)));
    } catch (MechanismException e) {
      return Optional.empty();
    }
  }

  /** Residuals whose sum of squares is the pass's cost. */
  private static double[] residuals(Trial trial, Pass pass) {
    return trial.outcomes().stream()
        .map(Goals.Outcome::errors)
        .flatMapToDouble(
            errors -> {
              double weight =
                  pass.power > 2
                      ? 1
                      : errors.length == 1 ? pass.weight : 1 / Math.sqrt(errors.length);
              return Arrays.stream(errors)
                  .map(error -> weight * error * Math.pow(Math.abs(error), pass.power / 2.0 - 1));
            })
        .toArray();
  }

  private static double cost(Trial trial, Pass pass) {
    return Arrays.stream(residuals(trial, pass)).map(r -> r * r).sum();
  }

  private Trial descend(Trial start, Pass pass) {
    trials = 0;
    Trial best = start;
    double damping = 1e-3;
    while (trials < pass.mostTrials) {
      double cost = cost(best, pass);
      double[] residuals = residuals(best, pass);
      double[][] columns = jacobian(best, residuals, pass);
      Optional<Trial> better = Optional.empty();
      for (; better.isEmpty() && damping < 1e6; damping *= 5) {
        double[] shares = DampedStep.from(best.shares(), columns, residuals, damping);
        better = trial(best, shares).filter(trial -> cost(trial, pass) < cost);
      }
      damping = Math.max(1e-14, damping / 50);
      best = better.orElse(best);
      double leastGain = best.worst() < COMFORTABLE ? 0.5 : 1e-5;
      if (cost(best, pass) > cost * (1 - leastGain) || cost < 1e-12) {
        break;
      }
    }
    return best;
  }

  /** A column for each parameter; zero if a bound, or a lock-up, keeps it from helping. */
  private double[][] jacobian(Trial at, double[] residuals, Pass pass) {
    double[][] columns = new double[free.size()][residuals.length];
    for (int p = 0; p < columns.length; p++) {
      double[] shares = at.shares().clone();
      double step = shares[p] > 0.5 ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
      shares[p] += step;
      double[] moved = trial(at, shares).map(trial -> residuals(trial, pass)).orElse(residuals);
      double gradient = 0;
      for (int i = 0; i < residuals.length; i++) {
        columns[p][i] = (moved[i] - residuals[i]) / step;
        gradient += columns[p][i] * residuals[i];
      }
      if (at.shares()[p] == (gradient > 0 ? 0 : 1)) {
        Arrays.fill(columns[p], 0);
      }
    }
    return columns;
  }

  private MechanismException shortfall(Trial best) {
    String misses =
        best.outcomes().stream()
            .map(Goals.Outcome::figure)
            .filter(figure -> figure.limitUsed() > 1)
            .map(
                f -> Text.of("%s is %s, not %s ± %s", f.name(), f.model(), f.designed(), f.limit()))
            .collect(Collectors.joining("; "));
    var found = new StringBuilder();
    for (int p = 0; p < free.size(); p++) {
      double share = best.shares()[p];
      found
          .append(p > 0 ? ", " : "")
          .append(Text.of("%s = %s", free.get(p).getKey(), free.get(p).getValue().at(share)))
          .append(share == 0 || share == 1 ? " (at its bound)" : "");
    }
    return new MechanismException(
        "%s: no values were found that meet the design. At the best, %s: %s"
            .formatted(original.name(), found, misses));
  }

  private Mechanism written(Trial best) {
    var values = values(best.shares());
    values.replaceAll((name, value) -> Double.parseDouble(Text.exact(value)));
    Mechanism fitted = original.with(values);
    Pose start = best.start().on(fitted);
    String text =
        startsAt(fitted, start)
            ? fitted.text()
            : Sections.put(fitted.text(), "start", Sections.start(start, fitted.startRates()));
    return Mechanism.parse(text, "the refined " + original.name());
  }

  /** Whether the file's hints still choose this assembly. */
  private static boolean startsAt(Mechanism mechanism, Pose pose) {
    try {
      Pose own = mechanism.start();
      return mechanism.pointNames().stream()
          .allMatch(name -> own.point(name).distanceTo(pose.point(name)) < 1e-6);
    } catch (MechanismException e) {
      return false;
    }
  }
}
