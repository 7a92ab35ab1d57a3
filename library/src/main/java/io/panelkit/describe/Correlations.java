package io.panelkit.describe;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Statistic;
import io.panelkit.frame.Frame;
import io.panelkit.frame.Rows;
import io.panelkit.numeric.Parallel;
import io.panelkit.result.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Pearson's correlations over the rows that have every variable, as Stata's correlate. */
public final class Correlations {
  private Correlations() {}

  public static Description of(Frame frame, List<Expression> variables) {
    List<String> names = variables.stream().map(Expression::name).toList();
    if (names.size() < 2) {
      throw new PanelException(
          "correlate(…) needs two different variables or more, and has only " + names.get(0) + ".");
    }
    List<double[]> values = Parallel.map(names.size(), v -> frame.values(variables.get(v)));
    BitSet complete = frame.selected();
    int selected = complete.cardinality();
    for (double[] x : values) {
      IntStream.range(0, x.length).filter(row -> Double.isNaN(x[row])).forEach(complete::clear);
    }
    int[] rows = complete.stream().toArray();
    if (rows.length < 2) {
      throw new PanelException(
          "Fewer than two rows have all of %s. Leave out the variables that are mostly missing; statistics() counts them."
              .formatted(Names.list(names)));
    }
    List<double[]> directions = Parallel.map(names.size(), v -> direction(values.get(v), rows));

    Map<String, Double> stats = new LinkedHashMap<>();
    List<List<Cell>> body = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      double[] x = directions.get(i);
      List<Double> correlations = Parallel.map(i + 1, j -> cosine(x, directions.get(j)));
      List<Cell> row = new ArrayList<>(List.of(Cell.text(names.get(i))));
      for (int j = 0; j <= i; j++) {
        double r = i == j ? Math.rint(correlations.get(j)) : correlations.get(j);
        stats.put(names.get(j) + ":" + names.get(i), r);
        stats.put(names.get(i) + ":" + names.get(j), r);
        row.add(Cell.proportion(r));
      }
      IntStream.range(i + 1, names.size()).forEach(j -> row.add(Cell.EMPTY));
      body.add(row);
    }
    stats.put("nobs", (double) rows.length);
    List<String> header = new ArrayList<>(List.of(""));
    header.addAll(names);
    List<String> constant =
        names.stream()
            .filter(name -> Double.isNaN(directions.get(names.indexOf(name))[0]))
            .toList();
    String note =
        "From "
            + Rows.counted(rows.length, "row")
            + (rows.length == selected
                ? "."
                : ". Left out: "
                    + Rows.counted(selected - rows.length, "row")
                    + " with a missing value.")
            + (constant.isEmpty() ? "" : " With no variation: " + Names.list(constant) + ".");
    return Scope.description(
        frame,
        "Correlations",
        List.of(Block.Grid.of("", header, body), new Block.Note(note)),
        stats);
  }

  /** The deviations from the mean, scaled to length 1; NaN if there are none. */
  private static double[] direction(double[] values, int[] rows) {
    double[] x = new double[rows.length];
    Arrays.setAll(x, r -> values[rows[r]]);
    double mean = Statistic.MEAN.of(x);
    double length = Statistic.SD.of(x) * Math.sqrt(x.length - 1.0);
    Arrays.setAll(x, r -> (x[r] - mean) / length);
    return x;
  }

  private static double cosine(double[] x, double[] y) {
    double sum = 0;
    for (int row = 0; row < x.length; row++) {
      sum += x[row] * y[row];
    }
    return Math.max(-1, Math.min(1, sum));
  }
}
