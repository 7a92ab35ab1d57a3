package io.panelkit.engine;

import io.panelkit.base.Option;
import io.panelkit.spec.Specification;
import java.util.Set;

/**
 * A way to fit a model.
 *
 * @param <S> what it is asked
 * @param <F> what it gives, which keeps nothing that grows with the rows
 */
public interface Estimator<S extends Specification, F> {
  /** The estimator as the user calls it, for messages. */
  String call();

  /** The options that it accepts. Any other is refused, so none can be silently ignored. */
  Set<Option> options();

  /** Fits a model that uses no other options. */
  F estimate(S spec);

  default F fit(S spec) {
    spec.model().requireOnly(call(), options());
    return estimate(spec);
  }
}
