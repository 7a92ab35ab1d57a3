package io.panelkit.estimate.linear;

import io.panelkit.base.Option;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.Symbols;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.Set;

/** Least squares on the units' means, each unit counting once. */
public record Between() implements LinearEstimator {
  @Override
  public String call() {
    return "between()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.IV);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    Regression means = Regression.of(levels.unitMeans());
    return Solution.of(levels, means)
        .residualsIn(() -> levels)
        .robustByRow()
        .dropping("having the same mean in every unit")
        .reporting(fit -> fit.correlations().rootMeanSquare("sd(u + mean of e)").likelihood());
  }

  @Override
  public Account account(ModelSpec model) {
    return Account.titled(model.ifInstrumented("Between 2SLS", "Between"), UnitEffect.UNCORRELATED)
        .in(Section.TRANSFORMATION)
        .show("\\tilde{x}_i = \\bar{x}_i = \\frac{1}{T_i}\\sum_t x_{it}", "x~[i] = mean(x)[i]")
        .say(
            "Each unit becomes one row, however many it had. All variation within units is"
                + " discarded, and u stays in the error.")
        .in(Section.MOMENTS)
        .show(Symbols.orthogonality(model.ifInstrumented("z", "x"), "i"))
        .inStata(model.ifInstrumented("xtivreg", "xtreg"), "be");
  }
}
