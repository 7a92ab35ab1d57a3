package io.panelkit.base;

/**
 * How random-effects GLS estimates its two variances. The first three agree on a balanced panel.
 *
 * <pre>{@code
 * m.randomEffects(VarianceComponents.BALTAGI_CHANG)
 * }</pre>
 */
public enum VarianceComponents {
  /** Swamy–Arora with the harmonic mean of the units' sizes: the default of {@code xtreg, re}. */
  HARMONIC,
  /** Stata's option {@code sa}, and the default of {@code xtivreg, re}. */
  SWAMY_ARORA,
  /** Swamy–Arora from a between regression weighted by the units' sizes: plm's default. */
  BALTAGI_CHANG,
  /** Swamy–Arora with no corrections for degrees of freedom: {@code xtivreg, re nosa}. */
  UNADJUSTED,
  /** From the pooled residuals. */
  WALLACE_HUSSAIN,
  /** From the within slopes' residuals in levels. */
  AMEMIYA,
  /** From the variance of the estimated fixed effects. */
  NERLOVE
}
