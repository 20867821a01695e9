package org.linkrig.app.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.linkrig.app.cli.Machines;
import org.linkrig.app.cli.TableWriter;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.mechanics.Sensor;
import org.linkrig.mechanics.Simulation;

/** What the encoders of the bundled press would read at 1 kHz. */
final class PressRecording {
  static final String MACHINE = "stephenson-press";
  static final Mechanism PRESS = Machines.load(MACHINE);
  static final int RATE_HZ = 1000;

  private PressRecording() {}

  /** With {@code longCrank}, the crank is half a millimetre longer than its drawing says. */
  static Path write(Path file, double seconds, boolean longCrank) throws IOException {
    Mechanism built = longCrank ? PRESS.with(Map.of("r", 60.5)) : PRESS;
    List<Sensor> sensors = built.sensors();
    var columns = new ArrayList<>(List.of(TableWriter.column("time", "s")));
    sensors.forEach(sensor -> columns.add(TableWriter.column(sensor.name(), sensor.unit())));
    double[] times =
        IntStream.range(0, (int) (seconds * RATE_HZ))
            .mapToDouble(i -> (double) i / RATE_HZ)
            .toArray();
    var row = new double[columns.size()];
    try (var out = Files.newBufferedWriter(file)) {
      var table = new TableWriter(out, columns);
      new Simulation(built, 1e-9)
          .run(
              built.start(),
              built.startRates(),
              0,
              times,
              (index, motion) -> {
                row[0] = times[index];
                for (int c = 0; c < sensors.size(); c++) {
                  double step = sensors.get(c).resolution();
                  double value = motion.value(built.indexOf(sensors.get(c).name()));
                  row[c + 1] = Math.rint(value / step) * step + 0.0;
                }
                table.row(row);
              });
      table.flush();
    }
    return file;
  }
}
