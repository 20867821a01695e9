package org.linkrig.protocol.mqtt;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a broker is and how to get in.
 *
 * @param caFile the PEM certificates to trust in place of the system's
 */
public record Broker(
    String host, int port, boolean tls, @Nullable Login login, @Nullable Path caFile) {
  /** A user name and a password, which is never printed. */
  public record Login(String user, String password) {
    @Override
    public String toString() {
      return user;
    }
  }

  public Broker {
    if (caFile != null && !tls) {
      throw new IllegalArgumentException(
          "a CA file is given, but the broker's address does not start with mqtts://");
    }
  }

  /**
   * Reads {@code mqtt://HOST[:PORT]} or {@code mqtts://HOST[:PORT]}. The schemes tcp, ssl and tls,
   * and a bare host, are understood too. Throws IllegalArgumentException for anything else.
   */
  public static Broker at(String url) {
    if (url.contains("@")) {
      throw new IllegalArgumentException(
          "the broker's address must not hold a user or password; give the password in a file or the environment");
    }
    String expected = "the broker's address must look like mqtt://HOST:1883 or mqtts://HOST:8883";
    URI uri;
    try {
      uri = new URI(url.contains("://") ? url : "mqtt://" + url);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(expected, e);
    }
    String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
    boolean tls = Set.of("mqtts", "ssl", "tls").contains(scheme);
    boolean known = tls || Set.of("mqtt", "tcp").contains(scheme);
    if (!known
        || uri.getHost() == null
        || uri.getPort() == 0
        || uri.getPort() > 65535
        || uri.getPath().length() > 1
        || uri.getQuery() != null) {
      throw new IllegalArgumentException(expected);
    }
    int usualPort = tls ? 8883 : 1883;
    return new Broker(
        uri.getHost(), uri.getPort() < 0 ? usualPort : uri.getPort(), tls, null, null);
  }

  public Broker withLogin(String user, String password) {
    return new Broker(host, port, tls, new Login(user, password), caFile);
  }

  public Broker trusting(Path certificates) {
    return new Broker(host, port, tls, login, certificates);
  }

  public String url() {
    return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
  }

  @Override
  public String toString() {
    return url();
  }
}
