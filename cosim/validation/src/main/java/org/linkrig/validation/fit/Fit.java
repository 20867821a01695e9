package org.linkrig.validation.fit;

/**
 * A problem at some values of its unknowns.
 *
 * @param cost twice the negative log-probability; a difference of 1 is one standard deviation
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
record Fit(Problem problem, double[] x, Residuals residuals, double cost) {
  Model model() {
    return problem.model();
  }

  /** What a row of this group counts for in the normal equations. */
  double weight(int group) {
    return residuals.groups.get(group).weight() / problem.redundancy(group);
  }

  /** The data's part of half the cost's curvature. The residuals must have their gradients. */
  double[][] information() {
    double[][] sum = new double[x.length][x.length];
    for (int g = 0; g < residuals.groups.size(); g++) {
      double weight = weight(g);
      for (Residuals.Row row : residuals.groups.get(g).rows) {
        double[] gradient = row.gradient();
        for (int k = 0; k < x.length; k++) {
          Statistics.addTo(sum[k], weight * gradient[k], gradient);
        }
      }
    }
    return sum;
  }

  /** The data's part of half the cost's gradient, for each block. */
  double[][] pullByBlock() {
    double[][] pull = new double[Problem.BLOCKS * problem.evidence().size()][x.length];
    for (int g = 0; g < residuals.groups.size(); g++) {
      double weight = weight(g);
      for (Residuals.Row row : residuals.groups.get(g).rows) {
        Statistics.addTo(pull[row.block()], weight * row.value(), row.gradient());
      }
    }
    return pull;
  }
}
