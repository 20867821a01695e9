package org.linkrig.validation.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.linkrig.validation.fit.Hypothesis.OfSensor;

/**
 * Fits every single cause to one stretch of a recording, and keeps those that are in the running.
 */
final class Inquiry {
  /** A hypothesis at its best. */
  record Tried(Hypothesis hypothesis, Fit fit) {
    double score() {
      return fit.cost() + hypothesis.penalty();
    }
  }

  /** Up to this mean square, in units of the sensors' variance, nothing is left to explain. */
  static final double NOISE_LEVEL = 2;

  private static final int SAMPLES = 1200;
  private static final int HORIZONS = 16;
  private static final int OPENING_SAMPLES = 12;

  /** A counter rounds down or to the nearest, so its zero is uncertain by half a count. */
  private static final double ZERO_IN_COUNTS = 0.6;

  /** Scores this close are a tie: odds of less than a thousand to one. */
  private static final double TIE = 14;

  private static final int FINALISTS = 6;
  private static final double FINALISTS_IN_TIES = 20;

  final Readings readings;
  final Sampling sampling;
  private final Model healthy;
  private final List<List<Jumps.Jump>> jumps;
  private final List<Tried> tried = new ArrayList<>();
  private final Slopes slopes = Slopes.shared();
  private final Optional<Fit> closedLoops;
  final Optional<Fit> baseline;

  /** {@code alarm} is when the checks first objected, which the sampling must not pass over. */
  Inquiry(Readings readings, double alarm) {
    this.readings = readings;
    Model model = Model.withinTolerances(readings.mechanism);
    for (int c = 0; c < readings.inputs + readings.outputs; c++) {
      double count = readings.channels.get(c).resolution();
      model = count > 0 ? model.with(new Fault.Offset(c, ZERO_IN_COUNTS * count), readings) : model;
    }
    healthy = model;
    jumps =
        IntStream.range(0, readings.channels.size())
            .mapToObj(c -> Jumps.find(readings, c))
            .toList();
    sampling = sample(Math.min(readings.sampleAt(alarm), readings.size() - 1));
    double[] zeros = new double[healthy.unknowns().size()];
    closedLoops = Fitter.QUICK.minimise(new Problem(healthy, sampling.withoutHorizons()), zeros);
    baseline =
        closedLoops.flatMap(
            fit -> Fitter.QUICK.minimise(new Problem(healthy, sampling).sharing(slopes), fit.x()));
  }

  private Sampling sample(int alarm) {
    double seconds = Sampling.naturalHorizon(readings);
    Sampling chosen =
        Sampling.of(readings, SAMPLES, HORIZONS, seconds)
            .withSamples(0, OPENING_SAMPLES, OPENING_SAMPLES)
            .withSamples(alarm, readings.size(), SAMPLES / 20)
            .withHorizonAround(alarm, seconds);
    for (List<Jumps.Jump> found : jumps.subList(0, readings.inputs)) {
      chosen = found.isEmpty() ? chosen : chosen.withHorizonAround(found.get(0).sample(), seconds);
    }
    return chosen;
  }

  void tryNear(DoubleConsumer progress) {
    var hypotheses = new ArrayList<>(new Hypotheses(readings, healthy).near(jumps));
    for (int c = 0; readings.outputs > 0 && c < readings.inputs + readings.outputs; c++) {
      int channel = c;
      closedLoops
          .flatMap(fit -> StepSearch.find(fit, sampling.withoutHorizons(), channel))
          .ifPresent(hypotheses::add);
    }
    tryAll(hypotheses, slopes, progress);
  }

  void tryFar(DoubleConsumer progress) {
    tryAll(new Hypotheses(readings, healthy).far(sampling), Slopes.FRESH, progress);
  }

