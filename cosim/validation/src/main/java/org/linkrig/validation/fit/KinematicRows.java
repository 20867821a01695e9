package org.linkrig.validation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.linkrig.mechanics.Pose;
import org.linkrig.mechanics.Sensitivity;
import org.linkrig.validation.Check;
import org.linkrig.validation.fit.Dimensions.Dimension;

/**
 * The outputs' readings against loop closure at the inputs' readings. An input's noise reaches
 * every output through its slope, so each sample's residuals are decorrelated.
 */
final class KinematicRows {
  /** Nearer to a singular position than this, first-order errors say nothing. */
  private static final double LEAST_CLEARANCE = 0.01;

  private final Readings readings;
  private final Trial trial;
  private final Corrected corrected;
  private final Follower follower;
  private final @Nullable Sensitivity sensitivity;
  private final List<Residuals.Group> groups = new ArrayList<>();
  private final double[] inputs;
  private final double[][] inputGradients;
  private final double[][] slopes;
  private final double[][] covariance;

  KinematicRows(Readings readings, Trial trial, Residuals into) {
    this.readings = readings;
    this.trial = trial;
    corrected = new Corrected(readings, trial.model, trial.x);
    follower = new Follower(trial.pose(), readings);
    List<String> names = trial.model.parameters().stream().map(Dimension::name).toList();
    sensitivity = trial.hasGradient() ? follower.pose.sensitivity(names) : null;
    for (int o = 0; o < readings.outputs; o++) {
      groups.add(into.open(readings.channels.get(readings.inputs + o), Check.KINEMATIC));
    }
    inputs = new double[readings.inputs];
    inputGradients = new double[readings.inputs][trial.x.length];
    slopes = new double[readings.outputs][readings.inputs];
    covariance = new double[readings.outputs][readings.outputs];
  }

  void add(int sample, int block) {
    boolean isHidden = false;
    for (int i = 0; i < inputs.length; i++) {
      if (Double.isNaN(readings.of(i)[sample])) {
        return;
      }
      inputs[i] = corrected.read(i, sample, inputGradients[i]);
      isHidden |= Double.isNaN(inputs[i]);
    }
    boolean isReached = !isHidden && follower.moveTo(inputs);
    isHidden |= isReached && follower.pose.clearance() < LEAST_CLEARANCE;
    if (isReached && !isHidden && sensitivity != null) {
      sensitivity.update();
    }
    var earlier = new ArrayList<Residuals.Row>(groups.size());
    for (int o = 0; o < groups.size(); o++) {
      int channel = readings.inputs + o;
      double[] gradient = new double[trial.x.length];
      double reading = corrected.read(channel, sample, gradient);
      if (Double.isNaN(readings.of(channel)[sample])) {
        continue;
      }
      if (isHidden || Double.isNaN(reading)) {
        groups.get(o).hide();
      } else if (!isReached) {
        groups.get(o).miss();
      } else {
        double value = whitened(channel, reading, gradient, earlier);
        earlier.add(new Residuals.Row(value, gradient, sample, block));
        groups.get(o).add(earlier.get(earlier.size() - 1), 1);
      }
    }
  }

  /** Completes the gradient, and takes out of both what the sample's earlier outputs imply. */
  private double whitened(
      int channel, double reading, double[] gradient, List<Residuals.Row> earlier) {
    Pose pose = follower.pose;
    Channel output = readings.channels.get(channel);
    int n = earlier.size();
    for (int i = 0; i < inputs.length; i++) {
      double slope = pose.slope(output.coordinate(), i);
      Statistics.addTo(gradient, -slope, inputGradients[i]);
      slopes[n][i] = slope * corrected.noise(i);
    }
    for (int p = 0; sensitivity != null && p < trial.model.parameters().size(); p++) {
      trial.addThroughParameter(gradient, p, -sensitivity.of(output.coordinate(), p));
    }
    double value = output.lessWholeTurns(reading - pose.value(output.coordinate()));
    double[] factor = covariance[n];
    double variance = Math.pow(corrected.noise(channel), 2) + Statistics.dot(slopes[n], slopes[n]);
    Arrays.fill(factor, 0);
    for (int k = 0; k < n; k++) {
      factor[k] =
          (Statistics.dot(slopes[n], slopes[k]) - Statistics.dot(factor, covariance[k]))
              / covariance[k][k];
      variance -= factor[k] * factor[k];
      value -= factor[k] * earlier.get(k).value();
      Statistics.addTo(gradient, -factor[k], earlier.get(k).gradient());
    }
    factor[n] = Math.sqrt(Math.max(variance, Math.pow(corrected.noise(channel), 2)));
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] /= factor[n];
    }
    return value / factor[n];
  }
}
