package org.linkrig.mechanics;

import java.util.Map;

/**
 * Forward dynamics: the motion that the file's masses and forces make. For one thread, and
 * reusable; no run depends on an earlier one.
 *
 * <pre>{@code
 * new Simulation(press, 1e-10)
 *     .run(press.start(), press.startRates(), 0, new double[] {0.5, 1.0},
 *         (index, motion) -> System.out.println(motion.value(press.indexOf("s"))));
 * }</pre>
 */
public final class Simulation {
  private static final double TIGHTEST = 1e-14;

  /** Receives the motion at each time that was asked for. */
  public interface Observer {
    void at(int index, Motion motion);
  }

  private final Integration integration;

  /**
   * Prepares the simulation of a mechanism that reads no measured channel.
   *
   * @param tolerance the error allowed in one step, in radians or in lengths of the longest link
   */
  public Simulation(Mechanism mechanism, double tolerance) {
    this(mechanism, tolerance, Map.of());
  }

  /**
   * Prepares a simulation.
   *
   * @param signals a signal for each of {@link Mechanism#signalNames}
   */
  public Simulation(Mechanism mechanism, double tolerance, Map<String, Signal> signals) {
    if (!(tolerance >= TIGHTEST && tolerance < 1)) {
      throw new IllegalArgumentException(
          "the tolerance must be from 1e-14 to below 1, not " + tolerance);
    }
    if (!mechanism.hasMasses() && mechanism.drives().size() < mechanism.inputs().size()) {
      throw mechanism
          .definition()
          .root()
          .get("links")
          .error("a simulation needs masses, and no link has one");
    }
    integration = new Integration(new MovingMechanism(mechanism, signals, tolerance), tolerance);
  }

  /**
   * Integrates from a state. An input under {@code drives} follows its own law, whatever its rate
   * here.
   *
   * @param from is not changed
   * @param times in rising order, none before the start
   * @throws SimulationException if the motion cannot be followed to the last time
   */
  public void run(
      Pose from, double[] inputRates, double startTime, double[] times, Observer observer) {
    for (int i = 0; i < times.length; i++) {
      if (!(times[i] >= (i == 0 ? startTime : times[i - 1]) && Double.isFinite(times[i]))) {
        throw new IllegalArgumentException(
            "times must rise from the start, but time " + i + " is " + times[i]);
      }
    }
    if (inputRates.length != from.mechanism().inputs().size()) {
      throw new IllegalArgumentException(
          "expected one rate for each input, not " + inputRates.length);
    }
    integration.run(from, inputRates, startTime, times, observer);
  }
}
