package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** The percent of the rows in each of some bins of equal width, which cover every value. */
public final class HistogramChart {
  private static final int MOST_BARS = 60;

  /** Bins from {@code start}, each of which holds its left edge. */
  private record Bins(double start, double width, int count, boolean whole) {
    /** Near Stata's number of bins, with round edges. Whole numbers fill each bin alike. */
    static Bins of(double[] values) {
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      double span = range.getMax() - range.getMin();
      boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
      double wanted = Math.min(Math.sqrt(values.length), 10 * Math.log10(values.length));
      double width =
          span == 0 || (whole && span < MOST_BARS)
              ? 1
              : round(span / Math.max(1, Math.min(MOST_BARS, wanted)));
      width = whole ? Math.max(1, width) : width;
      double start = Math.floor(range.getMin() / width) * width;
      Bins open = new Bins(start, width, Integer.MAX_VALUE, whole);
      return new Bins(start, width, open.place(range.getMax()) + 1, whole);
    }

    /** The allowance puts 0.3 in the bin that starts there, though 0.3 / 0.1 is under 3. */
    int place(double value) {
      return (int) Math.max(0, Math.min(count - 1, Math.floor((value - start) / width + 1e-6)));
    }

    boolean onePerValue() {
      return whole && width == 1;
    }

    /** The nearest of 1, 2 and 5 times a power of ten. */
    private static double round(double width) {
      double power = Math.pow(10, Math.floor(Math.log10(width)));
      return DoubleStream.of(1, 2, 5, 10)
          .map(multiple -> multiple * power)
          .filter(round -> 1.5 * round >= width)
          .findFirst()
          .orElse(width);
    }
  }

  private HistogramChart() {}

  /** Some value must be present. */
  public static Plot of(String name, double[] all) {
    double[] values = Arrays.stream(all).filter(Double::isFinite).toArray();
    Bins bins = Bins.of(values);
    int[] counts = new int[bins.count()];
    for (double value : values) {
      counts[bins.place(value)]++;
    }
    Points bars = new Points();
    List<List<Cell>> rows = new ArrayList<>();
    for (int b = 0; b < counts.length; b++) {
      double edge = bins.start() + b * bins.width();
      double left = edge - (bins.onePerValue() ? 0.5 : 0);
      double percent = 100.0 * counts[b] / values.length;
      if (counts[b] > 0) {
        bars.rectangle(left + 0.04 * bins.width(), 0, left + 0.96 * bins.width(), percent);
        rows.add(List.of(Cell.estimate(edge), Cell.count(counts[b]), Cell.statistic(percent)));
      }
    }
    Canvas canvas = new Canvas("Distribution of " + name, name, "Percent of rows");
    if (bins.onePerValue()) {
      canvas.x.labelWholeNumbers(value -> Digits.decimals(value, 0));
    }
    canvas.area("", bars, Look.faint(Look.color(0), 0.75));
    String note =
        String.format(
            Locale.ROOT,
            "%,d rows, %s.",
            values.length,
            bins.onePerValue()
                ? "with a bar for each value"
                : "in bins of width " + Digits.significant(bins.width(), 3));
    return Picture.of(
        canvas.chart(),
        note,
        Block.Grid.of("", List.of(bins.onePerValue() ? name : "From", "Count", "Percent"), rows));
  }
}
