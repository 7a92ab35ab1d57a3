package io.panelkit.estimate.linear;

import io.panelkit.display.table.Cell;
import io.panelkit.result.model.Estimation;

/** Least squares on the units' means, each unit counting once. */
record Between(LinearEquation levels, Regression regression) implements Solution {
  Between(LinearEquation levels) {
    this(levels, Regression.of(levels.means(Series.NONE)));
  }

  @Override
  public double[] residuals() {
    return regression.residuals(levels);
  }

  @Override
  public String whyVanished() {
    return "having the same mean in every unit";
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    FitStatistics.correlations(
        result,
        levels,
        regression.meanIndex(levels),
        FitStatistics.within(regression, levels.deviations().compress()));
    result.stat("rmse", "sd(u + mean of e)", Cell.Style.ESTIMATE, Math.sqrt(residualVariance()));
    FitStatistics.likelihood(result, regression);
  }
}
