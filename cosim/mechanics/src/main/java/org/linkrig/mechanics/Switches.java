package org.linkrig.mechanics;

import java.util.Arrays;

/**
 * Decides when dry friction and loads switch: a coordinate stops, sticks, breaks away or leaves a
 * piece of its table. Between switches the forces are smooth, as the integrator needs.
 */
final class Switches {
  /** A rate, in SI, that counts as rest. */
  private static final double AT_REST = 1e-10;

  /** An acceleration, in SI, that is more than rounding. */
  private static final double BREAKING_AWAY = 1e-9;

  private final MovingMechanism moving;
  private final EquationsOfMotion equations;
  private final CoordinateForces[] forces;
  private final boolean exist;

  Switches(MovingMechanism moving) {
    this.moving = moving;
    equations = moving.equations;
    forces = equations.forces;
    exist =
        Arrays.stream(forces)
            .anyMatch(force -> force.switchesWithDirection || force.curves.length > 0);
  }

  boolean exist() {
    return exist;
  }

  /** Sets the forces for a run's first state, and returns the state to go on from. */
  double[] start(double[] y) {
    for (CoordinateForces force : forces) {
      force.direction = force.switchesWithDirection && rate(force) < 0 ? -1 : 1;
    }
    return apply(0, y);
  }

  private double rate(CoordinateForces force) {
    return force.form.slope(moving.state(), equations.velocities);
  }

  private static boolean isHeld(CoordinateForces force) {
    return force.direction == CoordinateForces.HELD;
  }

  /** Whether, in the present state, some force is past a switch. */
  boolean isDue() {
    for (int i = 0; i < forces.length; i++) {
      CoordinateForces force = forces[i];
      for (LoadCurve curve : force.curves) {
        if (!curve.covers(force.form.value(moving.state()))) {
          return true;
        }
      }
      if (isHeld(force)) {
        moving.accelerate();
        if (Math.abs(equations.slip(i)) > BREAKING_AWAY) {
          return true;
        }
      } else if (force.switchesWithDirection && force.direction * rate(force) < -0.1 * AT_REST) {
        return true;
      }
    }
    return false;
  }

  /** Whether the integrator's error has set a held coordinate creeping. */
  boolean hasDrifted() {
    return exist
        && Arrays.stream(forces)
            .anyMatch(force -> isHeld(force) && Math.abs(rate(force)) > AT_REST);
  }

  /** Sets every force's direction and piece for a state, and returns the state to go on from. */
  double[] apply(double elapsed, double[] y) {
    double[] settled = y.clone();
    int free = y.length / 2;
    moving.moveTo(elapsed, y);
    if (Arrays.stream(forces).anyMatch(Switches::isHeld)) {
      moving.accelerate();
      double[] change = equations.stopHeld(moving.state());
      Arrays.setAll(settled, i -> i < free ? y[i] : y[i] + change[i - free]);
      moving.moveTo(elapsed, settled);
    }
    for (CoordinateForces force : forces) {
      force.selectPieces(force.form.value(moving.state()));
      force.broken = false;
      if (force.switchesWithDirection && force.direction * rate(force) < AT_REST) {
        force.direction = CoordinateForces.HELD;
      }
    }
    if (Arrays.stream(forces).anyMatch(Switches::isHeld)) {
      if (Arrays.stream(settled, free, y.length).allMatch(rate -> Math.abs(rate) < 100 * AT_REST)) {
        Arrays.fill(settled, free, y.length, 0);
        moving.moveTo(elapsed, settled);
      }
      release();
    }
    return settled;
  }

  /** A contact that breaks away takes less than it held, which may set others going. */
  private void release() {
    boolean anotherBroke = true;
    while (anotherBroke) {
      anotherBroke = false;
      moving.accelerate();
      for (int i = 0; i < forces.length; i++) {
        if (isSlipping(i) && !forces[i].broken) {
          forces[i].broken = true;
          anotherBroke = true;
        }
      }
    }
    for (int i = 0; i < forces.length; i++) {
      if (isSlipping(i)) {
        forces[i].direction = (int) Math.signum(equations.slip(i));
      }
    }
  }

  private boolean isSlipping(int force) {
    return isHeld(forces[force]) && Math.abs(equations.slip(force)) > 0.5 * BREAKING_AWAY;
  }
}
