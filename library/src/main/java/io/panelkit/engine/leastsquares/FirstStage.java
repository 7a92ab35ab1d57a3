package io.panelkit.engine.leastsquares;

import io.panelkit.base.Dropped;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Findings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The regressions of the endogenous regressors on all the instruments, after the transformation.
 */
public record FirstStage(LinearProblem problem, Solution solution) {
  /** Staiger and Stock's (1997) rule of thumb. */
  public static final double WEAK_F = 10;

  /** One regressor's first stage, as a result of its own. */
  public Estimation of(String regressor) {
    if (problem.model().iv().isEmpty()) {
      throw new PanelException(
          "This fit has no iv(…), and so no first stage. Add one, as in iv(\"x ~ z\").");
    }
    List<String> names = Series.names(endogenous());
    int place =
        Coefficients.indexOf(names, regressor)
            .orElseThrow(
                () ->
                    new PanelException(Names.unknown("instrumented regressor", regressor, names)));
    RegressionVariance variance = variance(endogenous().get(place));
    UnitRows own = solution.regression.equation.layout();
    UnitRows layout = own.isCollapsed() ? problem.levels().layout() : own;
    return Estimation.of(
            "First stage of " + problem.title(),
            problem.model(),
            problem.sample(),
            problem.coefficients(variance),
            variance.coordinates().account())
        .outcome(names.get(place))
        .rowsPerUnit(layout.units(), layout::size)
        .test("first_stage_f", strength(variance))
        .build();
  }

  /** Each endogenous regressor's F test of the excluded instruments, by its name. */
  public Map<String, HypothesisTest> strengths() {
    Map<String, HypothesisTest> tests = new LinkedHashMap<>();
    endogenous().forEach(x -> tests.put(x.name, strength(variance(x))));
    return tests;
  }

  void describe(Findings result) {
    if (problem.model().iv().isEmpty()) {
      return;
    }
    List<String> used = Series.names(solution.regression.instruments);
    Map<Boolean, List<String>> excluded =
        excluded()
            .collect(
                Collectors.partitioningBy(
                    z -> used.contains(z) || used.contains(UnitRows.meanOf(z))));
    result
        .fact("Instrumented", Names.list(Series.names(endogenous())))
        .fact("Excluded instruments", Names.list(excluded.getOrDefault(true, List.of())))
        .dropped(
            Dropped.of(
                Dropped.Kind.INSTRUMENTS,
                "constant or collinear after the transformation",
                excluded.getOrDefault(false, List.of())));
    Map<String, HypothesisTest> strengths = strengths();
    strengths.forEach(
        (name, strength) -> {
          result.test(strengths.size() == 1 ? "first_stage_f" : name + ":first_stage_f", strength);
          if (strength.statistic() < WEAK_F) {
            result.warning(
                "The instruments for %s are weak: the first-stage F is %s, below 10. The estimates lean towards least squares, and their intervals are unreliable."
                    .formatted(name, Names.decimals(strength.statistic(), 2)));
          }
        });
  }

  /**
   * The regressors that iv(…) names. An estimator may replace the others too, by their own parts.
   */
  private List<Series> endogenous() {
    return solution.regression.endogenous().stream()
        .filter(x -> problem.model().iv().endogenous().contains(x.term))
        .toList();
  }

  private Stream<String> excluded() {
    LinearEquation levels = problem.levels();
    return levels.instruments().stream()
        .filter(z -> !levels.regressors().contains(z))
        .map(z -> z.name);
  }

  private RegressionVariance variance(Series endogenous) {
    Regression stage = solution.regression.auxiliary(endogenous, solution.regression.instruments);
    return new RegressionVariance(
        stage,
        problem
            .model()
            .analyticErrors()
            .of(new RegressionScores(problem, solution, stage).influence()));
  }

  private HypothesisTest strength(RegressionVariance stage) {
    Set<String> excluded =
        excluded().flatMap(z -> Stream.of(z, UnitRows.meanOf(z))).collect(Collectors.toSet());
    RegressionVariance small =
        Double.isInfinite(stage.df()) ? stage.withDf(stage.clusters() - 1) : stage;
    return small.wald(
        "First-stage F",
        "the excluded instruments do not predict " + stage.regression().equation.outcome().name,
        stage.regression().regressors.stream().filter(z -> excluded.contains(z.name)).toList());
  }
}
