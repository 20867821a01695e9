package org.linkrig.protocol;

/**
 * A deviation, sent back to the rig as soon as it begins. It is published retained, so that a rig
 * whose link was down still gets it; the rig acts on each alarm once.
 *
 * @param nanos the time of the sample that raised it, since the run's start
 */
public record Alarm(String run, String channel, String check, long nanos, String text) {
  public Alarm {
    Limits.required("run", run);
    channel = Limits.text("channel", channel);
    check = Limits.text("check", check);
    text = Limits.text("text", text);
  }

  public static Alarm parse(byte[] json) throws MessageException {
    return Json.read(json, Alarm.class);
  }

  public byte[] toJson() {
    return Json.write(this);
  }
}
