package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Estimation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Least squares on Tᵢ − 1 contrasts of each unit's rows, which are free of its effect. */
record Contrasts(LinearEquation levels, Regression regression, Optional<double[][]> classical)
    implements Solution {
  private static final int MOST_PERIODS = 1_000;

  /** Forward orthogonal deviations (Arellano and Bover 1995), which give the within slopes. */
  static Contrasts orthogonal(LinearEquation levels) {
    UnitRows layout = levels.layout();
    UnitRows shorter = withoutLastRows(layout);
    return new Contrasts(
        levels,
        Regression.of(levels.map(shorter, x -> x.withRows(forward(layout, shorter, x)))),
        Optional.empty());
  }

  /**
   * Kiefer's (1980) GLS, for errors with any covariance over time that is common to the units. The
   * covariance of contrasts follows from the mean squared differences between periods, which can be
   * estimated from whichever units have both. On a balanced panel that is Kiefer's own estimate.
   */
  static Contrasts kiefer(LinearEquation levels, int periods) {
    if (periods > MOST_PERIODS) {
      throw tooManyPeriods(periods + " periods are too many");
    }
    UnitRows layout = levels.layout();
    UnitRows shorter = withoutLastRows(layout);
    double[][] squares = squaredDifferences(layout, orthogonal(levels).residuals(), periods);
    List<Series> columns = levels.columns();
    double[][] values = columns.stream().map(layout::values).toArray(double[][]::new);
    double[][] white = new double[values.length][shorter.rows()];
    double scale =
        Math.sqrt(Stream.of(squares).flatMapToDouble(DoubleStream::of).max().orElseThrow());
    Attendance.of(layout)
        .forEach(
            pattern -> {
              int last = pattern.periods().length - 1;
              Cholesky covariance =
                  Cholesky.inOrder(contrastCovariance(squares, pattern.periods()));
              if (covariance.rank() < last) {
                throw tooManyPeriods("its estimate is not positive definite");
              }
              double[] contrasts = new double[last];
              for (int unit : pattern.units()) {
                int start = layout.starts[unit];
                for (int j = 0; j < values.length; j++) {
                  double[] x = values[j];
                  Arrays.setAll(contrasts, t -> scale * (x[start + t] - x[start + last]));
                  System.arraycopy(
                      covariance.whiten(contrasts), 0, white[j], shorter.starts[unit], last);
                }
              }
            });
    Regression gls =
        Regression.of(
            levels.replace(
                shorter,
                IntStream.range(0, white.length)
                    .mapToObj(j -> columns.get(j).withRows(white[j]))
                    .toList()));
    return new Contrasts(levels, gls, Optional.of(RegressionVariance.diagonal(gls.rank(), scale * scale)));
  }

  @Override
  public double[] residuals() {
    return regression.residuals(levels.deviations());
  }

  @Override
  public String whyVanished() {
    return "constant within units";
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    if (classical.isEmpty()) {
      Differences.recount(
          result,
          levels.layout(),
          regression.equation.layout(),
          "last in a unit, with no later row to deviate from",
          "with a single row");
      FitStatistics.leastSquares(result, this, regression.totalSquares());
      result.stat("sigma_e", Math.sqrt(residualVariance()));
    } else {
      FitStatistics.correlations(
          result,
          levels,
          regression.meanIndex(levels),
          FitStatistics.within(regression, levels.deviations().compress()));
      result.note(
          "The errors' covariance over time is unrestricted, and is estimated from the within"
              + " residuals.");
    }
  }

  private static UnitRows withoutLastRows(UnitRows layout) {
    if (layout.rows() == layout.units()) {
      throw new PanelException(
          "Every unit has a single complete row, so nothing varies within units. Use pooled().");
    }
    return layout.on(
        IntStream.rangeClosed(0, layout.units()).map(unit -> layout.starts[unit] - unit).toArray(),
        IntStream.range(0, layout.units())
            .flatMap(unit -> IntStream.range(layout.starts[unit], layout.starts[unit + 1] - 1))
            .toArray());
  }

  private static double[] forward(UnitRows layout, UnitRows shorter, Series series) {
    double[] x = layout.values(series);
    double[] deviations = new double[shorter.rows()];
    for (int unit = 0; unit < layout.units(); unit++) {
      int last = layout.starts[unit + 1] - 1;
      double sum = 0;
      for (int row = last - 1; row >= layout.starts[unit]; row--) {
        int later = last - row;
        deviations[row - unit] =
            Math.sqrt(later / (later + 1.0)) * (x[row] - x[last] - sum / later);
        sum += x[row] - x[last];
      }
    }
    return deviations;
  }

  private static double[][] squaredDifferences(UnitRows layout, double[] residuals, int periods) {
    double[][] means = new double[periods][periods];
    int[][] counts = new int[periods][periods];
    for (int unit = 0; unit < layout.units(); unit++) {
      for (int a = layout.starts[unit]; a < layout.starts[unit + 1]; a++) {
        for (int b = layout.starts[unit]; b < a; b++) {
          int t = layout.periods[a];
          int s = layout.periods[b];
          double difference = residuals[a] - residuals[b];
          counts[t][s]++;
          means[t][s] += (difference * difference - means[t][s]) / counts[t][s];
        }
      }
    }
    Products.mirror(means);
    return means;
  }

  /** The covariance of the differences from the last of these periods. */
  private static double[][] contrastCovariance(double[][] squares, int[] periods) {
    int last = periods.length - 1;
    double[] fromLast = squares[periods[last]];
    double[][] covariance = new double[last][last];
    for (int t = 0; t < last; t++) {
      for (int s = 0; s < last; s++) {
        covariance[t][s] =
            (fromLast[periods[t]] + fromLast[periods[s]] - squares[periods[t]][periods[s]]) / 2;
      }
    }
    return covariance;
  }

  private static PanelException tooManyPeriods(String cause) {
    return new PanelException(
        "kiefer() estimates the errors' covariance between every two periods, and "
            + cause
            + ". It needs many more units than periods, in every pair of periods. Use"
            + " cluster().within().");
  }
}
