package io.panelkit.hypothesis;

import io.panelkit.engine.leastsquares.FixedEffects;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearProblem;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.estimate.linear.Mundlak;
import io.panelkit.estimate.linear.Pooled;
import io.panelkit.estimate.linear.Within;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import java.util.Arrays;

/** Tests of whether there are effects at all. Each refits what it needs on the fit's own sample. */
public record EffectsTests(LinearProblem problem) {
  /** The F test of the effects that the fit sweeps out; if there are none, of unit effects. */
  public HypothesisTest effects() {
    return problem.estimator().sweeps(problem.model())
        ? problem.solve().fixedEffects().orElseThrow().test()
        : unitEffects();
  }

  /**
   * The F test of unit effects, with any other effects kept under the null. So are the regressors
   * that are constant within units, if the fit estimates them.
   */
  public HypothesisTest unitEffects() {
    String nullHypothesis = "all unit effects are equal";
    return HypothesisTest.attempt(
        "F for effects",
        nullHypothesis,
        () -> {
          LinearProblem within = problem.with(new Within());
          Solution full = within.solve();
          boolean removed = problem.account().effect().isRemoved();
          if (within.levels().layout().factors.isEmpty()
              || within.levels().isInstrumented()
              || problem.estimator() instanceof Mundlak) {
            FixedEffects swept = FixedEffects.ofUnits(widened(within.withDummies().levels()));
            return removed ? swept.test() : swept.testBeyondRegressors();
          }
          Solution restricted = FixedEffects.ofFactors(within.levels()).solution();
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

  /** An equation with any regressors that the fit's estimator adds. */
  private LinearEquation widened(LinearEquation levels) {
    return problem.estimator() instanceof Mundlak ? Mundlak.withMeans(levels) : levels;
  }

  /** Breusch and Pagan's LM test, in Baltagi and Li's form, one-sided as in Stata's xttest0. */
  public HypothesisTest breuschPagan() {
    String name = "Breusch–Pagan";
    String nullHypothesis = "σ_u is zero";
    LinearProblem pooled = problem.with(new Pooled());
    UnitRows layout = pooled.levels().layout();
    if (layout.weights.length > 0
        || problem.model().unitTrends()
        || problem.levels().isInstrumented()
        || layout.rows() == layout.units()) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          layout.rows() == layout.units()
              ? "every unit has a single row"
              : "it is defined for least squares with no weights, trends or instruments");
    }
    double[] residuals = new Pooled().solve(widened(pooled.levels()), pooled.model()).residuals();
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
}
