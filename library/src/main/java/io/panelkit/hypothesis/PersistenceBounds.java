package io.panelkit.hypothesis;

import io.panelkit.covariance.StandardErrors;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.estimate.linear.Pooled;
import io.panelkit.estimate.linear.Within;
import io.panelkit.formula.Instrumenting;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.TermLineage;

/** The sum of the coefficients on the outcome's lags: within biases it down, and pooled OLS up. */
public final class PersistenceBounds {
  private PersistenceBounds() {}

  public static double of(Estimation fit, ModelSpec model) {
    Coefficients all = fit.coefficients();
    return TermLineage.outcomeLags(model.formula()).stream()
        .mapToInt(all.terms()::indexOf)
        .filter(j -> j >= 0)
        .mapToDouble(j -> all.values()[j])
        .sum();
  }

  public static double within(ModelSpec model) {
    return by(new Within(), model);
  }

  public static double pooled(ModelSpec model) {
    return by(new Pooled(), model);
  }

  private static double by(LinearEstimator estimator, ModelSpec model) {
    return of(
        estimator.fit(model.withIv(Instrumenting.NONE).withErrors(StandardErrors.DEFAULT)), model);
  }
}
