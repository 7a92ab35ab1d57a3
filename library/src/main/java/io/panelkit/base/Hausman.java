package io.panelkit.base;

/**
 * A form of Hausman's test whose variance cannot be indefinite.
 *
 * <pre>{@code
 * m.hausman(Hausman.SIGMAMORE)
 * }</pre>
 */
public enum Hausman {
  /** Within against random effects, both with the latter's residual variance, as in Stata. */
  SIGMAMORE,
  /** Within against between. They are uncorrelated, so their variances add. */
  BETWEEN,
  /** Within against random effects, both with the former's residual variance, as in Stata. */
  SIGMALESS
}
