package io.panelkit.estimate.linear;

import io.panelkit.result.model.Estimation;
import java.util.List;
import java.util.Optional;

/** What one estimator makes of an equation in levels. Statistics wait until they are asked for. */
interface Solution {
  /** The regression on the transformed equation. */
  Regression regression();

  /** The residual of each row in levels, or NaN where it has none. */
  double[] residuals();

  /** Adds the estimator's own statistics and tests. */
  void describe(Estimation.Builder result, RegressionVariance variance);

  /** The degrees of freedom taken by effects that have no coefficient. */
  default int absorbed() {
    return 0;
  }

  /** How many of {@link #absorbed()} count in the small-sample factor of these clusters. */
  default int counted(List<Grouping> clusters) {
    return absorbed();
  }

  /** The model's own covariance of the coordinates, where it is not s² times the identity. */
  default Optional<double[][]> classical() {
    return Optional.empty();
  }

  /** The regressors that the model test covers. */
  default List<Series> slopes() {
    return regression().regressors.stream().filter(x -> !x.isConstant()).toList();
  }

  /** Why a regressor of which the transformation leaves nothing was dropped. */
  default String whyVanished() {
    return "constant in the sample";
  }

  default int residualDf() {
    return regression().rows() - regression().rank() - absorbed();
  }

  default double residualVariance() {
    return regression().residualSquares() / residualDf();
  }
}
