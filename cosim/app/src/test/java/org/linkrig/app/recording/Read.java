package org.linkrig.app.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.linkrig.app.recording.Channel.Need;
import org.linkrig.validation.Recording;
import picocli.CommandLine;

/** What the reader makes of some bytes under some options. */
record Read(Recording samples, String notes) {
  static final List<Channel> PRESS =
      List.of(
          new Channel("phi", "deg", 0.036, Need.REQUIRED),
          new Channel("psi", "deg", 0.022, Need.OPTIONAL),
          new Channel("s", "mm", 0.005, Need.EXPECTED));

  static Read of(String text, String... options) {
    return of(text.getBytes(UTF_8), PRESS, options);
  }

  static Read of(byte[] file, List<Channel> channels, String... options) {
    ReadSettings settings = CommandLine.populateCommand(new RecordingOptions(), options).settings();
    var notes = new ArrayList<String>();
    try (var in =
        RecordingReader.open(
            new ByteArrayInputStream(file), "f.csv", channels, settings, notes::add)) {
      return new Read(in.readAll(), String.join("\n", notes));
    }
  }

  double[] times() {
    return samples.times();
  }

  double[] column(String channel) {
    return samples.column(samples.channels().indexOf(channel));
  }
}
