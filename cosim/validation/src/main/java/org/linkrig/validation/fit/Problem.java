package org.linkrig.validation.fit;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.linkrig.mechanics.MechanismException;
import org.linkrig.validation.fit.Trial.Derivatives;

/**
 * A model set against recordings.
 *
 * @param redundancies what each group's cost is divided by; empty for 1 throughout
 */
record Problem(Model model, List<Sampling> evidence, List<Double> redundancies, Slopes slopes) {
  /** Each recording is cut into so many blocks, whose errors are taken to be independent. */
  static final int BLOCKS = 16;

  Problem(Model model, Sampling evidence) {
    this(model, List.of(evidence), List.of());
  }

  Problem(Model model, List<Sampling> evidence, List<Double> redundancies) {
    this(model, evidence, redundancies, Slopes.FRESH);
  }

  Problem sharing(Slopes shared) {
    return new Problem(model, evidence, redundancies, shared);
  }

  /** Empty if these values are no machine. */
  Optional<Fit> evaluate(double[] x, Derivatives derivatives) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the fit was interrupted");
    }
    var residuals = new Residuals();
    try {
      var trial = new Trial(model, x, derivatives);
      for (int r = 0; r < evidence.size(); r++) {
        add(evidence.get(r), r * BLOCKS, trial, residuals);
      }
    } catch (MechanismException e) {
      return Optional.empty();
    }
    double cost = 0;
    for (int g = 0; g < residuals.groups.size(); g++) {
      cost += residuals.groups.get(g).cost() / redundancy(g);
    }
    for (int k = 0; k < x.length; k++) {
      cost += Math.pow(x[k] / model.unknowns().get(k).spread(), 2);
    }
    return Double.isFinite(cost)
        ? Optional.of(new Fit(this, x, residuals, cost))
        : Optional.empty();
  }

  double redundancy(int group) {
    return redundancies.isEmpty() ? 1 : redundancies.get(group);
  }

  private void add(Sampling sampling, int firstBlock, Trial trial, Residuals into) {
    int[] samples = sampling.samples();
    if (samples.length > 0) {
      var rows = new KinematicRows(sampling.readings(), trial, into);
      for (int i = 0; i < samples.length; i++) {
        rows.add(samples[i], firstBlock + i * BLOCKS / samples.length);
      }
    }
    List<int[]> horizons = sampling.horizons();
    if (!horizons.isEmpty()) {
      var rows = new DynamicRows(sampling.readings(), trial, slopes, into);
      for (int h = 0; h < horizons.size(); h++) {
        rows.add(horizons.get(h), firstBlock + h * BLOCKS / horizons.size());
      }
    }
  }
}
