package io.panelkit.estimate.linear;

import io.panelkit.base.Option;
import io.panelkit.engine.Prediction;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Symbol;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.Set;
import tech.tablesaw.api.Table;

/**
 * Least squares on changes between consecutive periods.
 *
 * @param constant whether the changes have a constant, which is a trend in levels
 */
public record FirstDifferences(boolean constant) implements LinearEstimator {
  @Override
  public String call() {
    return constant ? "firstDifferenceWithConstant()" : "firstDifference()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.IV, Option.WEIGHTS, Option.BY_PERIOD);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    LinearEquation changes = levels.differences(model.frame().index().timeline());
    return Solution.of(levels, Regression.of(constant ? changes.withConstant() : changes))
        .inChanges()
        .dropping(constant ? "constant after differencing" : "constant within units")
        .reporting(
            fit ->
                fit.usedUp(
                        "with no complete row in the period before", "with no two consecutive rows")
                    .leastSquares());
  }

  @Override
  public Table predict(ModelSpec model, Coefficients coefficients, Table rows) {
    return Prediction.inDifferences(model, coefficients, rows);
  }

  @Override
  public Account account(ModelSpec model) {
    model.frame().requireTime(call());
    if (constant) {
      model.requireConstant(call());
    }
    Account account =
        Account.titled(
                model.ifInstrumented("First-difference 2SLS", "First differences"),
                UnitEffect.DIFFERENCED)
            .withIntercept(new Symbol("\\alpha\\,t", "α t"))
            .in(Section.TRANSFORMATION)
            .show("\\tilde{x}_{it} = x_{it} - x_{i,t-1}", "x~[it] = x[it] − x[i,t-1]")
            .say(
                "Differencing removes u. Only consecutive periods are differenced, so a row after a"
                    + " gap is lost, as is each unit's first.");
    String options = constant ? "" : "noconstant";
    return !model.iv().isEmpty() && model.weights().isEmpty()
        ? account.inStata("xtivreg", "fd " + options)
        : account.inStata(
            model.ifInstrumented("ivregress 2sls", "regress"),
            model.ifInstrumented("small ", "") + options);
  }
}
