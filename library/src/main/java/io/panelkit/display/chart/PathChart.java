package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;

/**
 * Units' paths over time, with the mean of each period. A path breaks where its unit misses a
 * period that others have.
 */
public final class PathChart {
  private static final int MOST_UNITS = 40;
  private static final int MOST_POINTS = 20_000;

  private PathChart() {}

  public static Plot of(String variable, PanelRows time, double[] values) {
    int[] starts = time.starts();
    int[] period = time.period();
    int[] units =
        IntStream.range(0, time.units())
            .filter(u -> Arrays.stream(values, starts[u], starts[u + 1]).anyMatch(Double::isFinite))
            .toArray();
    long fitting = (long) MOST_POINTS * time.units() / Math.max(1, values.length);
    int[] drawn = Sampling.random(units, (int) Math.max(3, Math.min(MOST_UNITS, fitting)));
    TreeMap<Integer, DoubleSummaryStatistics> periods = new TreeMap<>();
    for (int row = 0; row < values.length; row++) {
      if (Double.isFinite(values[row])) {
        periods
            .computeIfAbsent(period[row], p -> new DoubleSummaryStatistics())
            .accept(values[row]);
      }
    }
    Points paths = new Points();
    Points lone = new Points();
    for (int unit : drawn) {
      int run = 0;
      for (int row = starts[unit]; row < starts[unit + 1]; row++) {
        paths.add(period[row], values[row]);
        run = Double.isFinite(values[row]) ? run + 1 : 0;
        if (row + 1 == starts[unit + 1]
            || !Objects.equals(period[row + 1], periods.higherKey(period[row]))
            || !Double.isFinite(values[row + 1])) {
          if (run == 1) {
            lone.add(period[row], values[row]);
          }
          paths.gap();
          run = 0;
        }
      }
    }
    Points mean = new Points();
    List<List<Cell>> rows = new ArrayList<>();
    periods.forEach(
        (p, all) -> {
          mean.add(p, all.getAverage());
          rows.add(
              List.of(
                  Cell.text(time.label().apply(p)),
                  Cell.estimate(all.getAverage()),
                  Cell.count((double) all.getCount())));
        });
    Canvas canvas = time.canvas(variable + " by " + time.name(), variable);
    canvas.line(
        "One unit", paths, Look.faint(Look.color(0), drawn.length > 15 ? 0.3 : 0.6), Look.solid(1));
    canvas.dots("", lone, Look.faint(Look.color(0), 0.4), Look.marker(0));
    canvas.line("Mean of all units", mean, Look.color(1), Look.solid(2.6));
    XYChart chart = canvas.chart();
    chart.getStyler().setMarkerSize(3);
    return Picture.of(
        chart,
        Sampling.note(drawn.length, units.length, "units"),
        Block.Grid.of(
            "",
            List.of(time.name(), "Mean", "Units"),
            Arrays.stream(Sampling.even(rows.size(), 25)).mapToObj(rows::get).toList()));
  }
}
