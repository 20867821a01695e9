package org.linkrig.mechanics;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/**
 * Integrates a moving mechanism with Hipparchus, one smooth stretch after another. A stretch ends
 * where a force switches, where a signal has a corner, or where other drivers would be better.
 */
final class Integration {
  /** Between the samples of a signal, steps are so short that a high order only costs time. */
  private static final double SHORT_STRETCH_SECONDS = 0.02;

  private static final double SHORTEST_STEP_SECONDS = 1e-12;
  private static final double FIRST_STEP_UNKNOWN = -1;
  private static final int SWITCH_PROBES_PER_STEP = 4;
  private static final int MOST_STALLS = 1000;

  /** Steps this short, this many times in a row, would keep a caller waiting for hours. */
  private static final double STIFF_STEP_SECONDS = 1e-7;

  private static final int MOST_STIFF_STEPS = 20_000;

  /** Ends a stretch from inside the step handler. */
  private static final class StretchEnd extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StretchEnd() {
      super(null, null, false, false);
    }
  }

  private final MovingMechanism moving;
  private final Switches switches;
  private final AdaptiveStepsizeIntegrator highOrder;
  private final AdaptiveStepsizeIntegrator lowOrder;
  private double[] times = {};
  private Simulation.Observer observer = (index, motion) -> {};
  private double startTime;
  private int reported;

  /** The last state that is final: the time since the start, and the integrator's vector. */
  private double elapsed;

  private double[] y = {};
  private double step;
  private int stiffSteps;

  Integration(MovingMechanism moving, double tolerance) {
    this.moving = moving;
    switches = new Switches(moving);
    double[] absolute = new double[moving.getDimension()];
    double[] relative = new double[absolute.length];
    Arrays.fill(absolute, tolerance);
    // An angle's error matters as much after many turns, so only the rates' is relative.
    // That grows into an error of position over the time of many steps, so it is held tighter.
    Arrays.fill(relative, absolute.length / 2, absolute.length, 0.1 * tolerance);
    highOrder =
        new DormandPrince853Integrator(SHORTEST_STEP_SECONDS, Double.MAX_VALUE, absolute, relative);
    lowOrder =
        new DormandPrince54Integrator(SHORTEST_STEP_SECONDS, Double.MAX_VALUE, absolute, relative);
    highOrder.addStepHandler(this::afterStep);
    lowOrder.addStepHandler(this::afterStep);
  }

  void run(
      Pose from, double[] inputRates, double start, double[] wanted, Simulation.Observer receiver) {
    times = wanted;
    observer = receiver;
    startTime = start;
    reported = 0;
    elapsed = 0;
    step = FIRST_STEP_UNKNOWN;
    stiffSteps = 0;
    try {
      y = switches.start(moving.start(from, inputRates, start));
      reportUpTo(y.length == 0 ? Double.POSITIVE_INFINITY : 0, time -> y);
      int stalls = 0;
      while (reported < times.length) {
        double before = elapsed;
        integrateStretch();
        stalls = elapsed - before > 1e3 * SHORTEST_STEP_SECONDS ? 0 : stalls + 1;
        if (stalls > MOST_STALLS) {
          throw new SimulationException(
              start + elapsed, "friction or a load keeps switching, and time stands still");
        }
      }
    } catch (MovingMechanism.OutOfReach e) {
      throw new SimulationException(
          y.length == 0 ? moving.time() : start + elapsed, moving.lockUp());
    } catch (MathRuntimeException e) {
      throw new SimulationException(
          start + elapsed,
          "the accelerations grow without bound at "
              + moving.position()
              + "; a driven input may be forcing a lock-up, or a link may lack mass");
    }
  }

  private void integrateStretch() {
    double corner = moving.nextCorner(elapsed);
    double end = Math.min(times[times.length - 1] - startTime, corner);
    if (end - elapsed < Math.max(4 * SHORTEST_STEP_SECONDS, 2000 * Math.ulp(end))) {
      elapsed = end;
      reportUpTo(end, time -> y);
      return;
    }
    AdaptiveStepsizeIntegrator integrator =
        corner - elapsed < SHORT_STRETCH_SECONDS ? lowOrder : highOrder;
    integrator.setInitialStepSize(Math.min(step, end - elapsed));
    try {
      integrator.integrate(moving, new ODEState(elapsed, y), end);
      elapsed = end;
      reportUpTo(end, time -> y);
    } catch (StretchEnd e) {
      // The step handler has set the state to go on from.
    } catch (MovingMechanism.OutOfReach e) {
      step = 0.25 * (step > 0 ? step : end - elapsed);
      if (step < 1e3 * SHORTEST_STEP_SECONDS) {
        throw e;
      }
      moving.moveTo(elapsed, y);
      y = moving.chooseDrivers();
    }
  }

  private void afterStep(ODEStateInterpolator curve) {
    DoubleFunction<double[]> stateAt = time -> curve.getInterpolatedState(time).getPrimaryState();
    double end = curve.getCurrentState().getTime();
    stiffSteps = end - elapsed < STIFF_STEP_SECONDS ? stiffSteps + 1 : 0;
    if (stiffSteps > MOST_STIFF_STEPS) {
      throw new SimulationException(
          startTime + elapsed,
          "the motion is too stiff to follow; check the units of inertias, springs and dampers");
    }
    double switchTime = switches.exist() ? firstSwitch(stateAt, end) : Double.NaN;
    boolean switched = !Double.isNaN(switchTime);
    reportUpTo(switched ? switchTime : end, stateAt);
    double reached = switched ? switchTime : end;
    double[] state = switched ? stateAt.apply(reached) : curve.getCurrentState().getPrimaryState();
    moving.moveTo(reached, state);
    moving.mark();
    boolean needsOtherDrivers = moving.needsOtherDrivers();
    // A switch right at a step's start may be the interpolation's error, which a shorter step
    // mends.
    double growth = reached - elapsed < 1e-3 * (end - elapsed) ? 0.25 : 1;
    step =
        Math.max(
            1e3 * SHORTEST_STEP_SECONDS,
            (switched || needsOtherDrivers ? growth : 2) * (end - elapsed));
    elapsed = reached;
    y = needsOtherDrivers ? moving.chooseDrivers() : state;
    if (switched || switches.hasDrifted()) {
      y = switches.apply(elapsed, y);
      throw new StretchEnd();
    }
    if (needsOtherDrivers) {
      throw new StretchEnd();
    }
  }

  /**
   * The time just after the first switch in this step, or NaN. Hipparchus's event detectors want a
   * function that changes sign, but each of these starts its stretch at zero.
   */
  private double firstSwitch(DoubleFunction<double[]> stateAt, double end) {
    DoublePredicate isPast =
        time -> {
          moving.moveTo(time, stateAt.apply(time));
          return switches.isDue();
        };
    double before = elapsed;
    for (int probe = 1; probe <= SWITCH_PROBES_PER_STEP; probe++) {
      double after =
          probe == SWITCH_PROBES_PER_STEP
              ? end
              : elapsed + (end - elapsed) * probe / SWITCH_PROBES_PER_STEP;
      if (isPast.test(after)) {
        while (after - before > 1e-14 + 2 * Math.ulp(after)) {
          double middle = 0.5 * (before + after);
          if (isPast.test(middle)) {
            after = middle;
          } else {
            before = middle;
          }
        }
        return after;
      }
      before = after;
    }
    return Double.NaN;
  }

  private void reportUpTo(double end, DoubleFunction<double[]> stateAt) {
    for (; reported < times.length && times[reported] - startTime <= end; reported++) {
      double time = times[reported] - startTime;
      moving.moveTo(time, stateAt.apply(time));
      observer.at(reported, moving);
    }
  }
}
