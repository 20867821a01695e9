package org.linkrig.agent;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.linkrig.protocol.Names;
import org.linkrig.protocol.mqtt.Broker;

/**
 * How an agent reaches the co-simulation.
 *
 * @param lostLinkTrip how long a run may go unacknowledged before the output trips, if at all
 * @param clock the wall clock, which only dates a run's start and the status
 */
public record AgentSettings(
    String rig,
    Broker broker,
    Path spool,
    long spoolLimitBytes,
    Optional<Duration> lostLinkTrip,
    Clock clock) {
  public static final long DEFAULT_SPOOL_LIMIT_BYTES = 2_000_000_000L;

  public AgentSettings {
    Names.checkRig(rig);
  }

  public static AgentSettings of(String rig, Broker broker, Path spool) {
    return new AgentSettings(
        rig, broker, spool, DEFAULT_SPOOL_LIMIT_BYTES, Optional.empty(), Clock.systemUTC());
  }
}
