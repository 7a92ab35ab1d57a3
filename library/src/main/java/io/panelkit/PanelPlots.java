package io.panelkit;

import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.chart.HistogramChart;
import io.panelkit.display.chart.MeansChart;
import io.panelkit.display.chart.PanelRows;
import io.panelkit.display.chart.ParticipationChart;
import io.panelkit.display.chart.PathChart;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.chart.ResidualChart;
import io.panelkit.display.chart.ScatterChart;
import io.panelkit.display.chart.WithinBetweenChart;
import io.panelkit.formula.Statistic;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Frame;
import io.panelkit.frame.GroupedFrame;
import io.panelkit.frame.Groups;
import io.panelkit.frame.PanelIndex;
import io.panelkit.frame.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Hands a panel's columns and a fit's residuals to the charts. */
final class PanelPlots {
  /** The unit, and the time or row, come before the values in a keyed table. */
  private static final int KEYS = 2;

  private static final double LARGEST = 1e305;

  private PanelPlots() {}

  static Plot paths(Frame frame, String variable) {
    PanelRows rows = rows(frame, "plot(variable)");
    return PathChart.of(variable, rows, values(frame, variable));
  }

  static Plot participation(Frame frame) {
    return ParticipationChart.of(rows(frame, "plotParticipation()"));
  }

  static Plot withinAndBetween(Frame frame, String y, String x) {
    double[] ys = values(frame, y);
    double[] xs = values(frame, x);
    requirePairs(y, x, ys, xs);
    return WithinBetweenChart.of(y, x, starts(frame), ys, xs);
  }

  static Plot scatter(Frame frame, String y, String x) {
    double[] ys = values(frame, y);
    double[] xs = values(frame, x);
    requirePairs(y, x, ys, xs);
    return ScatterChart.of(y, x, ys, xs);
  }

  static Plot histogram(Frame frame, String variable) {
    return HistogramChart.of(variable, values(frame, variable));
  }

  static Plot means(GroupedFrame by, String variable) {
    Frame frame = by.frame();
    PanelRows time = rows(frame, "plotMeans(variable)");
    double[] values = drawable(variable, frame.values(Arguments.expression(frame, variable)));
    Groups groups = by.groups();
    int[] occupied =
        IntStream.of(groups.occupied()).filter(g -> groups.present(g, values).length > 0).toArray();
    if (occupied.length == 0) {
      throw new PanelException(
          "No row of any group has " + variable + ". Plot another variable, or widen where(…).");
    }
    if (occupied.length > MeansChart.MOST_GROUPS) {
      throw new PanelException(
          "by(%s) makes %s groups, and a plot can tell %s lines apart. Choose some with where(…), or join them with cond(…). For each unit's path, use plot(variable)."
              .formatted(by.name(), occupied.length, MeansChart.MOST_GROUPS));
    }
    Factor period = frame.factor(frame.column(time.name()));
    int[] seen = Groups.of(period, groups.rows()).occupied();
    List<MeansChart.Line> lines = new ArrayList<>();
    for (int g : occupied) {
      int[] members = Arrays.copyOfRange(groups.rows(), groups.starts()[g], groups.starts()[g + 1]);
      double[] means = Groups.of(period, members).each(Statistic.MEAN, values);
      String label = groups.factor().label().apply(g);
      lines.add(
          new MeansChart.Line(
              by.keys().size() == 1
                      && !frame.isText(by.keys().get(0))
                      && label.equals(groups.factor().level().apply(g))
                  ? by.name() + " = " + label
                  : label,
              IntStream.of(seen).mapToDouble(p -> means[p]).toArray()));
    }
    Timeline timeline = frame.index().timeline();
    int[] positions = IntStream.of(seen).map(p -> (int) timeline.position(p)).toArray();
    return MeansChart.of(
        "Mean of " + variable + (by.keys().isEmpty() ? "" : " by " + by.name()),
        variable,
        new PanelRows(time.name(), new int[] {0, seen.length}, positions, time.label()),
        lines,
        by.leftOut(groups));
  }

  /** One panel for each equation. */
  static Plot residuals(Table fitted, Table residuals) {
    if (fitted.rowCount() != residuals.rowCount()) {
      throw new PanelException(
          "This fit has %s residuals but %s fitted values, so they can't be paired. Look at residuals() instead."
              .formatted(residuals.rowCount(), fitted.rowCount()));
    }
    String title = "Residuals against fitted values";
    List<Plot> panels = new ArrayList<>();
    for (int c = KEYS; c < residuals.columnCount(); c++) {
      panels.add(
          ResidualChart.of(
              residuals.columnCount() == KEYS + 1 ? title : residuals.column(c).name(),
              fitted.numberColumn(c).asDoubleArray(),
              residuals.numberColumn(c).asDoubleArray()));
    }
    return panels.size() == 1 ? panels.get(0) : PlotGrid.of(title, 2, panels);
  }

  /** A column or an expression, in the rows that {@code where} keeps. */
  private static double[] values(Frame frame, String variable) {
    double[] all = frame.values(Arguments.expression(frame, variable));
    double[] kept = frame.selected().stream().mapToDouble(row -> all[row]).toArray();
    if (Arrays.stream(kept).noneMatch(Double::isFinite)) {
      throw new PanelException(
          variable + " is missing in every row. Plot another variable, or widen where(…).");
    }
    return drawable(variable, kept);
  }

  /** Refuses values so large that the length of an axis would overflow. */
  private static double[] drawable(String variable, double[] values) {
    for (double value : values) {
      if (Math.abs(value) > LARGEST) {
        throw new PanelException(
            "%s reaches %s, which is too large to draw. If that stands for a missing value, recode it with cond(…); or plot its logarithm."
                .formatted(variable, value));
      }
    }
    return values;
  }

  private static void requirePairs(String y, String x, double[] ys, double[] xs) {
    if (IntStream.range(0, ys.length).noneMatch(row -> Double.isFinite(ys[row] + xs[row]))) {
      throw new PanelException(
          "No row has both " + y + " and " + x + ". Plot other variables, or widen where(…).");
    }
  }

  private static int[] starts(Frame frame) {
    PanelIndex index = frame.index();
    BitSet kept = frame.selected();
    int[] starts = new int[index.units() + 1];
    for (int unit = 0; unit < index.units(); unit++) {
      starts[unit + 1] =
          starts[unit] + kept.get(index.start(unit), index.start(unit + 1)).cardinality();
    }
    return starts;
  }

  private static PanelRows rows(Frame frame, String what) {
    String name = frame.requireTime(what);
    PanelIndex index = frame.index();
    Timeline time = index.timeline();
    if (time.position(time.periods() - 1) >= Integer.MAX_VALUE) {
      throw new PanelException(
          "%s runs from %s to %s, which is too many periods to draw. Set their length with step(n), or number the waves."
              .formatted(name, time.label(0), time.label(time.periods() - 1)));
    }
    int[] positions =
        frame.selected().stream().map(row -> (int) time.position(index.period(row))).toArray();
    return new PanelRows(name, starts(frame), positions, time::labelAt);
  }
}
