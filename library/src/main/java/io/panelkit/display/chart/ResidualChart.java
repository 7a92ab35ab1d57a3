package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;

/** Residuals against fitted values. */
public final class ResidualChart {
  private static final int MOST_DRAWN = 2500;
  private static final int MOST_BINS = 20;

  private ResidualChart() {}

  public static Plot of(String title, double[] fitted, double[] residuals) {
    int[] rows =
        IntStream.range(0, fitted.length)
            .filter(i -> Double.isFinite(fitted[i] + residuals[i]))
            .toArray();
    int[] drawn = Sampling.random(rows, MOST_DRAWN);
    Points cloud = new Points();
    for (int row : drawn) {
      cloud.add(fitted[row], residuals[row]);
    }
    int bins = Math.max(1, Math.min(MOST_BINS, rows.length / 20));
    double[] sorted = Arrays.stream(drawn).mapToDouble(row -> fitted[row]).sorted().toArray();
    double[] edges =
        IntStream.range(1, bins)
            .mapToDouble(b -> sorted[b * sorted.length / bins])
            .distinct()
            .toArray();
    double[][] sums = new double[edges.length + 1][3];
    for (int row : rows) {
      int at = Arrays.binarySearch(edges, fitted[row]);
      double[] sum = sums[at < 0 ? -at - 1 : at + 1];
      sum[0]++;
      sum[1] += fitted[row];
      sum[2] += residuals[row];
    }
    Points means = new Points();
    List<List<Cell>> figures = new ArrayList<>();
    for (double[] sum : sums) {
      if (sum[0] > 0) {
        means.add(sum[1] / sum[0], sum[2] / sum[0]);
        figures.add(
            List.of(
                Cell.estimate(sum[1] / sum[0]),
                Cell.estimate(sum[2] / sum[0]),
                Cell.count(sum[0])));
      }
    }
    Canvas canvas = new Canvas(title, "Fitted value", "Residual");
    canvas.dots(
        "", cloud, Look.faint(Look.color(0), drawn.length > 300 ? 0.35 : 0.7), Look.marker(0));
    canvas.horizontal("", 0);
    canvas.line("", means, Look.color(1), Look.solid(2));
    XYChart chart = canvas.chart();
    chart.getStyler().setMarkerSize(drawn.length > 300 ? 4 : 6);
    String note =
        Sampling.note(drawn.length, rows.length, "rows")
            + (figures.size() > 1
                ? "The line joins the means of all rows, in " + figures.size() + " bins."
                : "");
    return Picture.of(
        chart, note, Block.Grid.of("", List.of("Mean fitted", "Mean residual", "Rows"), figures));
  }
}
