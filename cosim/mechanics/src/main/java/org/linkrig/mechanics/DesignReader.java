package org.linkrig.mechanics;

/** Reads {@code design}. */
final class DesignReader {
  private DesignReader() {}

  static Design read(Entry design, Scope scope, Definition definition) {
    design.allow();
    return new Design();
  }
}
