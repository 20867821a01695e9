package org.linkrig.protocol.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BrokerTest {
  @ParameterizedTest
  @CsvSource({
    "lab-pc, mqtt://lab-pc:1883",
    "tcp://127.0.0.1:7, mqtt://127.0.0.1:7",
    "SSL://lab-pc/, mqtts://lab-pc:8883",
    "mqtt://[::1]:9, mqtt://[::1]:9"
  })
  void understandsTheUsualAddresses(String given, String meant) {
    assertThat(Broker.at(given).url()).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "http://pc",
        "mqtt://pc:99999",
        "mqtt://press:hunter2@pc",
        "mqtt://pc?password=hunter2",
        "mqtt://hunter2 pc"
      })
  void refusesOthersWithoutRepeatingThem(String given) {
    assertThatThrownBy(() -> Broker.at(given))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void neverPrintsItsPassword() {
    Broker broker = Broker.at("pc").withLogin("press", "hunter2");
    assertThat(broker + " " + broker.login()).isEqualTo("mqtt://pc:1883 press");
  }

  @Test
  void aCaFileDoesNotPassForEncryption() {
    assertThatThrownBy(() -> Broker.at("mqtt://pc").trusting(Path.of("ca.pem")))
        .hasMessageContaining("mqtts://");
  }
}
