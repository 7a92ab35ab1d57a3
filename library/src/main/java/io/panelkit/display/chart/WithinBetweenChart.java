package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.knowm.xchart.XYChart;

/**
 * A scatter with the within line through each unit's mean and the between line through the means,
 * as in Figure 1 of Arellano's notes on static panels.
 */
public final class WithinBetweenChart {
  private static final int MOST_UNITS = 25;
  private static final int MOST_POINTS = 2000;

  private final int[] starts;
  private final double[] y;
  private final double[] x;

  private WithinBetweenChart(int[] starts, double[] y, double[] x) {
    this.starts = starts;
    this.y = y;
    this.x = x;
  }

  /** {@code starts} holds each unit's first row, and then the number of rows. */
  public static Plot of(String yName, String xName, int[] starts, double[] y, double[] x) {
    return new WithinBetweenChart(starts, y, x).plot(yName, xName);
  }

  private Plot plot(String yName, String xName) {
    int[] units =
        IntStream.range(0, starts.length - 1).filter(u -> rows(u).findAny().isPresent()).toArray();
    SimpleRegression within = new SimpleRegression();
    SimpleRegression between = new SimpleRegression();
    DoubleSummaryStatistics unitMeans = new DoubleSummaryStatistics();
    double size = 0;
    for (int unit : units) {
      double meanX = summary(x, unit).getAverage();
      double meanY = summary(y, unit).getAverage();
      between.addData(meanX, meanY);
      unitMeans.accept(meanX);
      size = Math.max(size, Math.abs(meanX));
      rows(unit).forEach(row -> within.addData(x[row] - meanX, y[row] - meanY));
    }
    double withinSlope = slope(within, size);
    double betweenSlope = slope(between, size);

    int[] drawn = Sampling.random(units, MOST_UNITS);
    int[] rows = Arrays.stream(drawn).flatMap(this::rows).toArray();
    Points cloud = new Points();
    for (int row : Sampling.random(rows, MOST_POINTS)) {
      cloud.add(x[row], y[row]);
    }
    Points means = new Points();
    Points withinLines = new Points();
    for (int unit : drawn) {
      DoubleSummaryStatistics xs = summary(x, unit);
      double meanY = summary(y, unit).getAverage();
      means.add(xs.getAverage(), meanY);
      for (double end : new double[] {xs.getMin(), xs.getMax()}) {
        withinLines.add(end, meanY + withinSlope * (end - xs.getAverage()));
      }
      withinLines.gap();
    }
    Canvas canvas =
        new Canvas(yName + " against " + xName + ", within and between units", xName, yName);
    canvas.dots("", cloud, Look.faint(new Color(0x888888), 0.45), Look.marker(0));
    double left = Math.max(canvas.x.min(), unitMeans.getMin());
    double right = Math.min(canvas.x.max(), unitMeans.getMax());
    Points betweenLine = new Points();
    if (!Double.isNaN(betweenSlope)) {
      betweenLine.segment(left, between.predict(left), right, between.predict(right));
    }
    canvas.line(
        "Within, slope " + Digits.significant(withinSlope, 3),
        withinLines,
        Look.color(0),
        Look.solid(1.4));
    canvas.line(
        "Between, slope " + Digits.significant(betweenSlope, 3),
        betweenLine,
        Look.color(1),
        Look.solid(2.4));
    canvas.dots("Unit means", means, Look.color(1), Look.marker(1));
    XYChart chart = canvas.chart();
    chart.getStyler().setMarkerSize(5);
    String sampled =
        Sampling.note(drawn.length, units.length, "units")
            + Sampling.note(Math.min(rows.length, MOST_POINTS), rows.length, "of their rows");
    String note =
        (sampled.isEmpty() ? "" : sampled + "The slopes come from every row. ")
            + (Double.isNaN(withinSlope) ? xName + " does not vary within units. " : "")
            + (Double.isNaN(betweenSlope) ? xName + " does not vary between units." : "");
    return Picture.of(
        chart,
        note,
        new Block.Facts(
            List.of(
                new Block.Fact("Within slope", Cell.estimate(withinSlope)),
                new Block.Fact("Between slope", Cell.estimate(betweenSlope)))));
  }

  /** NaN where the regressor varies by no more than rounding noise on values of that size. */
  private static double slope(SimpleRegression line, double size) {
    return Math.sqrt(line.getXSumSquares() / line.getN()) > 1e-12 * size
        ? line.getSlope()
        : Double.NaN;
  }

  private IntStream rows(int unit) {
    return IntStream.range(starts[unit], starts[unit + 1])
        .filter(row -> Double.isFinite(x[row] + y[row]));
  }

  private DoubleSummaryStatistics summary(double[] values, int unit) {
    return rows(unit).mapToDouble(row -> values[row]).summaryStatistics();
  }
}
