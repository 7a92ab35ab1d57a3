package io.panelkit.describe;

import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Statistic;
import io.panelkit.frame.Frame;
import io.panelkit.frame.PanelIndex;
import io.panelkit.result.Description;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Splits each variable's variation into its parts between and within units, as Stata's xtsum. */
public final class Variation {
  private final Map<String, Double> stats = new LinkedHashMap<>();

  private Variation() {}

  /** Each variable is summarised over the rows that have it. */
  public static Description of(Frame frame, List<Expression> variables) {
    Variation variation = new Variation();
    List<List<List<Cell>>> sections =
        variables.stream().map(variable -> variation.rows(frame, variable)).toList();
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Grid(
            "",
            List.of("Variable", "Variation", "Mean", "Std. dev.", "Min", "Max", "Count"),
            sections));
    blocks.add(
        new Block.Note(
            "Between: the means of each "
                + frame.unit()
                + ". Within: deviations from those, plus the overall mean. The counts are of rows,"
                + " of units, and of rows per unit."));
    return Scope.description(frame, "Variation between and within units", blocks, variation.stats);
  }

  private List<List<Cell>> rows(Frame frame, Expression variable) {
    PanelIndex index = frame.index();
    BitSet selected = frame.selected();
    double[] values = frame.values(variable);
    DoubleStream.Builder overall = DoubleStream.builder();
    DoubleStream.Builder between = DoubleStream.builder();
    DoubleStream.Builder within = DoubleStream.builder();
    for (int unit = 0; unit < index.units(); unit++) {
      double[] own =
          IntStream.range(index.start(unit), index.start(unit + 1))
              .filter(row -> selected.get(row) && !Double.isNaN(values[row]))
              .mapToDouble(row -> values[row])
              .toArray();
      if (own.length > 0) {
        double mean = Statistic.MEAN.of(own);
        between.add(mean);
        for (double value : own) {
          overall.add(value);
          within.add(value - mean);
        }
      }
    }
    double[] all = overall.build().toArray();
    double[] means = between.build().toArray();
    String name = variable.name();
    double mean = Statistic.MEAN.of(all);
    stats.put(name + ":nobs", (double) all.length);
    stats.put(name + ":units", (double) means.length);
    stats.put(name + ":mean", mean);
    return List.of(
        row(name, "overall", all, 0, Cell.estimate(mean), Cell.count(all.length)),
        row(name, "between", means, 0, Cell.EMPTY, Cell.count(means.length)),
        row(
            name,
            "within",
            within.build().toArray(),
            mean,
            Cell.EMPTY,
            Cell.statistic((double) all.length / means.length)));
  }

  private List<Cell> row(
      String name, String part, double[] values, double shift, Cell mean, Cell count) {
    double sd = Statistic.SD.of(values);
    double min = Statistic.MIN.of(values) + shift;
    double max = Statistic.MAX.of(values) + shift;
    stats.put(name + ":sd_" + part, sd);
    stats.put(name + ":min_" + part, min);
    stats.put(name + ":max_" + part, max);
    return List.of(
        Cell.text(part.equals("overall") ? name : ""),
        Cell.text(part),
        mean,
        Cell.estimate(sd),
        Cell.estimate(min),
        Cell.estimate(max),
        count);
  }
}
