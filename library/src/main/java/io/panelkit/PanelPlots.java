package io.panelkit;

import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.chart.PanelRows;
import io.panelkit.display.chart.ParticipationChart;
import io.panelkit.display.chart.PathChart;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.chart.ResidualChart;
import io.panelkit.display.chart.WithinBetweenChart;
import io.panelkit.formula.Expression;
import io.panelkit.formula.ExpressionParser;
import io.panelkit.frame.Frame;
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
    if (IntStream.range(0, ys.length).noneMatch(row -> Double.isFinite(ys[row] + xs[row]))) {
      throw new PanelException(
          "No row has both " + y + " and " + x + ". Plot other variables, or widen where(…).");
    }
    return WithinBetweenChart.of(y, x, starts(frame), ys, xs);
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
    Expression expression =
        frame.names().contains(variable)
            ? frame.column(variable)
            : ExpressionParser.parse(variable, frame.names());
    double[] all = frame.values(expression);
    double[] kept = frame.selected().stream().mapToDouble(row -> all[row]).toArray();
    if (Arrays.stream(kept).noneMatch(Double::isFinite)) {
      throw new PanelException(
          variable + " is missing in every row. Plot another variable, or widen where(…).");
    }
    return kept;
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
