package org.linkrig.protocol.mqtt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks of the broker on every connection.
 *
 * @param will what the broker publishes if the client vanishes
 * @param persistent whether the broker is to keep messages for this client id while it is away
 * @param keepAliveSeconds a silent link is given up after about twice this
 */
public record Session(
    String clientId,
    List<String> subscriptions,
    @Nullable Message will,
    boolean persistent,
    int keepAliveSeconds) {
  public Session {
    subscriptions = List.copyOf(subscriptions);
  }

  public static Session of(String clientId, List<String> subscriptions) {
    return new Session(clientId, subscriptions, null, false, 5);
  }

  public Session withWill(Message message) {
    return new Session(clientId, subscriptions, message, persistent, keepAliveSeconds);
  }

  public Session asPersistent() {
    return new Session(clientId, subscriptions, will, true, keepAliveSeconds);
  }

  public Session withKeepAliveSeconds(int seconds) {
    return new Session(clientId, subscriptions, will, persistent, seconds);
  }
}
