package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.XYChart;

/** Estimated effects from the lowest to the highest, with their intervals: a caterpillar plot. */
public final class EffectChart {
  private static final int MOST_DRAWN = 200;
  private static final int MOST_LABELLED = 30;

  private EffectChart() {}

  /** {@code group} names what has the effects, such as "firm". */
  public static Plot of(String title, String group, List<Whisker> effects, String note) {
    List<Whisker> sorted =
        effects.stream()
            .filter(e -> Double.isFinite(e.estimate()))
            .sorted(Comparator.comparingDouble(Whisker::estimate))
            .toList();
    if (sorted.size() <= MOST_LABELLED) {
      List<String> names = sorted.stream().map(Whisker::label).toList();
      return CoefficientChart.draw(
          new Canvas(title, "Effect of " + group, ""),
          names,
          List.of(new CoefficientChart.Series("", sorted)),
          note);
    }
    int[] ranks = Sampling.even(sorted.size(), MOST_DRAWN);
    Canvas canvas = new Canvas(title, "Rank of " + group, "Effect");
    Points estimates = new Points();
    Points intervals = new Points();
    for (int rank : ranks) {
      Whisker effect = sorted.get(rank);
      estimates.add(rank + 1, effect.estimate());
      intervals.segment(rank + 1, effect.lower(), rank + 1, effect.upper());
    }
    boolean crowded = ranks.length > 60;
    canvas.line("", intervals, Look.faint(Look.color(0), 0.45), Look.solid(crowded ? 1 : 1.8));
    // Intercepts can lie far from zero, and a line there would flatten their differences.
    if (sorted.get(0).estimate() <= 0 && sorted.get(sorted.size() - 1).estimate() >= 0) {
      canvas.horizontal("", 0);
    }
    canvas.dots("", estimates, Look.color(0), Look.marker(0));
    XYChart chart = canvas.chart();
    chart.getStyler().setMarkerSize(crowded ? 3 : 6);
    String cut =
        ranks.length == sorted.size()
            ? ""
            : String.format(
                Locale.ROOT,
                "%d of %,d effects are drawn, evenly spaced by rank. ",
                ranks.length,
                sorted.size());
    List<List<Cell>> rows =
        Arrays.stream(Sampling.even(sorted.size(), 11)).mapToObj(r -> sorted.get(r).row()).toList();
    return Picture.of(
        chart, cut + note, Block.Grid.of("From the lowest to the highest", Whisker.HEADER, rows));
  }
}
