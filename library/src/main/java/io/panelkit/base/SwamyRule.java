package io.panelkit.base;

/**
 * How Swamy's estimator measures the spread of the coefficients over units.
 *
 * <pre>{@code
 * m.swamy(SwamyRule.PLM)
 * }</pre>
 */
public enum SwamyRule {
  /** The sample covariance of the units' OLS coefficients, as in Stata's {@code xtrc}. */
  STATA,

  /**
   * That covariance less the mean of the units' sampling covariances, unless the difference is
   * indefinite, as in plm's {@code pvcm}.
   */
  PLM
}
