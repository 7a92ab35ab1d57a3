package io.panelkit.result.model;

/** What an estimator does about the unit effect u. */
public enum UnitEffect {
  /** The model has none, or leaves it in the error unnamed. */
  IGNORED,
  /** It stays in the error of each unit's one row, and must be uncorrelated with the regressors. */
  UNCORRELATED,
  /** It must be uncorrelated with the regressors, and the estimator weights by its variance. */
  RANDOM,
  /** It is random, but may be correlated with regressors in a way that the estimator models. */
  CORRELATED_RANDOM,
  /** It is removed, so it may be correlated with anything. */
  REMOVED,
  /** The same, by first differences, which correlate the errors of neighbouring rows. */
  DIFFERENCED;

  public boolean isRemoved() {
    return this == REMOVED || this == DIFFERENCED;
  }

  public boolean isRandom() {
    return this == RANDOM || this == CORRELATED_RANDOM;
  }

  public boolean mayBeCorrelated() {
    return this == CORRELATED_RANDOM || isRemoved();
  }
}
