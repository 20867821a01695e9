package org.linkrig.agent.wiring;

import org.linkrig.protocol.Channel;

/**
 * One channel: value = ±(counts − counts at home) × scale + zero.
 *
 * @param channel its name, unit and scale, which is the size of one count
 * @param countsPerTurn of the sensor's own shaft; 0 if it has none
 * @param indexWidth the number of counts for which the index pulse lasts
 */
public record ChannelWiring(
    Channel channel,
    Device device,
    boolean reversed,
    double zero,
    Home home,
    int countsPerTurn,
    int indexWidth) {
  public static final int USUAL_INDEX_WIDTH = 4;
}
