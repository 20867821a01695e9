package org.linkrig.protocol;

/** A message that breaks the protocol. The text names the place in the message and the cause. */
public final class MessageException extends Exception {
  private static final long serialVersionUID = 1L;

  MessageException(String message) {
    super(message);
  }
}
