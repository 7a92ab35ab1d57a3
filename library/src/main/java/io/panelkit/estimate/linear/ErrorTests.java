package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tests on a static model's errors. Each refits what it needs on the fit's own sample. */
public final class ErrorTests {
  private final LinearProblem problem;

  public ErrorTests(StaticSpec spec) {
    problem = LinearProblem.of(spec);
  }

  /** The F test of the effects that the fit sweeps out; if there are none, of unit effects. */
  public HypothesisTest effects() {
    return problem.spec().sweeps() ? ((Within) problem.solve()).effectsTest() : unitEffects();
  }

  /** The F test of unit effects, with any other effects kept under the null. */
  public HypothesisTest unitEffects() {
    ModelSpec model = problem.spec().model();
    String nullHypothesis = "all unit effects are equal";
    return attempt(
        "F for effects",
        nullHypothesis,
        () -> {
          LinearProblem within = LinearProblem.of(StaticSpec.of(model, Method.WITHIN), problem.sample());
          if (within.levels().layout().factors.isEmpty() || within.levels().isInstrumented()) {
            return ((Within) within.withDummies().solve()).effectsTest();
          }
          Solution full = within.solve();
          Solution restricted = new Within(within.levels(), StaticSpec.of(model, Method.POOLED));
          int df = restricted.residualDf() - full.residualDf();
          double gain =
              restricted.regression().residualSquares() - full.regression().residualSquares();
          return HypothesisTest.fisher(
              "F for effects",
              nullHypothesis,
              gain / df / full.residualVariance(),
              df,
              full.residualDf());
        });
  }

  /** Whether each unit lies inside one of the model's clusters. */
  public boolean clustersHoldUnits() {
    return problem.spec().model().errors() instanceof Errors.Clustered clusters
        && clusters.by().stream()
            .anyMatch(
                column ->
                    Grouping.of(problem.sample().factor(column))
                        .holdsUnits(problem.levels().layout()));
  }

  /** Breusch and Pagan's LM test, in Baltagi and Li's form, one-sided as in Stata's xttest0. */
  public HypothesisTest breuschPagan() {
    String name = "Breusch–Pagan";
    String nullHypothesis = "σ_u is zero";
    UnitRows layout = problem.levels().layout();
    if (layout.weights.length > 0
        || problem.levels().isInstrumented()
        || layout.rows() == layout.units()) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          layout.rows() == layout.units()
              ? "every unit has a single row"
              : "it is defined for least squares with no weights or instruments");
    }
    double[] residuals =
        LinearProblem.of(StaticSpec.of(problem.spec().model(), Method.POOLED), problem.sample())
            .solve()
            .residuals();
    double squaredSums = 0;
    double pairs = 0;
    for (int unit = 0; unit < layout.units(); unit++) {
      squaredSums +=
          Math.pow(Arrays.stream(residuals, layout.starts[unit], layout.starts[unit + 1]).sum(), 2);
      pairs += layout.size(unit) * (layout.size(unit) - 1.0);
    }
    double excess = Math.max(0, squaredSums / Products.dot(residuals, residuals) - 1);
    return HypothesisTest.boundary(
        name, nullHypothesis, Math.pow(layout.rows() * excess, 2) / (2 * pairs));
  }

  /** Wooldridge's test as in Drukker (2003): differences of white noise have correlation −½. */
  public HypothesisTest serialCorrelation() {
    String name = "Wooldridge";
    String nullHypothesis = "the errors have no serial correlation";
    if (problem.sample().frame().time().isEmpty()) {
      return HypothesisTest.unavailable(name, nullHypothesis, "the data have no time column");
    }
    return attempt(
        name,
        nullHypothesis,
        () -> {
          LinearEquation levels =
              (problem.levels().layout().factors.isEmpty() ? problem : problem.withDummies())
                  .levels();
          UnitRows layout = levels.layout();
          Differences differences =
              new Differences(levels, problem.sample().index().timeline(), Method.DIFFERENCES);
          double[] e = differences.residuals();
          IntPredicate paired =
              row -> row > 0 && !Double.isNaN(e[row]) && !Double.isNaN(e[row - 1]);
          int[] rows = IntStream.range(0, e.length).filter(paired).toArray();
          double squares =
              IntStream.of(rows)
                  .mapToDouble(row -> layout.weight(row) * e[row - 1] * e[row - 1])
                  .sum();
          double slope =
              IntStream.of(rows).mapToDouble(row -> layout.weight(row) * e[row] * e[row - 1]).sum()
                  / squares;
          double scores = 0;
          int clusters = 0;
          for (int unit = 0; unit < layout.units(); unit++) {
            double[] own =
                IntStream.range(layout.starts[unit], layout.starts[unit + 1])
                    .filter(paired)
                    .mapToDouble(
                        row -> layout.weight(row) * e[row - 1] * (e[row] - slope * e[row - 1]))
                    .toArray();
            clusters += own.length > 0 ? 1 : 0;
            scores += Math.pow(DoubleStream.of(own).sum(), 2);
          }
          if (clusters < 2 || differences.regression().isExact()) {
            return HypothesisTest.unavailable(
                name,
                nullHypothesis,
                clusters < 2
                    ? "it needs two or more units with three consecutive periods"
                    : "the fit is exact");
          }
          double variance = clusters / (clusters - 1.0) * scores / (squares * squares);
          return HypothesisTest.fisher(
              name, nullHypothesis, Math.pow(slope + 0.5, 2) / variance, 1, clusters - 1);
        });
  }

  /** Pesaran's CD test on the fit's own residuals. */
  public HypothesisTest crossSectionalDependence() {
    return PesaranCd.of(problem.levels().layout(), problem.solve().residuals());
  }

  public HypothesisTest sargan() {
    return Identification.sargan(problem.solve());
  }

  /** Hansen's J under the fit's errors; clustered by unit if those are classical or resampled. */
  public HypothesisTest hansen() {
    Solution solution = problem.solve();
    Covariances covariances = new Covariances(problem, solution, solution.regression());
    Errors errors = problem.spec().model().errors();
    boolean own =
        !(errors instanceof Errors.Default
            || errors instanceof Errors.Jackknife
            || errors instanceof Errors.Bootstrap);
    return attempt(
        "Hansen",
        Identification.VALID,
        () -> Identification.hansen(solution, own ? covariances.of(errors) : covariances.byUnit()));
  }

  /** A test whose auxiliary fit is refused is unavailable for that reason. */
  public static HypothesisTest attempt(
      String name, String nullHypothesis, Supplier<HypothesisTest> test) {
    try {
      return test.get();
    } catch (PanelException e) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          "a fit that it needs fails. " + String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
    }
  }
}
