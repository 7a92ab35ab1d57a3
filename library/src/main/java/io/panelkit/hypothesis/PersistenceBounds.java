package io.panelkit.hypothesis;

import io.panelkit.covariance.ModelBased;
import io.panelkit.engine.OutcomeLags;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.estimate.linear.Pooled;
import io.panelkit.estimate.linear.Within;
import io.panelkit.formula.Instrumenting;
import io.panelkit.spec.ModelSpec;

/** The sum of the coefficients on the outcome's lags: within biases it down, and pooled OLS up. */
public final class PersistenceBounds {
  private PersistenceBounds() {}

  public static double within(ModelSpec model) {
    return by(new Within(), model);
  }

  public static double pooled(ModelSpec model) {
    return by(new Pooled(), model);
  }

  private static double by(LinearEstimator estimator, ModelSpec model) {
    return OutcomeLags.of(
            estimator.fit(model.withIv(Instrumenting.NONE).withErrors(new ModelBased())), model)
        .sum();
  }
}
