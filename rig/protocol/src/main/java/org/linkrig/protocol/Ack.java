package org.linkrig.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;

/** The co-simulation's word that this batch of the run, and all before it, are on its disk. */
public record Ack(
    String run, @JsonProperty(required = true) @JsonSetter(nulls = Nulls.FAIL) long seq) {
  public Ack {
    Limits.required("run", run);
  }

  public static Ack parse(byte[] json) throws MessageException {
    return Json.read(json, Ack.class);
  }

  public byte[] toJson() {
    return Json.write(this);
  }
}
