package org.linkrig.mechanics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The constrained dynamics, reduced to a partition's drivers by the principle of virtual work. The
 * joints' reactions do no work, so they drop out. The first drivers are free, and the rest have
 * their accelerations given. For one thread; it allocates nothing.
 */
final class EquationsOfMotion {
  private static final int MOST_SWEEPS = 500;

  /** A pivot of the mass matrix below this share of its diagonal is rounding. */
  private static final double NO_INERTIA = 1e-13;

  final CoordinateForces[] forces;
  private final LineSpring[] springs;
  private final int free;

  /** The kinetic energy is half the sum of mass × rate² over these, and over the variables. */
  private final Form[] massForms;

  private final double[] masses;
  private final double[] variableInertias;
  private final Form weightPotential;

  /** The variables' rates at the last evaluation. */
  final double[] velocities;

  /** The variables' accelerations, with those of the free drivers taken as zero. */
  private final double[] drift;

  private final LinearSystem massMatrix;
  private final double[] massEntries;
  private final double[] diagonalWeights;
  private final double[] gradient;
  private final double[] solution;
  private final Hold[] holds;
  private final boolean switches;

  /** A coordinate that friction or a load tries to keep at rest. */
  private static final class Hold {
    private final double[] gradient;
    private final double[] response;
    private double drift;
    private double mobility;
    private double middle;
    private double reach;
    private double effort;
    private double slip;

    Hold(int free) {
      gradient = new double[free];
      response = new double[free];
    }
  }

  EquationsOfMotion(Mechanism mechanism, Map<String, Signal> signals, int free) {
    this.free = free;
    Topology topology = mechanism.topology();
    forces = CoordinateForces.of(mechanism, signals);
    springs = LineSpring.of(mechanism);
    variableInertias = new double[topology.variableCount];
    var moving = new LinkedHashMap<Form, Double>();
    Form potential = Form.ZERO;
    for (int index = 0; index < mechanism.links().size(); index++) {
      Link link = mechanism.links().get(index);
      Place centre = topology.place(index, link.com());
      potential = potential.plus(-link.mass(), centre.dot(mechanism.definition().gravity()));
      addMass(moving, topology.angle(index), link.inertia());
      if (!addPivotedMass(centre, link.mass())) {
        addMass(moving, centre.x(), link.mass());
        addMass(moving, centre.y(), link.mass());
      }
    }
    Arrays.stream(forces).forEach(force -> addMass(moving, force.form, force.inertia));
    weightPotential = potential;
    massForms = moving.keySet().toArray(Form[]::new);
    masses = moving.values().stream().mapToDouble(Double::doubleValue).toArray();
    velocities = new double[topology.variableCount];
    drift = new double[topology.variableCount];
    massMatrix = new Elimination(free, free);
    massEntries = massMatrix.matrix();
    diagonalWeights = new double[free];
    gradient = new double[free];
    solution = new double[free];
    holds = Stream.generate(() -> new Hold(free)).limit(forces.length).toArray(Hold[]::new);
    switches = Arrays.stream(forces).anyMatch(force -> force.switchesWithDirection);
  }

  private void addMass(Map<Form, Double> moving, Form form, double mass) {
    if (form.terms.size() == 1 && form.terms.get(0).angle() == Form.NONE) {
      variableInertias[form.terms.get(0).variable()] += mass * Math.pow(form.terms.get(0).cos(), 2);
    } else if (mass > 0 && !form.terms.isEmpty()) {
      moving.put(form, mass);
    }
  }

  /** A mass that only circles a fixed point is just more inertia of its angle. */
  private boolean addPivotedMass(Place centre, double mass) {
    List<Form.Term> terms = centre.x().terms;
    if (terms.size() != 1 || centre.y().terms.size() != 1 || terms.get(0).variable() != Form.NONE) {
      return false;
    }
    Form.Term arm = terms.get(0);
    variableInertias[arm.angle()] += mass * (arm.cos() * arm.cos() + arm.sin() * arm.sin());
    return true;
  }

  /**
   * Fills in the accelerations of the free drivers.
   *
   * @return false if some motion has no inertia
   */
  boolean accelerate(State at, double time, double[] rates, double[] accelerations) {
    at.along(rates, velocities);
    at.bendAlong(rates, drift);
    for (int j = free; j < rates.length; j++) {
      State.addTo(drift, accelerations[j], at.slopes[j]);
    }
    addInertia(at);
    addForces(at, time);
    if (free == 1) {
      if (!(massEntries[0] > 0)) {
        return false;
      }
    } else {
      for (int a = 0; a < free; a++) {
        diagonalWeights[a] = 1 / (massEntries[a * free + a] + Double.MIN_NORMAL);
      }
      if (!(Math.abs(massMatrix.factor(diagonalWeights)) > NO_INERTIA)) {
        return false;
      }
    }
    divideByMass(solution);
    if (switches) {
      hold(at);
    }
    for (int a = 0; a < free; a++) {
      accelerations[a] = solution[a];
    }
    return true;
  }

  private void divideByMass(double[] efforts) {
    if (free == 1) {
      efforts[0] /= massEntries[0];
    } else {
      massMatrix.solve(efforts);
    }
  }

