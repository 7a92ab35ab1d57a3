package io.panelkit.estimate.linear;

import io.panelkit.base.Dropped;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.Errors;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.GramSchmidt;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first stages of an instrumented regression, and its overidentification test. */
public final class Identification {
  /** Staiger and Stock's (1997) rule of thumb. */
  public static final double WEAK_F = 10;

  static final String VALID = "the instruments are valid";

  private Identification() {}

  /**
   * The regression of one endogenous regressor on all the instruments, after the transformation.
   */
  public static Estimation firstStage(StaticSpec spec, String regressor) {
    if (spec.model().iv().isEmpty()) {
      throw new PanelException(
          "This fit has no iv(…), and so no first stage. Add one, as in iv(\"x ~ z\").");
    }
    LinearProblem problem = LinearProblem.of(spec);
    Solution solution = problem.solve();
    List<Series> endogenous = endogenous(problem, solution);
    List<String> names = endogenous.stream().map(x -> x.name).toList();
    int place =
        Coefficients.indexOf(names, regressor)
            .orElseThrow(
                () ->
                    new PanelException(Names.unknown("instrumented regressor", regressor, names)));
    RegressionVariance variance = firstStage(problem, solution, endogenous.get(place));
    UnitRows layout =
        spec.method() == Method.BETWEEN
            ? problem.levels().layout()
            : solution.regression().equation.layout();
    return Estimation.of(
            "First stage of " + spec.title(),
            names.get(place),
            problem.sample(),
            problem.coefficients(variance))
        .rowsPerUnit(layout.units(), layout::size)
        .test("first_stage_f", strength(problem, variance))
        .note(variance.note())
        .build();
  }

  static void describe(
      LinearProblem problem, Solution solution, RegressionVariance variance, Estimation.Builder result) {
    Regression regression = solution.regression();
    result.stat("instruments", regression.instruments.size());
    if (!problem.spec().method().hasInternalInstruments()) {
      List<Series> endogenous = endogenous(problem, solution);
      Set<String> used =
          regression.instruments.stream().map(z -> z.name).collect(Collectors.toSet());
      Map<Boolean, List<String>> excluded =
          excluded(problem).stream()
              .collect(
                  Collectors.partitioningBy(
                      z -> used.contains(z) || used.contains(RandomEffects.meanOf(z))));
      result.fact(
          "Instrumented", Cell.text(Names.list(endogenous.stream().map(x -> x.name).toList())));
      result.fact(
          "Excluded instruments", Cell.text(Names.list(excluded.getOrDefault(true, List.of()))));
      result.dropped(
          Dropped.of(
              Dropped.Kind.INSTRUMENTS,
              "constant or collinear after the transformation",
              excluded.getOrDefault(false, List.of())));
      for (Series x : endogenous) {
        HypothesisTest strength = strength(problem, firstStage(problem, solution, x));
        result.test(endogenous.size() == 1 ? "first_stage_f" : x.name + ":first_stage_f", strength);
        if (strength.statistic() < WEAK_F) {
          result.warning(
              String.format(
                  Locale.ROOT,
                  "The instruments for %s are weak: the first-stage F is %.2f, below 10. The"
                      + " estimates lean towards least squares, and their intervals are"
                      + " unreliable.",
                  x.name,
                  strength.statistic()));
        }
      }
    }
    if (regression.instruments.size() > regression.rank()) {
      if (variance.moments().length == 0) {
        result.test("sargan", sargan(solution));
      } else {
        result.test("hansen", hansen(solution, variance));
      }
    }
  }

  /** N·e′Pe/e′e, with N net of any effects that were swept out. */
  static HypothesisTest sargan(Solution solution) {
    Regression regression = solution.regression();
    int df = regression.instruments.size() - regression.rank();
    if (df == 0) {
      return justIdentified("Sargan", regression);
    }
    double[] moments = regression.instrumentBasis.coordinates(regression.residual());
    int rows = regression.rows() - (solution instanceof Within ? solution.absorbed() + 1 : 0);
    return HypothesisTest.chiSquared(
        "Sargan", VALID, rows * Products.dot(moments, moments) / regression.residualSquares(), df);
  }

  /** The minimum of the GMM criterion, weighted by the scores of this regression's residuals. */
  static HypothesisTest hansen(Solution solution, RegressionVariance variance) {
    Regression regression = solution.regression();
    int size = regression.instruments.size();
    if (size == regression.rank()) {
      return justIdentified("Hansen", regression);
    }
    // The constant that is restored after sweeping has no moment of its own.
    int first = solution instanceof Within ? 1 : 0;
    UnaryOperator<double[]> own = v -> Arrays.copyOfRange(v, first, size);
    Cholesky weight =
        Cholesky.pivoted(
            Stream.of(variance.moments()).skip(first).map(own).toArray(double[][]::new));
    if (weight.rank() < size - first
        || (variance.clusters() > 0 && variance.clusters() <= size - first)) {
      return HypothesisTest.unavailable(
          "Hansen",
          VALID,
          "the covariance of the moments is singular, as when there are too few clusters");
    }
    GramSchmidt fitted =
        GramSchmidt.of(
            Stream.of(regression.basis.vectors())
                .skip(first)
                .map(own)
                .map(weight::whiten)
                .toArray(double[][]::new));
    double[] rest =
        fitted.remainder(
            weight.whiten(
                own.apply(regression.instrumentBasis.coordinates(regression.residual()))));
    return HypothesisTest.chiSquared(
        "Hansen", VALID, Products.dot(rest, rest), size - regression.rank());
  }

  /** The regressors that iv(…) names. EC2SLS replaces the others too, but by their own parts. */
  private static List<Series> endogenous(LinearProblem problem, Solution solution) {
    Set<String> exogenous =
        problem.levels().instruments().stream().map(z -> z.name).collect(Collectors.toSet());
    return solution.regression().endogenous().stream()
        .filter(x -> !exogenous.contains(x.name))
        .toList();
  }

  private static List<String> excluded(LinearProblem problem) {
    return problem.levels().instruments().stream()
        .filter(z -> !problem.levels().regressors().contains(z))
        .map(z -> z.name)
        .toList();
  }

  private static HypothesisTest justIdentified(String name, Regression regression) {
    return HypothesisTest.unavailable(
        name,
        VALID,
        regression.equation.isInstrumented()
            ? "the model is just identified"
            : "the model has no instruments");
  }

  private static RegressionVariance firstStage(LinearProblem problem, Solution solution, Series endogenous) {
    Regression second = solution.regression();
    Covariances covariances =
        new Covariances(problem, solution, second.auxiliary(endogenous, second.instruments));
    Errors errors = problem.spec().model().errors();
    return errors instanceof Errors.Jackknife || errors instanceof Errors.Bootstrap
        ? covariances.byUnit()
        : covariances.of(errors);
  }

  private static HypothesisTest strength(LinearProblem problem, RegressionVariance stage) {
    Set<String> excluded =
        excluded(problem).stream()
            .flatMap(z -> Stream.of(z, RandomEffects.meanOf(z)))
            .collect(Collectors.toSet());
    RegressionVariance small = Double.isInfinite(stage.df()) ? stage.withDf(stage.clusters() - 1) : stage;
    return small.wald(
        "First-stage F",
        "the excluded instruments do not predict " + stage.regression().equation.outcome().name,
        stage.regression().regressors.stream().filter(z -> excluded.contains(z.name)).toList());
  }
}
