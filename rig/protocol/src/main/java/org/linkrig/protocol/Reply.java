package org.linkrig.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A rig's answer to a {@link Control}.
 *
 * @param text what was done, or why not, in a sentence for the user
 * @param run the run that the request concerned, if any
 */
public record Reply(String id, boolean ok, String text, @Nullable String run) {
  public Reply {
    Limits.required("id", id);
    text = Limits.text("text", text);
  }

  public static Reply parse(byte[] json) throws MessageException {
    return Json.read(json, Reply.class);
  }

  public byte[] toJson() {
    return Json.write(this);
  }
}
