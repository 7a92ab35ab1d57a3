package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.Resampling;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Timeline;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Coefficients;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The covariance that a model's options ask for. */
final class Covariances {
  private static final double[][] NO_MOMENTS = {};

  private final LinearProblem problem;
  private final Solution solution;
  private final Regression regression;
  private final UnitRows layout;
  private final Method method;

  /** {@code regression} is the solution's own, or one of its first stages. */
  Covariances(LinearProblem problem, Solution solution, Regression regression) {
    this.problem = problem;
    this.solution = solution;
    this.regression = regression;
    this.layout = regression.equation.layout();
    this.method = problem.spec().method();
  }

  RegressionVariance of(Errors errors) {
    if (errors instanceof Errors.Robust) {
      return method.robustMeansClustered() ? byUnit() : byRow();
    }
    if (errors instanceof Errors.Clustered clustered) {
      return problem.spec().model().clustersByUnit() ? byUnit() : clustered(clustered.by());
    }
    if (errors instanceof Errors.Arellano) {
      double[][] squares = new RegressionScores(regression).byUnit();
      return sandwich(
          squares,
          squares,
          Coefficients.LARGE_SAMPLE,
          enough(units().length, unit()),
          "Arellano's standard errors: clustered by " + unit() + ", with no small-sample factor.");
    }
    if (errors instanceof Errors.DriscollKraay options) {
      return driscollKraay(options.lags());
    }
    if (errors instanceof Errors.Jackknife || errors instanceof Errors.Bootstrap) {
      return resampled(errors);
    }
    double[][] matrix =
        RegressionVariance.diagonal(regression.rank(), regression.residualSquares() / residualDf());
    return new RegressionVariance(
        regression,
        solution.classical().orElse(matrix),
        residualDf(),
        0,
        NO_MOMENTS,
        "Classical standard errors.");
  }

  RegressionVariance byUnit() {
    int clusters = enough(units().length, unit());
    double[][] squares = new RegressionScores(regression).byUnit();
    double factor =
        factor(clusters, solution.counted(List.of(Grouping.units(problem.levels().layout()))));
    return sandwich(
        scaled(squares, factor),
        squares,
        clusters - 1,
        clusters,
        "Standard errors are clustered by "
            + unit()
            + " ("
            + clusters
            + " clusters), with Stata's small-sample factor.");
  }

  private RegressionVariance byRow() {
    double[][] squares = new RegressionScores(regression).byRow();
    return sandwich(
        scaled(squares, (double) layout.rows() / residualDf()),
        squares,
        residualDf(),
        0,
        "Standard errors are robust to heteroskedasticity (HC1), but not to correlation between"
            + " rows.");
  }

  /** One way, or two ways as V₁ + V₂ − V₁₂ (Cameron, Gelbach and Miller 2011). */
  private RegressionVariance clustered(List<Expression> by) {
    List<Grouping> inLevels =
        by.stream().map(column -> Grouping.of(problem.sample().factor(column))).toList();
    int absorbed = solution.counted(inLevels);
    List<Grouping> parts = new ArrayList<>();
    List<String> described = new ArrayList<>();
    for (int way = 0; way < by.size(); way++) {
      String name = by.get(way).name();
      if (method.mixesPeriods() && !inLevels.get(way).holdsUnits(problem.levels().layout())) {
        throw new PanelException(
            method.call()
                + " combines the rows of a unit, and "
                + name
                + " changes within units. Cluster by a column that does not, or use cluster().");
      }
      parts.add(inLevels.get(way).on(layout));
      described.add(name + " (" + enough(parts.get(way).count(), name) + " clusters)");
    }
    int clusters = parts.stream().mapToInt(Grouping::count).min().orElseThrow();
    if (by.size() == 2) {
      parts.add(parts.get(0).crossed(parts.get(1)));
    }
    RegressionScores scores = new RegressionScores(regression);
    int size = regression.instruments.size();
    double[][] squares = new double[size][size];
    double[][] corrected = new double[size][size];
    for (int p = 0; p < parts.size(); p++) {
      Grouping part = parts.get(p);
      double[][] own =
          scaled(
              part.count() == layout.rows()
                  ? scores.byRow()
                  : scores.byGroup(part.codes(), part.count()),
              p == 2 ? -1 : 1);
      Products.addTo(squares, own);
      Products.addTo(corrected, scaled(own, factor(part.count(), absorbed)));
    }
    return sandwich(
        corrected,
        squares,
        clusters - 1,
        clusters,
        "Standard errors are clustered by "
            + String.join(" and ", described)
            + ", with Stata's small-sample factor.");
  }

