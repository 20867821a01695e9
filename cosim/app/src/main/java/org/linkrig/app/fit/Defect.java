package org.linkrig.app.fit;

import java.util.ArrayList;
import java.util.List;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.Sensor;

/**
 * A cause that is put into a synthetic run, with a size as {@code diagnose} reports it.
 *
 * @param kind "parameter", or a sensor's fault
 * @param target the parameter or the channel
 */
record Defect(String kind, String target, double size) {
  static final String PARAMETER = "parameter";
  static final Defect NONE = new Defect("none", "", 0);

  /** Every cause on this machine, each of size 0. */
  static List<Defect> all(Mechanism mechanism) {
    var all = new ArrayList<Defect>();
    mechanism.parameters().forEach(p -> all.add(new Defect(PARAMETER, p.name(), 0)));
    for (Sensor sensor : mechanism.sensors()) {
      for (String kind : List.of("lost-counts", "backlash", "delay", "scale")) {
        all.add(new Defect(kind, sensor.name(), 0));
      }
      if (mechanism.coordinates().get(mechanism.indexOf(sensor.name())).isAngle()) {
        all.add(new Defect("eccentricity", sensor.name(), 0));
      }
    }
    return all;
  }

  boolean isParameter() {
    return kind.equals(PARAMETER);
  }

  boolean isSigned() {
    return isParameter() || kind.equals("lost-counts") || kind.equals("scale");
  }

  boolean is(String otherKind, String channel) {
    return kind.equals(otherKind) && target.equals(channel);
  }

  String cause() {
    return isParameter() ? target : kind + ":" + target;
  }

  Defect sized(double other) {
    return new Defect(kind, target, other);
  }
}
