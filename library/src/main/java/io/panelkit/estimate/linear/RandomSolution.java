package io.panelkit.estimate.linear;

/** An estimator whose unit effect is random. Its residuals hold both the effect and the error. */
interface RandomSolution extends Solution {
  LinearEquation levels();

  ErrorComponents components();

  @Override
  default double[] residuals() {
    return regression().residuals(levels());
  }
}
