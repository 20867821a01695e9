package org.linkrig.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.linkrig.app.testing.Sender.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.linkrig.app.influx.InfluxTarget;
import org.linkrig.app.soak.InfluxServer;
import org.linkrig.app.soak.Mosquitto;
import org.linkrig.app.testing.Batches;
import org.linkrig.app.testing.Project;
import org.linkrig.app.testing.Sender;
import org.linkrig.app.testing.TestLab;
import org.linkrig.protocol.mqtt.Broker;
import org.yaml.snakeyaml.Yaml;

/** Grafana itself is not run: this fills in its variables, and asks a real InfluxDB. */
class GrafanaTest {
  private static final Path DASHBOARDS = Project.ROOT.resolve("dashboards");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(:regex)?}");

  @Test
  void everyQueryFindsValuesInEveryColumnForEveryChoice(@TempDir Path folder) throws Exception {
    try (var influx = InfluxServer.start(folder.resolve("influx"));
        var mosquitto = Mosquitto.start(folder.resolve("mosquitto"));
        var lab =
            new TestLab(
                folder.resolve("data"),
                Broker.at(mosquitto.url()),
                Optional.of(InfluxTarget.at(influx.url())),
                "press");
        var sender = new Sender(Broker.at(mosquitto.url()), "press");
        Stream<Path> files = Files.list(DASHBOARDS.resolve("grafana/dashboards"))) {
      sender.send(Batches.of("no.1", "long-crank", 30));
      lab.judged("no.1", 3000);
      patiently()
          .ignoreExceptions()
          .until(() -> influx.query("SELECT * FROM run").findValue("values") != null);
      int queries = 0;
      for (Path file : files.toList()) {
        JsonNode dashboard = new ObjectMapper().readTree(file.toFile());
        var asked = new ArrayList<>(dashboard.path("panels").findValuesAsText("query"));
        assertThat(asked).hasSameSizeAs(dashboard.path("panels"));
        asked.addAll(dashboard.path("annotations").findValuesAsText("query"));
        List<Map<String, String>> choices = choices(influx, dashboard);
        for (String query : asked) {
          choices.stream()
              .map(choice -> filled(query, choice))
              .distinct()
              .forEach(one -> assertAnswered(influx, one));
          queries++;
        }
      }
      assertThat(queries).isGreaterThan(10);
    }
  }

  /** Every combination of the dashboard's variables. */
  private static List<Map<String, String>> choices(InfluxServer influx, JsonNode dashboard) {
    List<Map<String, String>> choices = List.of(Map.of());
    for (JsonNode variable : dashboard.at("/templating/list")) {
      var longer = new ArrayList<Map<String, String>>();
      for (Map<String, String> choice : choices) {
        String query = filled(variable.path("query").asText(), choice);
        String regex = filled(variable.path("regex").asText("/(.*)/"), choice);
        Pattern filter = Pattern.compile(regex.substring(1, regex.length() - 1));
        int before = longer.size();
        for (JsonNode row : influx.query(query).findPath("values")) {
          Matcher value = filter.matcher(row.get(query.contains("TAG VALUES") ? 1 : 0).asText());
          if (value.find()) {
            var next = new HashMap<>(choice);
            next.put(variable.path("name").asText(), value.group(1));
            longer.add(next);
          }
        }
        assertThat(longer).as("%s %s", query, regex).hasSizeGreaterThan(before);
      }
      choices = longer;
    }
    return choices;
  }

  private static String filled(String query, Map<String, String> choice) {
    return VARIABLE
        .matcher(query)
        .replaceAll(
            name -> {
              String value = choice.get(name.group(1));
              return Matcher.quoteReplacement(
                  name.group(2) == null ? value : value.replace(".", "\\."));
            })
        .replace(
            "$timeFilter",
            "time >= '%s' AND time <= '%s'"
                .formatted(Batches.START.minusSeconds(5), Batches.START.plusSeconds(10)))
        .replace("$__interval", "500ms");
  }

  private static void assertAnswered(InfluxServer influx, String query) {
    JsonNode answer = influx.query(query);
    JsonNode columns = answer.findPath("columns");
    assertThat(columns.size()).as("%s: %s", query, answer).isGreaterThan(1);
    for (int c = 0; c < columns.size(); c++) {
      int column = c;
      assertThat(answer.findPath("values"))
          .as("%s of %s", columns.get(c), query)
          .anyMatch(row -> !row.get(column).isNull());
    }
  }

  @Test
  void composeMountsFilesThatExistAndPublishesOnLoopbackOnly() throws IOException {
    Object compose = new Yaml().load(Files.readString(DASHBOARDS.resolve("compose.yaml")));
    JsonNode services = new ObjectMapper().valueToTree(compose).path("services");
    assertThat(services).hasSize(3);
    for (JsonNode service : services) {
      assertThat(service.path("ports"))
          .isNotEmpty()
          .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
      for (JsonNode volume : service.path("volumes")) {
        if (volume.asText().startsWith("./")) {
          assertThat(DASHBOARDS.resolve(volume.asText().split(":", -1)[0])).exists();
        }
      }
    }
  }
}
