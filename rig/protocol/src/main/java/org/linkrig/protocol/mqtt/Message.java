package org.linkrig.protocol.mqtt;

/**
 * A message on a topic. On arrival, {@code retained} means that it is from before we subscribed.
 */
@SuppressWarnings(
    "ArrayRecordComponent") // Handed over whole; a copy of each batch would buy nothing.
public record Message(String topic, byte[] payload, boolean retained) {}
