package org.linkrig.app.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.X509TrustManager;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.influxdb.InfluxDB;
import org.influxdb.InfluxDBException;
import org.influxdb.InfluxDBFactory;
import org.influxdb.dto.Query;
import org.linkrig.protocol.Names;
import org.linkrig.protocol.mqtt.Tls;

/**
 * The v1 HTTP API, which InfluxDB 1.x, 2.x and 3 all serve. An IOException means that the same
 * request may succeed later.
 */
final class InfluxClient implements AutoCloseable {
  private static final Set<Integer> FAULT_IN_THE_POINTS = Set.of(400, 413, 422);
  private static final int NOT_FOUND = 404;
  private static final int LONGEST_REPLY = 300;

  private final InfluxTarget target;
  private final InfluxDB influx;

  /** An answer other than success. */
  private static final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;
    private final int status;

    Refusal(int status, String message) {
      super(message);
      this.status = status;
    }
  }

  InfluxClient(InfluxTarget target) throws IOException {
    this.target = target;
    var http =
        new OkHttpClient.Builder()
            .connectTimeout(Duration.ofSeconds(5))
            .readTimeout(Duration.ofSeconds(30))
            .writeTimeout(Duration.ofSeconds(30))
            .followRedirects(false)
            .addInterceptor(this::exchange);
    if (target.url().startsWith("https")) {
      X509TrustManager trust = Tls.trust(target.caFile().orElse(null));
      http.sslSocketFactory(Tls.context(trust).getSocketFactory(), trust);
    }
    influx = InfluxDBFactory.connect(target.url() + "/", http);
  }

  /** Creates the database. 2.x and 3 have no such statement, so a refusal is no error. */
  void createDatabase() throws IOException {
    execute("CREATE DATABASE " + quoted(target.database(), '"'));
  }

  /** Removes a run's points from a measurement, where the server is able to. */
  void delete(String measurement, String rig, String run) throws IOException {
    execute(
        "DELETE FROM %s WHERE \"rig\" = %s AND \"run\" = %s"
            .formatted(quoted(measurement, '"'), quoted(rig, '\''), quoted(run, '\'')));
  }

  /** Writes line protocol. Returns the server's reason if it rejects some or all of the points. */
  Optional<String> write(String lines) throws IOException {
    try {
      try {
        post(lines);
      } catch (Refusal e) {
        if (e.status != NOT_FOUND) {
          throw e;
        }
        createDatabase();
        post(lines);
      }
      return Optional.empty();
    } catch (Refusal e) {
      if (FAULT_IN_THE_POINTS.contains(e.status)) {
        return Optional.of(String.valueOf(e.getMessage()));
      }
      throw e;
    }
  }

  private void post(String lines) throws IOException {
    call(
        () ->
            influx.write(
                target.database(),
                null,
                InfluxDB.ConsistencyLevel.ONE,
                TimeUnit.NANOSECONDS,
                lines));
  }

  private void execute(String statement) throws IOException {
    try {
      call(() -> influx.query(new Query(statement, target.database(), true)));
    } catch (Refusal e) {
      if (e.status == 401) {
        throw e;
      }
    }
  }

  private static void call(Runnable request) throws IOException {
    try {
      request.run();
    } catch (InfluxDBException e) {
      if (e.getCause() instanceof Refusal refusal) {
        throw refusal;
      }
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String message = Objects.requireNonNullElse(cause.getMessage(), "no answer");
      throw new IOException(Names.oneLine(message.replaceAll("\\s+", " ")), e);
    }
  }

  private Response exchange(Interceptor.Chain chain) throws IOException {
    // The library asks for the precision "n", which 2.x and 3 do not document. Left unsaid it is
    // nanoseconds in all three.
    HttpUrl url =
        chain
            .request()
            .url()
            .newBuilder()
            .removeAllQueryParameters("precision")
            .removeAllQueryParameters("consistency")
            .build();
    Request.Builder request = chain.request().newBuilder().url(url);
    target.token().ifPresent(token -> request.header("Authorization", authorization(token)));
    Response response = chain.proceed(request.build());
    if (response.isSuccessful()) {
      return response;
    }
    try (response) {
      throw new Refusal(response.code(), explain(response));
    }
  }

  private String authorization(String token) {
    return target
        .user()
        .map(user -> Credentials.basic(user, token, UTF_8))
        .orElse("Token " + token);
  }

  private String explain(Response response) throws IOException {
    if (response.code() == 401 || response.code() == 403) {
      return "it refuses the login (HTTP %s); check LINKRIG_INFLUX_TOKEN"
          .formatted(response.code());
    }
    String body = response.peekBody(1 << 16).string().strip();
    String safe = target.token().map(token -> body.replace(token, "...")).orElse(body);
    return "HTTP %s: %s"
        .formatted(
            response.code(),
            Names.oneLine(safe.substring(0, Math.min(safe.length(), LONGEST_REPLY))));
  }

  private static String quoted(String text, char quote) {
    return quote + text.replace("\\", "\\\\").replace("" + quote, "\\" + quote) + quote;
  }

  @Override
  public void close() {
    influx.close();
  }
}
