package io.panelkit.estimate.linear;

import io.panelkit.result.model.Estimation;

/** Least squares on the rows as they are. */
record Pooled(Regression regression) implements Solution {
  Pooled(LinearEquation levels) {
    this(Regression.of(levels));
  }

  @Override
  public double[] residuals() {
    return regression.residuals(regression.equation);
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    FitStatistics.leastSquares(result, this, regression.totalSquares());
  }
}
