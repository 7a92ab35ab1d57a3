package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.chart.ShareChart;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * The share of each orthogonalised shock in each variable's forecast-error variance.
 *
 * <pre>{@code
 * fit.fevd(10).share("k", "n", 10)
 * }</pre>
 */
public final class VarianceDecomposition extends Report {
  private static final String TITLE = "Forecast-error variance decomposition";

  private final List<String> variables;
  private final double[][][] shares;

  /** Shares by horizon, variable and shock. */
  @Internal
  public VarianceDecomposition(List<String> variables, double[][][] shares) {
    this.variables = variables;
    this.shares = shares;
  }

  /** The share of {@code shock} in the variance of {@code variable}, at a horizon from 1 on. */
  public double share(String shock, String variable, int horizon) {
    return ResponseArray.at(shares, variables, shock, variable, "horizon", 1, horizon);
  }

  /** A row for each shock, variable and horizon: shock, variable, horizon, share. */
  public Table tidy() {
    return ResponseArray.tidy(
        TITLE, variables, "horizon", 1, List.of("share"), Collections.singletonList(shares));
  }

  /** Stacked shares, with a panel for each variable. */
  public Plot plot() {
    double[] horizons = IntStream.rangeClosed(1, shares.length).asDoubleStream().toArray();
    List<String> shocks = variables.stream().map(name -> "Shock to " + name).toList();
    List<Plot> panels =
        IntStream.range(0, variables.size())
            .mapToObj(
                variable ->
                    ShareChart.of(
                        variables.get(variable),
                        "Horizon",
                        horizons,
                        shocks,
                        IntStream.range(0, variables.size())
                            .mapToObj(shock -> ResponseArray.series(shares, variable, shock))
                            .toArray(double[][]::new)))
            .toList();
    return PlotGrid.of(TITLE, Math.min(2, panels.size()), panels);
  }

  @Override
  protected Document document() {
    return Document.of(
        TITLE,
        ResponseArray.grid(variables, "Horizon", 1, shares, Cell::proportion),
        new Block.Note(
            "Columns read shock → variable. Shocks are orthogonalised in the order "
                + String.join(", ", variables)
                + "."));
  }
}
