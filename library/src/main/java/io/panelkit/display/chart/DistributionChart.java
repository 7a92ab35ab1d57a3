package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** A histogram of one sample, or the densities of several. */
public final class DistributionChart {
  private static final int GRID = 400;

  /** Some draws. */
  public record Series(String name, double[] values) {}

  private DistributionChart() {}

  /** A dashed line marks {@code reference}, unless it is NaN. */
  public static Plot of(
      String title, String xName, List<Series> samples, String referenceName, double reference) {
    List<double[]> sorted =
        samples.stream()
            .map(s -> Arrays.stream(s.values()).filter(Double::isFinite).sorted().toArray())
            .toList();
    Axis range = range(sorted);
    Canvas canvas = new Canvas(title, xName, "Density");
    canvas.x.include(range.min(), range.max());
    canvas.y.include(0);
    List<List<Cell>> rows = new ArrayList<>();
    long beyond = 0;
    for (int s = 0; s < samples.size(); s++) {
      double[] values = sorted.get(s);
      String name = samples.get(s).name();
      if (values.length == 0) {
        continue;
      }
      if (samples.size() == 1) {
        canvas.area(name, histogram(values, range), Look.faint(Look.color(0), 0.75));
      } else {
        Points curve = density(values, range);
        canvas.band(
            "",
            curve.x(),
            new double[curve.x().length],
            curve.y(),
            Look.faint(Look.color(s), 0.12));
        canvas.line(name, curve, Look.color(s), Look.solid(1.8));
      }
      double low = range.min();
      double high = range.max();
      beyond += Arrays.stream(values).filter(v -> v < low || v > high).count();
      rows.add(
          Stream.concat(
                  Stream.of(Cell.text(name), Cell.count(values.length)),
                  DoubleStream.of(5, 50, 95)
                      .mapToObj(p -> Cell.estimate(StatUtils.percentile(values, p))))
              .toList());
    }
    canvas.vertical(referenceName, reference);
    String note =
        beyond == 0 ? "" : String.format(Locale.ROOT, "Values beyond the axis: %,d.", beyond);
    return Picture.of(
        canvas.chart(),
        note,
        Block.Grid.of("", List.of("", "Values", "5%", "Median", "95%"), rows));
  }

  /** Out to Tukey's far fences: an estimator with no moments would flatten everything else. */
  private static Axis range(List<double[]> sorted) {
    Axis range = new Axis("");
    for (double[] values : sorted) {
      if (values.length > 0) {
        double lower = values[values.length / 4];
        double upper = values[values.length - 1 - values.length / 4];
        double reach = upper > lower ? 3 * (upper - lower) : Double.POSITIVE_INFINITY;
        range.include(
            Math.max(values[0], lower - reach), Math.min(values[values.length - 1], upper + reach));
      }
    }
    return range;
  }

  private static Points histogram(double[] values, Axis range) {
    int bins = (int) Math.min(60, Math.ceil(2.5 * Math.cbrt(values.length)));
    double width = (range.max() - range.min()) / bins;
    double[] heights = binned(values, range, bins);
    Points bars = new Points();
    for (int b = 0; b < bins; b++) {
      double left = range.min() + b * width;
      bars.rectangle(left + 0.03 * width, 0, left + 0.97 * width, heights[b]);
    }
    return bars;
  }

  /** A Gaussian kernel over fine bins, with Silverman's bandwidth. */
  private static Points density(double[] values, Axis range) {
    double width = (range.max() - range.min()) / GRID;
    double quartiles = values[values.length - 1 - values.length / 4] - values[values.length / 4];
    double spread = Math.min(Math.sqrt(StatUtils.variance(values)), quartiles / 1.34);
    double bandwidth = Math.max(1, 0.9 * spread * Math.pow(values.length, -0.2) / width);
    double[] heights = binned(values, range, GRID);
    Points curve = new Points();
    for (int i = 0; i < GRID; i++) {
      double sum = 0;
      for (int j = 0; j < GRID; j++) {
        double z = (i - j) / bandwidth;
        sum += heights[j] * Math.exp(-z * z / 2);
      }
      curve.add(range.min() + (i + 0.5) * width, sum / (bandwidth * Math.sqrt(2 * Math.PI)));
    }
    return curve;
  }

  private static double[] binned(double[] values, Axis range, int bins) {
    double low = range.min();
    double high = range.max();
    double width = (high - low) / bins;
    double[] heights = new double[bins];
    for (double value : values) {
      if (value >= low && value <= high) {
        heights[Math.min(bins - 1, (int) ((value - low) / width))] += 1 / (values.length * width);
      }
    }
    return heights;
  }
}
