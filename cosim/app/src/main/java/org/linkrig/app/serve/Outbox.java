package org.linkrig.app.serve;

/** The way back to the rigs. */
interface Outbox {
  /** Never blocks. False if the link is down. */
  boolean publish(String topic, byte[] payload, boolean retained);
}