  /**
   * Loop closure is cheap and can only add to the cost, so it rules most causes out unsimulated.
   */
  private void tryAll(List<Hypothesis> hypotheses, Slopes source, DoubleConsumer progress) {
    var screened = new ArrayList<Tried>();
    for (int h = 0; h < hypotheses.size(); h++) {
      Hypothesis hypothesis = hypotheses.get(h);
      var problem = new Problem(hypothesis.model(), sampling.withoutHorizons());
      (growsWithTurns(hypothesis)
              ? Fitter.QUICK.minimiseGrowing(problem, hypothesis.start())
              : Fitter.QUICK.minimise(problem, hypothesis.start()))
          .ifPresent(fit -> screened.add(new Tried(hypothesis, fit)));
      progress.accept(0.4 * (h + 1) / hypotheses.size());
    }
    screened.sort(Comparator.comparingDouble(Tried::score));
    for (int s = 0; s < screened.size(); s++) {
      Tried rough = screened.get(s);
      if (best().map(best -> rough.score() < best.score() + tie(best)).orElse(true)) {
        Fitter.QUICK
            .minimise(
                new Problem(rough.fit().model(), sampling).sharing(source),
                startAfterScreening(rough))
            .ifPresent(fit -> tried.add(new Tried(rough.hypothesis(), fit)));
      }
      progress.accept(0.4 + 0.6 * (s + 1) / screened.size());
    }
    if (!source.equals(Slopes.FRESH) && !sampling.horizons().isEmpty()) {
      refitFinalists();
    }
  }

  /** An unknown that loop closure does not see has only slid back to 0, and needs its own start. */
  private static double[] startAfterScreening(Tried rough) {
    double[][] information = rough.fit().information();
    double[] start = rough.fit().x().clone();
    for (int k = 0; k < start.length; k++) {
      double spread = rough.fit().model().unknowns().get(k).spread();
      start[k] = information[k][k] * spread * spread < 1 ? rough.hypothesis().start()[k] : start[k];
    }
    return start;
  }

  private void refitFinalists() {
    List<Tried> ranked = contenders();
    for (Tried rough : ranked.subList(0, Math.min(FINALISTS, ranked.size()))) {
      if (rough.score() < ranked.get(0).score() + FINALISTS_IN_TIES * tie(ranked.get(0))) {
        Fitter.QUICK
            .minimise(new Problem(rough.fit().model(), sampling), rough.fit().x())
            .ifPresent(fit -> tried.set(tried.indexOf(rough), new Tried(rough.hypothesis(), fit)));
      }
    }
  }

  private boolean growsWithTurns(Hypothesis hypothesis) {
    if (hypothesis.cause() instanceof Hypothesis.OfParameter of) {
      return of.dimension().unit().isEmpty();
    }
    return hypothesis.cause() instanceof OfSensor of
        && of.fault() instanceof Fault.Scale
        && of.fault().channel() < readings.inputs;
  }

  Optional<Tried> best() {
    return tried.stream().min(Comparator.comparingDouble(Tried::score));
  }

  /** The worst misfit that the best cause leaves, or the healthy machine if none has been tried. */
  double level() {
    return best()
        .map(Tried::fit)
        .or(() -> baseline)
        .map(fit -> fit.residuals().worstLevel())
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * Whether a wrong zero does about as well as any cause. In a part of a run, that is lost counts.
   */
  boolean isMerelyShifted() {
    return tried.stream()
        .filter(
            t ->
                t.hypothesis().cause() instanceof OfSensor of && of.fault() instanceof Fault.Offset)
        .anyMatch(t -> t.fit().residuals().worstLevel() < 2 * Math.max(1, level()));
  }

  boolean isExplained() {
    return level() <= NOISE_LEVEL;
  }

  /** Misfit that is left over is correlated, and then small differences in it mean less. */
  double tie(Tried best) {
    return TIE
        * best.fit().residuals().groups.stream()
            .mapToDouble(Residuals.Group::redundancy)
            .max()
            .orElse(1);
  }

  /** Best first, the causes that halve the misfit of some channel and clearly lower the cost. */
  List<Tried> contenders() {
    return tried.stream()
        .filter(t -> baseline.map(base -> improvesOn(base, t)).orElse(true))
        .sorted(Comparator.comparingDouble(Tried::score))
        .toList();
  }

  private boolean improvesOn(Fit base, Tried cause) {
    List<Residuals.Group> before = base.residuals().groups;
    List<Residuals.Group> after = cause.fit().residuals().groups;
    return cause.score() < base.cost() - 3 * tie(cause)
        && IntStream.range(0, before.size())
            .anyMatch(g -> before.get(g).level() > 2 * Math.max(1, after.get(g).level()));
  }
}
