package org.linkrig.mechanics.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.linkrig.mechanics.Coordinate;
import org.linkrig.mechanics.Kinetostatics;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.MechanismException;
import org.linkrig.mechanics.MotionLaw;
import org.linkrig.mechanics.Pose;
import org.linkrig.mechanics.Sensor;

/** The motion of a servo that makes a hybrid machine's output follow its law. */
public final class ServoMotion implements ServoSynthesis.Outcome {
  private static final double COUNTS_PER_SPAN = 36_000;

  /**
   * An input at one instant.
   *
   * @param effort what it needs on top of the file's forces; empty if the file has no masses
   */
  public record Axis(double value, double rate, double acceleration, OptionalDouble effort) {}

  /** The machine at a time from the law's start. */
  public record Row(double time, Axis crank, Axis servo, double output) {}

  private final Hybrid hybrid;
  private final MotionLaw law;
  private final double start;
  private final double crankRate;
  private final Pose first;

  ServoMotion(Hybrid hybrid, MotionLaw law, double start, double crankRate, Pose pose) {
    this.hybrid = hybrid;
    this.law = law;
    this.start = start;
    this.crankRate = crankRate;
    first = inTurnOf(hybrid, pose, start);
  }

  /** The workspace counts the crank's turns from the file's start, and the user from another. */
  private static Pose inTurnOf(Hybrid hybrid, Pose pose, double start) {
    List<String> names = hybrid.mechanism().pointNames();
    return hybrid.mechanism().assemblies(hybrid.inputs(start, hybrid.servoValue(pose))).stream()
        .min(
            Comparator.comparingDouble(
                other ->
                    names.stream()
                        .mapToDouble(n -> other.point(n).distanceTo(pose.point(n)))
                        .sum()))
        .orElseThrow(() -> new MechanismException("the motion starts in a singular position"));
  }

  public Coordinate crank() {
    return hybrid.crankCoordinate();
  }

  public Coordinate servo() {
    return hybrid.servoCoordinate();
  }

  public Coordinate output() {
    return hybrid.outputCoordinate();
  }

  /** The length of one cycle, in seconds. */
  public double period() {
    return law.span();
  }

  /** The rows at rising times, from 0 to the period. */
  public List<Row> rows(double... times) {
    var follower = new Follower(hybrid, law, crankRate, first);
    boolean hasMasses = hybrid.mechanism().hasMasses();
    var loads = new Kinetostatics(hybrid.mechanism());
    var rows = new ArrayList<Row>();
    for (double time : times) {
      advance(follower, time);
      double[] values = hybrid.inputs(start + crankRate * time, follower.servo());
      double[] rates = hybrid.inputs(crankRate, follower.servoRate());
      double[] accelerations = hybrid.inputs(0, follower.servoAcceleration());
      List<Double> efforts =
          hasMasses ? loads.at(follower.pose(), rates, accelerations, time).efforts() : List.of();
      List<Axis> axes =
          IntStream.range(0, 2)
              .mapToObj(
                  j ->
                      new Axis(
                          values[j],
                          rates[j],
                          accelerations[j],
                          hasMasses ? OptionalDouble.of(efforts.get(j)) : OptionalDouble.empty()))
              .toList();
      rows.add(new Row(time, axes.get(hybrid.crank()), axes.get(hybrid.servo()), law.value(time)));
    }
    return rows;
  }

  private static void advance(Follower follower, double time) {
    if (!follower.advanceTo(time)) {
      throw new MechanismException(
          Text.of(
              "the motion is just out of reach at %s s; change the lift or the starting angle",
              follower.time()));
    }
  }

  private double[] servoValues(double[] times) {
    var follower = new Follower(hybrid, law, crankRate, first);
    return Arrays.stream(times)
        .map(
            time -> {
              advance(follower, time);
              return follower.servo();
            })
        .toArray();
  }

  /**
   * The machine set up for this motion: its file with the start, both inputs' drives and the design
   * replaced, and with a sensor assumed for any of the three coordinates that has none.
   */
  public Mechanism mechanism() {
    Mechanism original = hybrid.mechanism();
    double[] rates = hybrid.inputs(crankRate, rows(0).get(0).servo().rate());
    String table = LawText.table(this::servoValues, period(), resolution(servo()) / 10);
    String text = Sections.put(original.text(), "start", Sections.start(first, rates));
    if (!unsensed().isEmpty()) {
      text = Sections.put(text, "sensors", sensors());
    }
    text =
        Sections.put(
            text,
            "drives",
            Text.of(
                "  %s: {rate: %s}\n  %s:\n    repeat: true\n%s",
                Text.name(crank().name()),
                Text.exact(crankRate),
                Text.name(servo().name()),
                table));
    String origin = "the servo's " + original.name();
    Mechanism draft = Mechanism.parse(Sections.put(text, "design", design(Map.of())), origin);
    return Mechanism.parse(
        Sections.put(text, "design", design(Assumed.worstErrors(draft))), origin);
  }

  private double resolution(Coordinate coordinate) {
    double span = coordinate.isAngle() ? coordinate.turn() : LawText.stroke(law);
    return hybrid.mechanism().sensors().stream()
        .filter(sensor -> sensor.name().equals(coordinate.name()))
        .mapToDouble(sensor -> sensor.resolution() + sensor.noise())
        .findFirst()
        .orElse(Text.preferred(span / COUNTS_PER_SPAN));
  }

  private List<Coordinate> unsensed() {
    List<String> sensed = hybrid.mechanism().sensors().stream().map(Sensor::name).toList();
    return Stream.of(crank(), servo(), output()).filter(c -> !sensed.contains(c.name())).toList();
  }

  private String sensors() {
    Stream<String> given =
        hybrid.mechanism().sensors().stream()
            .map(
                sensor ->
                    "  %s: {resolution: %s, noise: %s, unit: %s%s}\n"
                        .formatted(
                            Text.name(sensor.name()),
                            Text.exact(sensor.resolution()),
                            Text.exact(sensor.noise()),
                            Text.name(sensor.unit()),
                            sensor.limit().isPresent()
                                ? ", limit: " + Text.exact(sensor.limit().getAsDouble())
                                : ""));
    Stream<String> assumed =
        unsensed().stream()
            .map(
                c ->
                    Text.of(
                        "  %s: {resolution: %s} # assumed\n", Text.name(c.name()), resolution(c)));
    return Stream.concat(given, assumed).collect(Collectors.joining());
  }

  private String design(Map<String, Double> errors) {
    double fastest =
        IntStream.range(0, Workspace.ANGLES)
            .mapToDouble(i -> Math.abs(law.rate(period() * i / Workspace.ANGLES)))
            .max()
            .orElseThrow();
    double sensing = resolution(output()) + fastest * resolution(crank()) / Math.abs(crankRate);
    return Text.of(
        """
          input: %s
          output: %s
          law:
            against: %1$s # the law's time is (%1$s - origin) / rate
            origin: %s
            rate: %s
            limit: %s # assumed
        %s""",
        Text.name(crank().name()),
        Text.name(output().name()),
        Text.exact(start),
        Text.exact(crankRate),
        Assumed.limit(errors, "law_error", Math.max(3 * sensing, LawText.stroke(law) / 1000)),
        LawText.points(law));
  }
}
