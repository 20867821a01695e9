package org.linkrig.protocol.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CappedPacketsTest {
  /** Gives a few bytes at a time, and often times out, as a slow socket does. */
  private static final class Trickle extends InputStream {
    private final ByteArrayInputStream bytes;
    private final Random random = new Random(3);

    Trickle(byte[] content) {
      bytes = new ByteArrayInputStream(content);
    }

    @Override
    public int read() throws IOException {
      var one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      if (random.nextBoolean()) {
        throw new SocketTimeoutException();
      }
      return bytes.read(target, offset, Math.min(length, 1 + random.nextInt(5)));
    }
  }

  @Test
  void cutsLongPacketsAndKeepsItsPlaceThroughTimeouts() throws IOException {
    // The lengths are MQTT's own examples: 321 is C1 02, and 16,384 is 80 80 01.
    String ping = "d000";
    String fits = "32c102" + "aa".repeat(321);
    String input = ping + fits + "30808001" + "bb".repeat(16_384) + ping + fits;
    var stream = new CappedPackets(new Trickle(HexFormat.of().parseHex(input)), 321);
    var output = new ByteArrayOutputStream();
    var buffer = new byte[50];
    for (int count = 0; count >= 0; ) {
      try {
        output.write(buffer, 0, count);
        count = stream.read(buffer);
      } catch (SocketTimeoutException e) {
        count = 0;
      }
    }
    assertThat(HexFormat.of().formatHex(output.toByteArray()))
        .isEqualTo(ping + fits + "30c102" + "bb".repeat(321) + ping + fits);
  }

  @Test
  void refusesALengthThatNeverEnds() {
    var stream =
        new CappedPackets(new ByteArrayInputStream(HexFormat.of().parseHex("30ffffffffff")), 100);
    assertThatThrownBy(stream::read).hasMessageContaining("does not speak MQTT");
  }
}
