package org.linkrig.mechanics;

import java.util.List;
import java.util.Map;

/**
 * What a mechanism file says, with every expression evaluated.
 *
 * @param root the file, for the places of faults that show only when it is assembled
 */
record Definition(
    Entry root,
    String name,
    Units units,
    Point gravity,
    List<Parameter> parameters,
    Frame frame,
    List<Coordinate> coordinates,
    List<Coordinate> inputs,
    Start start,
    List<Force> forces,
    List<Drive> drives,
    List<Sensor> sensors) {

  /** The inputs' values and rates at the start, and the hints that choose the assembly. */
  record Start(List<Double> at, List<Double> rates, Map<String, Point> near) {}

  /** Evaluates numbers over all the parameters. */
  Scope scope() {
    var scope = new Scope(units);
    parameters.forEach(parameter -> scope.define(parameter.name(), parameter.value()));
    return scope;
  }

  int indexOf(String coordinate) {
    for (int c = 0; c < coordinates.size(); c++) {
      if (coordinates.get(c).name().equals(coordinate)) {
        return c;
      }
    }
    return -1;
  }

  int inputIndexOf(String coordinate) {
    return inputs.indexOf(coordinates.get(indexOf(coordinate)));
  }
}
