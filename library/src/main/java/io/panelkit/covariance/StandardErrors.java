package io.panelkit.covariance;

import io.panelkit.base.Option;
import io.panelkit.formula.Expression;
import java.util.List;
import java.util.Set;

/** A kind of standard error. */
public interface StandardErrors {

  /** The option as the user wrote it, for messages. */
  String option();

  /** What an estimator must accept in order to have these errors. */
  Set<Option> needs();

  /** The covariance of a fit's estimates. */
  Variance of(Influence fit);

  /** The columns that name the clusters, if the user named any. */
  default List<Expression> columns() {
    return List.of();
  }

  default boolean isDefault() {
    return needs().isEmpty();
  }

  default boolean isResampled() {
    return needs().contains(Option.RESAMPLING);
  }
}
