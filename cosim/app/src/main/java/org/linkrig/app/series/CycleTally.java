package org.linkrig.app.series;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.linkrig.app.series.SeriesIndex.FigureName;

/** Sums up one figure over a run's cycles, by Welford's method. */
final class CycleTally {
  private final FigureName figure;
  private long count;
  private long modelCount;
  private long outside;
  private double mean;
  private double squares;
  private double modelSum;
  private double last;

  private CycleTally(FigureName figure) {
    this.figure = figure;
  }

  static List<CycleFigure> of(List<FigureName> names, Pyramid cycles, int pixels)
      throws IOException {
    List<CycleTally> tallies = names.stream().map(CycleTally::new).toList();
    cycles.forEachRow(
        0,
        cycles.rows(),
        1,
        (time, row) -> {
          for (int f = 0; f < tallies.size(); f++) {
            tallies.get(f).add(row[2 * f], row[2 * f + 1]);
          }
        });
    var figures = new ArrayList<CycleFigure>();
    for (int f = 0; f < tallies.size(); f++) {
      if (tallies.get(f).count > 0) {
        Envelope trend =
            cycles.byTime(-Double.MAX_VALUE, Double.MAX_VALUE, pixels, new int[] {2 * f});
        figures.add(tallies.get(f).finish(trend));
      }
    }
    return figures;
  }

  private void add(double measured, double model) {
    if (Double.isFinite(model)) {
      modelCount++;
      modelSum += model;
    }
    if (Double.isFinite(measured)) {
      double step = measured - mean;
      mean += step / ++count;
      squares += step * (measured - mean);
      last = measured;
      if (figure.designed() != null
          && figure.limit() != null
          && Math.abs(measured - figure.designed()) > figure.limit()) {
        outside++;
      }
    }
  }

  private CycleFigure finish(Envelope trend) {
    return new CycleFigure(
        figure.name(),
        figure.unit(),
        figure.designed(),
        figure.limit(),
        modelCount == 0 ? null : modelSum / modelCount,
        mean,
        count < 2 ? null : Math.sqrt(squares / (count - 1)),
        last,
        count,
        outside,
        trend.lineX(),
        trend.line(0));
  }
}