  private RegressionVariance driscollKraay(OptionalInt chosen) {
    Timeline timeline = problem.sample().index().timeline();
    int periods =
        enough(
            (int) IntStream.of(layout.periods).distinct().count(),
            problem.sample().frame().time().orElseThrow());
    int lags = chosen.orElse((int) (4 * Math.pow(periods / 100.0, 2.0 / 9)));
    long span =
        timeline.position(IntStream.of(layout.periods).max().orElseThrow())
            - timeline.position(IntStream.of(layout.periods).min().orElseThrow());
    if (chosen.isPresent() && lags > span) {
      // The scores sum to zero, so the variance vanishes as the weights approach one.
      throw new PanelException(
          ("driscollKraay(%d) asks for more lags than the sample has, which only shrinks the"
                  + " errors: its first and last periods are %d apart. Use far fewer lags, or"
                  + " driscollKraay() for the usual number.")
              .formatted(lags, span));
    }
    double[][] sums = new RegressionScores(regression).sums(layout.periods, timeline.periods());
    double[][] smoothed = new double[sums.length][timeline.periods()];
    for (int t = 0; t < timeline.periods(); t++) {
      for (int s = timeline.periodsBefore(timeline.position(t) - lags);
          s < timeline.periods() && timeline.position(s) - timeline.position(t) <= lags;
          s++) {
        double bartlett = 1 - Math.abs(timeline.position(t) - timeline.position(s)) / (lags + 1.0);
        for (int j = 0; j < sums.length; j++) {
          smoothed[j][t] += bartlett * sums[j][s];
        }
      }
    }
    double[][] squares = Products.cross(sums, smoothed, 0, timeline.periods());
    return sandwich(
        squares,
        squares,
        periods - 1,
        periods,
        "Driscoll–Kraay standard errors over "
            + periods
            + " periods, with Bartlett weights up to lag "
            + lags
            + " and no small-sample factor.");
  }

  private RegressionVariance resampled(Errors errors) {
    int[] units = units();
    int clusters = enough(units.length, unit());
    List<String> names = names(regression);
    Function<int[], double[]> refit =
        draw -> {
          Regression again =
              problem.solve(problem.levels().onUnits(UnitRows.pick(units, draw))).regression();
          if (!names(again).equals(names)) {
            throw new PanelException(JackknifeUpdate.TOO_FEW);
          }
          return regression.basis.times(again.coefficients);
        };
    Resampling.Spread spread =
        errors instanceof Errors.Bootstrap options
            ? Resampling.bootstrap(clusters, options, refit)
            : JackknifeUpdate.suits(problem, solution)
                ? Resampling.jackknifeByUpdating(
                    clusters, r -> JackknifeUpdate.change(problem.levels(), solution, units[r]))
                : Resampling.jackknife(clusters, refit);
    String note =
        (errors instanceof Errors.Bootstrap options
                ? "Bootstrap standard errors from "
                    + spread.used()
                    + " draws of whole units, seed "
                    + options.seed()
                    + "."
                : "Jackknife standard errors from "
                    + spread.used()
                    + " refits, each without one unit.")
            + (spread.failed() == 0
                ? ""
                : " Another "
                    + spread.failed()
                    + " could not estimate every coefficient, and were left out.");
    double df = errors instanceof Errors.Bootstrap ? Coefficients.LARGE_SAMPLE : spread.used() - 1;
    double[][] moments =
        regression.equation.isInstrumented() ? new RegressionScores(regression).byUnit() : NO_MOMENTS;
    return new RegressionVariance(regression, spread.covariance(), df, clusters, moments, note);
  }

  private RegressionVariance sandwich(
      double[][] middle, double[][] moments, double df, int clusters, String note) {
    return new RegressionVariance(
        regression,
        RegressionVariance.sandwich(regression.basis.vectors(), middle),
        df,
        clusters,
        moments,
        note);
  }

  /** G/(G − 1) × (N − 1)/(N − K). */
  private double factor(int clusters, int absorbed) {
    return clusters
        / (clusters - 1.0)
        * (layout.rows() - 1)
        / (layout.rows() - regression.rank() - absorbed);
  }

  private int residualDf() {
    return layout.rows() - regression.rank() - solution.absorbed();
  }

  private int[] units() {
    return IntStream.range(0, layout.units()).filter(unit -> layout.size(unit) > 0).toArray();
  }

  private String unit() {
    return problem.sample().frame().unit();
  }

  private static List<String> names(Regression regression) {
    return regression.regressors.stream().map(x -> x.name).toList();
  }

  private static int enough(int clusters, String column) {
    if (clusters < 2) {
      throw new PanelException(
          "The sample has a single value of "
              + column
              + ", and these standard errors need at least two. Choose other standard errors.");
    }
    return clusters;
  }

  private static double[][] scaled(double[][] matrix, double factor) {
    return Stream.of(matrix)
        .map(row -> DoubleStream.of(row).map(x -> factor * x).toArray())
        .toArray(double[][]::new);
  }
}
