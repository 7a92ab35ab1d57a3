package io.panelkit.base;

/**
 * The correlation that GEE assumes between two rows of a unit.
 *
 * <pre>{@code
 * m.cluster().gee(WorkingCorrelation.AR1)
 * }</pre>
 */
public enum WorkingCorrelation {
  /** None, which gives pooled OLS. */
  INDEPENDENT,

  /** The same for every pair. */
  EXCHANGEABLE,

  /** α to the power of the distance in time, with α from adjacent rows, as in statsmodels. */
  AR1,

  /** α to the power of the distance in time, with α fitted to all pairs, as in R's geepack. */
  AR1_ALL_PAIRS,

  /** Its own for each pair of periods. */
  UNSTRUCTURED
}
