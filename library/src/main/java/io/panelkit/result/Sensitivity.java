package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.LineChart;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/**
 * One coefficient of a GMM fit, refitted over depths of instrument lags, with and without collapse.
 */
public final class Sensitivity extends Report {
  /** One refit. */
  @Internal
  public record Refit(
      int depth,
      boolean collapsed,
      int instruments,
      double coef,
      double se,
      Interval interval,
      double hansenP) {}

  private final String term;
  private final double estimate;
  private final List<Refit> refits;
  private final List<String> notes;

  @Internal
  public Sensitivity(String term, double estimate, List<Refit> refits, List<String> notes) {
    this.term = term;
    this.estimate = estimate;
    this.refits = List.copyOf(refits);
    this.notes = List.copyOf(notes);
  }

  /** A row for each refit: depth, collapsed, instruments, coef, se, lower, upper, hansen_p. */
  public Table tidy() {
    return Table.create(
        title(),
        IntColumn.create("depth", refits.stream().mapToInt(Refit::depth)),
        BooleanColumn.create("collapsed", refits.stream().map(Refit::collapsed).toList()),
        IntColumn.create("instruments", refits.stream().mapToInt(Refit::instruments)),
        DoubleColumn.create("coef", values(refits, Refit::coef)),
        DoubleColumn.create("se", values(refits, Refit::se)),
        DoubleColumn.create("lower", values(refits, refit -> refit.interval().lower())),
        DoubleColumn.create("upper", values(refits, refit -> refit.interval().upper())),
        DoubleColumn.create("hansen_p", values(refits, Refit::hansenP)));
  }

  /** The estimate with its interval, and Hansen's p-value, against the number of instruments. */
  public Plot plot() {
    LineChart estimates =
        LineChart.of("Estimate, with 95% interval", "Instruments", term)
            .reference("This fit", estimate);
    LineChart hansen =
        LineChart.of("Hansen's test", "Instruments", "p-value").reference("5%", 0.05);
    for (List<Refit> family : families()) {
      String name = family.get(0).collapsed() ? "Collapsed" : "By period";
      double[] x = values(family, Refit::instruments);
      estimates =
          estimates.bars(
              name,
              x,
              values(family, Refit::coef),
              values(family, refit -> refit.interval().lower()),
              values(family, refit -> refit.interval().upper()));
      hansen = hansen.line(name, x, values(family, Refit::hansenP));
    }
    return PlotGrid.of(title(), 2, List.of(estimates.plot(), hansen.plot()));
  }

  @Override
  protected Document document() {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Grid(
            "",
            List.of(
                "Columns",
                "Lags deep",
                "Instruments",
                "Coefficient",
                "Std. error",
                "95% lower",
                "95% upper",
                "Hansen p"),
            families().stream()
                .map(family -> family.stream().map(Sensitivity::row).toList())
                .toList()));
    notes.forEach(note -> blocks.add(new Block.Note(note)));
    blocks.add(new Block.Figure(plot()));
    return new Document(title(), blocks);
  }

  private static List<Cell> row(Refit refit) {
    return List.of(
        Cell.text(refit.collapsed() ? "Collapsed" : "By period"),
        Cell.count(refit.depth()),
        Cell.count(refit.instruments()),
        Cell.estimate(refit.coef()),
        Cell.estimate(refit.se()),
        Cell.estimate(refit.interval().lower()),
        Cell.estimate(refit.interval().upper()),
        Cell.proportion(refit.hansenP()));
  }

  private List<List<Refit>> families() {
    return List.copyOf(
        refits.stream()
            .collect(Collectors.groupingBy(Refit::collapsed, TreeMap::new, Collectors.toList()))
            .values());
  }

  private String title() {
    return "Sensitivity of " + term + " to the instruments";
  }

  private static double[] values(List<Refit> refits, ToDoubleFunction<Refit> value) {
    return refits.stream().mapToDouble(value).toArray();
  }
}
