package org.linkrig.mechanics.synthesis;

import java.nio.file.Path;
import org.linkrig.mechanics.Mechanism;

/** What the synthesis tests share. */
final class Samples {
  private Samples() {}

  static Mechanism fixture(String name) {
    return Mechanism.read(Path.of(System.getProperty("linkrig.root"), "fixtures", name + ".yaml"));
  }

  static double parameter(Mechanism mechanism, String name) {
    return mechanism.parameters().stream()
        .filter(parameter -> parameter.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value();
  }
}
