package org.linkrig.protocol.mqtt;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;

/**
 * A link to a broker that connects in the background, subscribes, and does both again whenever the
 * connection is cut or falls silent. Everything goes at QoS 1.
 *
 * <p>Nothing is queued across a cut: a message that matters is repeated by its sender until the far
 * end, not the broker, has answered. Thread-safe.
 */
public final class MqttLink implements AutoCloseable {
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 2000;

  // Paho logs a stack trace for each lost connection; the listener is told in a line instead. The
  // field keeps the logger, and so its level, from being collected.
  private static final Logger PAHO_LOG = Logger.getLogger("org.eclipse.paho.client.mqttv3");

  /** Called on the link's threads, so no method may block for long. */
  public interface Listener {
    /** If this throws, the connection is made anew. */
    void onMessage(Message message);

    /** After each connection, once all subscriptions stand. */
    default void onConnected() {}

    /** When a connection is lost, or cannot be made for another reason than the last time. */
    default void onProblem(String problem) {}
  }

  private final Broker broker;
  private final Session session;
  private final Listener listener;
  private final @Nullable SSLSocketFactory tls;
  private final Thread keeper;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable Connection attempt;
  private volatile @Nullable Connection live;
  private volatile String problem;

  /** Does not connect before {@link #start}. Fails only if the CA file cannot be used. */
  public MqttLink(Broker broker, Session session, Listener listener) throws IOException {
    PAHO_LOG.setLevel(Level.OFF);
    this.broker = broker;
    this.session = session;
    this.listener = listener;
    tls = broker.tls() ? Tls.context(Tls.trust(broker.caFile())).getSocketFactory() : null;
    problem = "not yet connected to the broker at " + broker;
    keeper = new Thread(this::keepConnected, "mqtt-" + session.clientId());
    keeper.setDaemon(true);
  }

  public void start() {
    keeper.start();
  }

  public boolean isConnected() {
    return live != null;
  }

  /** Why the link is down, in a line for the user; empty while it is up. */
  public Optional<String> problem() {
    return isConnected() ? Optional.empty() : Optional.of(problem);
  }

  /** Whether the link came up, with its subscriptions, in time. */
  public boolean awaitConnected(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!isConnected() && System.nanoTime() - deadline < 0) {
      if (closed.await(5, TimeUnit.MILLISECONDS)) {
        return false;
      }
    }
    return isConnected();
  }

  /** Never blocks. False if the link is down, or too much already awaits the broker's answer. */
  public boolean publish(String topic, byte[] payload) {
    Connection connection = live;
    return connection != null && connection.publish(topic, payload, false);
  }

  /** As {@link #publish}, and the broker keeps the message for later subscribers. */
  public boolean publishRetained(String topic, byte[] payload) {
    Connection connection = live;
    return connection != null && connection.publish(topic, payload, true);
  }

  /** Messages of this connection that the broker has not yet confirmed. */
  public int unconfirmed() {
    Connection connection = live;
    return connection == null ? 0 : connection.unconfirmed();
  }

  /** Gives up a connection that answers pings but seems to carry nothing, and makes a new one. */
  public void reconnect(String cause) {
    Connection connection = live;
    if (connection != null) {
      connection.cut(cause);
    }
  }

  private void keepConnected() {
    long pauseMillis = FIRST_PAUSE_MILLIS;
    try {
      do {
        long began = System.nanoTime();
        String cause = connectAndServe();
        if (!cause.equals(problem) && closed.getCount() > 0) {
          problem = cause;
          listener.onProblem(cause);
        }
        boolean lasted = System.nanoTime() - began > LONGEST_PAUSE_MILLIS * 1_000_000;
        pauseMillis = lasted ? FIRST_PAUSE_MILLIS : Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS);
      } while (!closed.await(pauseMillis, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String connectAndServe() {
    Connection connection = null;
    try {
      connection = new Connection(broker, tls, session, listener::onMessage);
      attempt = connection;
      connection.open();
      if (closed.getCount() == 0) {
        return problem;
      }
      problem = "lost the broker at " + broker;
      live = connection;
      listener.onConnected();
      return problem + ": " + connection.awaitEnd();
    } catch (MqttException | RuntimeException e) {
      return "cannot connect to the broker at " + broker + ": " + Connection.explain(e);
    } finally {
      live = null;
      if (connection != null) {
        connection.dispose();
      }
    }
  }

  /** Waits briefly for what was published, and leaves without setting off the will. */
  @Override
  public void close() {
    closed.countDown();
    Connection connection = live;
    if (connection != null) {
      connection.leave(Duration.ofSeconds(2));
    }
    connection = attempt;
    if (connection != null) {
      connection.cut("closed");
    }
    live = null;
  }
}
