package io.panelkit.estimate.linear;

import io.panelkit.base.Option;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.Set;

/** Least squares in forward orthogonal deviations, which gives the within slopes. */
public record OrthogonalDeviations() implements LinearEstimator {
  @Override
  public String call() {
    return "orthogonalDeviations()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.IV);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    return Solution.of(levels, Regression.of(levels.orthogonalDeviations()))
        .residualsIn(levels::deviations)
        .dropping("constant within units")
        .withNickellBias()
        .reporting(
            fit ->
                fit.usedUp("last in a unit, with no later row to deviate from", "with a single row")
                    .leastSquares()
                    .residualDeviation("sigma_e"));
  }

  @Override
  public Account account(ModelSpec model) {
    return Account.titled(
            model.ifInstrumented("2SLS", "OLS") + " in forward orthogonal deviations",
            UnitEffect.REMOVED)
        .in(Section.TRANSFORMATION)
        .show(
            "\\tilde{x}_{it} = \\sqrt{\\frac{m}{m+1}}\\Big(x_{it} - \\frac{1}{m}\\sum_{s>t}"
                + " x_{is}\\Big)",
            "x~[it] = √(m/(m + 1)) (x[it] − mean of the m later rows)")
        .say(
            "Subtracting the mean of a unit's m later rows removes u, and leaves uncorrelated"
                + " errors uncorrelated.");
  }
}
