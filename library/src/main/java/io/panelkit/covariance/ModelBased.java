package io.panelkit.covariance;

import io.panelkit.base.Option;
import java.util.Set;

/** The covariance that the estimator's own assumptions imply: the default. */
public record ModelBased() implements StandardErrors {
  @Override
  public String option() {
    return "";
  }

  @Override
  public Set<Option> needs() {
    return Set.of();
  }

  @Override
  public Variance of(Influence fit) {
    return fit.modelBased().get();
  }
}
