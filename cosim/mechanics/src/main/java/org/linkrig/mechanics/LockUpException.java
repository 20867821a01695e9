package org.linkrig.mechanics;

import java.util.List;

/** The inputs cannot go on: some links have come into line and lock the mechanism. */
public final class LockUpException extends MechanismException {
  private static final long serialVersionUID = 1L;

  private final double[] inputs;
  private final String[] links;

  LockUpException(String message, double[] inputs, List<String> links) {
    super(message);
    this.inputs = inputs.clone();
    this.links = links.toArray(String[]::new);
  }

  /** The inputs' values at the lock-up. */
  public double[] inputs() {
    return inputs.clone();
  }

  /** The links that lock. */
  public List<String> links() {
    return List.of(links);
  }
}
