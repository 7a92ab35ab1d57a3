package io.panelkit.base;

/**
 * How a group's random intercept and slopes vary together.
 *
 * <pre>{@code
 * m.mixed().slopes("id", "exp", "wks").covariance(Covariance.INDEPENDENT).ml()
 * }</pre>
 */
public enum Covariance {
  /** A variance for each effect, and a correlation for each pair. */
  UNSTRUCTURED,

  /** A variance for each effect, and no correlations. */
  INDEPENDENT,

  /** One variance for all effects, and one correlation for all pairs. */
  EXCHANGEABLE,

  /** One variance for all effects, and no correlations. */
  IDENTITY
}
