package org.linkrig.validation;

/** A drive effort or joint force, named as in tables: {@code phi.effort}, {@code B.force}. */
public record ImpliedLoad(String name, String unit) {}
