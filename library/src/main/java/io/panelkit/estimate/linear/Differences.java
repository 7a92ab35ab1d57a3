package io.panelkit.estimate.linear;

import io.panelkit.base.Dropped;
import io.panelkit.base.PanelException;
import io.panelkit.frame.Timeline;
import io.panelkit.result.model.Estimation;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Least squares on changes between consecutive periods. No change is taken across a gap. */
final class Differences implements Solution {
  private final UnitRows levels;
  private final Regression regression;

  Differences(LinearEquation equation, Timeline timeline, Method method) {
    levels = equation.layout();
    int[] starts = new int[levels.units() + 1];
    IntStream.Builder later = IntStream.builder();
    for (int unit = 0; unit < levels.units(); unit++) {
      starts[unit + 1] = starts[unit];
      for (int row = levels.starts[unit] + 1; row < levels.starts[unit + 1]; row++) {
        if (timeline.position(levels.periods[row]) - timeline.position(levels.periods[row - 1])
            == 1) {
          later.add(row);
          starts[unit + 1]++;
        }
      }
    }
    int[] rows = later.build().toArray();
    if (rows.length == 0) {
      throw new PanelException(
          "No unit has complete rows in two consecutive periods, so there is no difference to take."
              + " Use within(), or set the length of a period with step(…).");
    }
    LinearEquation changes =
        equation.map(levels.on(starts, rows), x -> x.withRows(changes(levels.values(x), rows)));
    List<Series> constant = method == Method.DIFFERENCES ? List.of() : List.of(Series.constant());
    UnaryOperator<List<Series>> complete =
        columns ->
            Stream.concat(constant.stream(), columns.stream().filter(x -> !x.isConstant()))
                .toList();
    regression =
        Regression.of(
            new LinearEquation(
                changes.layout(),
                changes.outcome(),
                complete.apply(changes.regressors()),
                complete.apply(changes.instruments())));
  }

  @Override
  public Regression regression() {
    return regression;
  }

  @Override
  public double[] residuals() {
    double[] own = regression.residuals(regression.equation);
    double[] residuals = new double[levels.rows()];
    Arrays.fill(residuals, Double.NaN);
    for (int row = 0; row < own.length; row++) {
      residuals[regression.equation.layout().origin(row)] = own[row];
    }
    return residuals;
  }

  @Override
  public String whyVanished() {
    return regression.equation.hasConstant()
        ? "constant after differencing"
        : "constant within units";
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    recount(
        result,
        levels,
        regression.equation.layout(),
        "with no complete row in the period before",
        "with no two consecutive rows");
    FitStatistics.leastSquares(result, this, regression.totalSquares());
  }

  /** Counts the rows and units that a transformation has used up. */
  static void recount(
      Estimation.Builder result, UnitRows before, UnitRows after, String whyRows, String whyUnits) {
    int emptied =
        (int) IntStream.range(0, after.units()).filter(unit -> after.size(unit) == 0).count();
    result
        .rowsPerUnit(after.units(), after::size)
        .dropped(Dropped.of(Dropped.Kind.ROWS, whyRows, before.rows() - after.rows()))
        .dropped(Dropped.of(Dropped.Kind.UNITS, whyUnits, emptied));
  }

  private static double[] changes(double[] x, int[] rows) {
    double[] changes = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      changes[r] = x[rows[r]] - x[rows[r] - 1];
    }
    return changes;
  }
}
