package io.panelkit.hypothesis;

import io.panelkit.engine.leastsquares.FixedEffects;
import io.panelkit.engine.leastsquares.LinearProblem;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.engine.leastsquares.UnitRows;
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

  /** The F test of unit effects, with any other effects kept under the null. */
  public HypothesisTest unitEffects() {

    String nullHypothesis = "all unit effects are equal";
    return HypothesisTest.attempt(
        "F for effects",
        nullHypothesis,
        () -> {
          LinearProblem within = problem.with(new Within());
          if (within.levels().layout().factors.isEmpty() || within.levels().isInstrumented()) {
            return within.withDummies().solve().fixedEffects().orElseThrow().test();
          }
          Solution full = within.solve();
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
    double[] residuals = problem.with(new Pooled()).solve().residuals();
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
