package io.panelkit.estimate.linear;

import io.panelkit.base.Dropped;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import io.panelkit.frame.Variable;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Fits a static model and writes its result. */
public final class Linear {
  private Linear() {}

  public static Estimation fit(StaticSpec spec) {
    return fit(LinearProblem.of(spec));
  }

  /** The residuals, keyed by unit and time. */
  public static Table residuals(StaticSpec spec) {
    LinearProblem problem = LinearProblem.of(spec);
    return problem.sample().keyed("residual", problem.solve().residuals());
  }

  /** The outcome less the residuals; in differences, the outcome's change less the residuals. */
  public static Table fitted(StaticSpec spec) {
    LinearProblem problem = LinearProblem.of(spec);
    double[] y = problem.levels().outcome().perRow;
    double[] fitted = problem.solve().residuals();
    boolean differenced = spec.method().differences();
    Arrays.setAll(fitted, row -> y[row] - (differenced && row > 0 ? y[row - 1] : 0) - fitted[row]);
    return problem.sample().keyed("fitted", fitted);
  }

  static Estimation fit(LinearProblem problem) {
    StaticSpec spec = problem.spec();
    ModelSpec model = spec.model();
    Solution solution = problem.solve();
    RegressionVariance variance = problem.variance(solution);
    Coefficients coefficients = problem.coefficients(variance);
    if (coefficients.size() == 0) {
      throw new PanelException(
          "Nothing is left to estimate in "
              + model.formula()
              + ". Add a regressor that varies within units, or remove \"- 1\".");
    }
    Estimation.Builder result =
        Estimation.of(
            spec.title(), model.formula().outcome().name(), problem.sample(), coefficients);
    result.wald(
        variance.wald(
            Double.isInfinite(variance.df()) ? "Wald" : "F",
            "all slopes are zero",
            solution.slopes()));
    result
        .stat("df_resid", solution.residualDf())
        .stat("ssr", solution.regression().residualSquares());
    if (variance.clusters() > 0) {
      result.stat("clusters", variance.clusters());
    }
    result.note(
        variance.note()
            + (Double.isInfinite(variance.df())
                ? ""
                : " t and F have " + (int) variance.df() + " degrees of freedom."));
    model
        .weights()
        .ifPresent(column -> result.note("Rows have analytic weights " + column.name() + "."));
    if (!model.absorbed().isEmpty()) {
      result.fact(
          "Absorbed",
          Cell.text(Names.list(model.absorbed().stream().map(Expression::name).toList())));
    }
    solution.describe(result, variance);
    if (solution.regression().equation.isInstrumented()) {
      Identification.describe(problem, solution, variance, result);
    }
    reportDropped(problem, solution, result);
    warn(spec, solution, coefficients, result);
    return result.build();
  }

  private static void reportDropped(LinearProblem problem, Solution solution, Estimation.Builder result) {
    Regression regression = solution.regression();
    Set<String> asked =
        problem.variables().stream().map(Variable::name).collect(Collectors.toSet());
    String collinear =
        problem.spec().method().removesEffects()
                || problem.spec().sweeps()
                || problem.spec().model().timeEffects()
            ? "collinear with the effects and other regressors"
            : "collinear with other regressors";
    Map<String, List<String>> reasons = new LinkedHashMap<>();
    for (Series x : regression.equation.regressors()) {
      if (!regression.regressors.contains(x) && asked.contains(x.name)) {
        reasons
            .computeIfAbsent(
                regression.vanishes(x) ? solution.whyVanished() : collinear,
                key -> new ArrayList<>())
            .add(x.name);
      }
    }
    reasons.forEach(
        (reason, names) -> result.dropped(Dropped.of(Dropped.Kind.REGRESSORS, reason, names)));
  }

  private static void warn(
      StaticSpec spec, Solution solution, Coefficients coefficients, Estimation.Builder result) {
    if (solution.regression().isExact()) {
      result.warning(
          "The fit is exact, so its standard errors are rounding error. Check whether the outcome"
              + " varies, and whether a regressor is built from it.");
    } else if (IntStream.range(0, coefficients.size())
        .anyMatch(j -> Double.isNaN(coefficients.se(j)))) {
      result.warning(
          "Some variances are negative, as can happen when clustering two ways with few clusters."
              + " Their standard errors are missing: cluster one way.");
    }
    List<String> lags = uninstrumentedLags(spec.model());
    if (!lags.isEmpty() && (spec.method().removesEffects() || spec.method().hasRandomEffects())) {
      result.warning(
          Names.list(lags)
              + " is built from the outcome's past, so it is not strictly exogenous. This estimator"
              + " is then biased"
              + (spec.method().is(Method.WITHIN, Method.LSDV, Method.ORTHOGONAL)
                  ? " by a term of order 1/T (Nickell 1981)"
                  : "")
              + ", however many units there are. See dynamic().gmm().");
    }
  }

  /** The regressors that are built from lags of the outcome and are taken as exogenous. */
  public static List<String> uninstrumentedLags(ModelSpec model) {
    Frame frame = model.frame();
    Set<Expression> sources = new HashSet<>(Set.of(model.formula().outcome()));
    List<Expression> columns =
        frame.ingredients(model.formula().outcome()).stream()
            .filter(Expression.Reference.class::isInstance)
            .toList();
    if (model
            .formula()
            .outcome()
            .flatten()
            .filter(Expression.Reference.class::isInstance)
            .distinct()
            .count()
        == 1) {
      sources.add(columns.get(0));
    }
    return model.formula().terms().stream()
        .filter(term -> !model.iv().endogenous().contains(term))
        .filter(
            term ->
                term.atoms().stream()
                    .flatMap(atom -> frame.ingredients(atom.expression()).stream())
                    .anyMatch(
                        part ->
                            part instanceof Expression.Shift shift
                                && shift.lag() > 0
                                && shift.of().flatten().anyMatch(sources::contains)))
        .map(Term::name)
        .toList();
  }
}