  private void addInertia(State at) {
    double[] matrix = massEntries;
    for (int a = 0; a < free; a++) {
      solution[a] = -weightPotential.slope(at, at.slopes[a]) - weighted(at.slopes[a], drift);
      for (int b = 0; b < free; b++) {
        matrix[a * free + b] = weighted(at.slopes[a], at.slopes[b]);
      }
    }
    for (int i = 0; i < masses.length; i++) {
      double bias = massForms[i].bend(at, velocities, velocities, drift);
      for (int a = 0; a < free; a++) {
        gradient[a] = massForms[i].slope(at, at.slopes[a]);
      }
      for (int a = 0; a < free; a++) {
        double momentum = masses[i] * gradient[a];
        solution[a] -= momentum * bias;
        for (int b = 0; b < free; b++) {
          matrix[a * free + b] += momentum * gradient[b];
        }
      }
    }
  }

  private double weighted(double[] u, double[] v) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      sum += variableInertias[i] * u[i] * v[i];
    }
    return sum;
  }

  private void addForces(State at, double time) {
    for (CoordinateForces force : forces) {
      double x = force.dependsOnPosition ? force.form.value(at) : 0;
      addEffort(at, force.form, force.effort(time, x, force.form.slope(at, velocities)));
    }
    for (LineSpring spring : springs) {
      double x = spring.span.x().value(at);
      double y = spring.span.y().value(at);
      double pull = spring.pull(at, velocities, x, y);
      addEffort(at, spring.span.x(), -pull * x);
      addEffort(at, spring.span.y(), -pull * y);
    }
  }

  private void addEffort(State at, Form along, double effort) {
    for (int a = 0; a < free; a++) {
      solution[a] += effort * along.slope(at, at.slopes[a]);
    }
  }

  /**
   * Finds the bounded efforts that keep the held coordinates at rest, by projected Gauss–Seidel.
   * That copes with several contacts holding one freedom, where the efforts are not unique.
   */
  private void hold(State at) {
    double scale = 0;
    for (int i = 0; i < forces.length; i++) {
      if (forces[i].direction == CoordinateForces.HELD) {
        prepare(holds[i], forces[i], at);
        scale += Math.abs(slip(holds[i]));
      }
    }
    double change = Double.MAX_VALUE;
    for (int sweep = 0; sweep < MOST_SWEEPS && change > 1e-15 * scale; sweep++) {
      change = 0;
      for (int i = 0; i < forces.length; i++) {
        Hold hold = holds[i];
        if (forces[i].direction == CoordinateForces.HELD) {
          double slip = slip(hold);
          double wanted = hold.effort - slip / (hold.mobility + Double.MIN_NORMAL);
          double effort =
              Math.max(hold.middle - hold.reach, Math.min(hold.middle + hold.reach, wanted));
          State.addTo(solution, effort - hold.effort, hold.response);
          change += Math.abs(effort - hold.effort) * hold.mobility;
          hold.slip = effort == wanted ? 0 : slip(hold);
          hold.effort = effort;
        }
      }
    }
  }

  private void prepare(Hold hold, CoordinateForces force, State at) {
    double x = force.form.value(at);
    for (int a = 0; a < free; a++) {
      hold.gradient[a] = force.form.slope(at, at.slopes[a]);
      hold.response[a] = hold.gradient[a];
    }
    divideByMass(hold.response);
    hold.mobility = dot(hold.gradient, hold.response);
    hold.drift = force.form.bend(at, velocities, velocities, drift);
    hold.middle = force.holdingMiddle(x);
    hold.reach = force.holdingReach(x);
    hold.effort = hold.middle;
    State.addTo(solution, hold.effort, hold.response);
  }

  private double slip(Hold hold) {
    return hold.drift + dot(hold.gradient, solution);
  }

  private static double dot(double[] u, double[] v) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      sum += u[i] * v[i];
    }
    return sum;
  }

  /**
   * The least change of the free drivers' rates, by kinetic energy, that brings the held
   * coordinates to rest, at the last evaluation.
   */
  double[] stopHeld(State at) {
    double[] change = new double[free];
    double size = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && size > 1e-15; sweep++) {
      size = 0;
      for (int i = 0; i < forces.length; i++) {
        if (forces[i].direction == CoordinateForces.HELD && holds[i].mobility > 0) {
          double rate = forces[i].form.slope(at, velocities) + dot(holds[i].gradient, change);
          State.addTo(change, -rate / holds[i].mobility, holds[i].response);
          size += Math.abs(rate);
        }
      }
    }
    return change;
  }

  /** The acceleration with which a held coordinate breaks away, or 0, at the last evaluation. */
  double slip(int force) {
    return holds[force].slip;
  }

  /** Kinetic energy, with the potential of gravity and springs, at the last evaluation. */
  double energy(State at) {
    double energy = weightPotential.value(at) + 0.5 * weighted(velocities, velocities);
    for (int i = 0; i < masses.length; i++) {
      energy += 0.5 * masses[i] * Math.pow(massForms[i].slope(at, velocities), 2);
    }
    return energy
        + Arrays.stream(springs).mapToDouble(spring -> spring.potential(at)).sum()
        + Arrays.stream(forces).mapToDouble(force -> force.potential(force.form.value(at))).sum();
  }
}
