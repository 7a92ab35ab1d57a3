package io.panelkit.covariance;

/**
 * A covariance of estimates, in whatever coordinates the estimator works in.
 *
 * @param df the degrees of freedom of t and F, or {@link #LARGE_SAMPLE} for z and χ²
 * @param middle Σ hh′ with no factor; empty unless the covariance is a sandwich
 */
public record Variance(double[][] matrix, double df, double[][] middle, ErrorAccount account) {
  public static final double LARGE_SAMPLE = Double.POSITIVE_INFINITY;

  /** A covariance that is no sandwich. */
  public Variance(double[][] matrix, double df, ErrorAccount account) {
    this(matrix, df, new double[0][], account);
  }

  public Variance withDf(double other) {
    return new Variance(matrix, other, middle, account);
  }
}
