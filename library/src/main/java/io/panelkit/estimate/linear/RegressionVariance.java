package io.panelkit.estimate.linear;

import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.GramSchmidt;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The covariance of a regression's coordinates γ = Rb.
 *
 * @param df the degrees of freedom of t and F
 * @param clusters the number of clusters, or 0
 * @param moments Σ hh′ with no factor, in the basis of the instruments; empty if errors are
 *     classical
 * @param note how it was computed
 */
record RegressionVariance(
    Regression regression,
    double[][] matrix,
    double df,
    int clusters,
    double[][] moments,
    String note) {
  /** R⁻¹MR⁻ᵀ, the covariance of the coefficients. */
  double[][] covariance() {
    return sandwich(rowsOfInverse(regression.regressors), matrix);
  }

  /** A matrix L with LL′ equal to {@link #covariance()}; empty if that is indefinite. */
  double[][] root() {
    Cholesky factor = Cholesky.pivoted(matrix);
    double[][] half = Stream.of(matrix).map(factor::whiten).toArray(double[][]::new);
    double[][] whole = Products.cross(half, half, 0, factor.rank());
    double scale = IntStream.range(0, matrix.length).mapToDouble(j -> matrix[j][j]).sum();
    for (int j = 0; j < matrix.length; j++) {
      if (!(Math.abs(whole[j][j] - matrix[j][j]) <= 1e-11 * scale)) {
        return new double[0][];
      }
    }
    double[][] root = new double[matrix.length][factor.rank()];
    double[][] inverse = rowsOfInverse(regression.regressors);
    for (int j = 0; j < root.length; j++) {
      for (int i = 0; i < half.length; i++) {
        Products.addScaled(root[j], inverse[j][i], half[i]);
      }
    }
    return root;
  }

  /** The variance of x′b. */
  double of(double[] x) {
    return sandwich(new double[][] {regression.basis.whiten(x)}, matrix)[0][0];
  }

  /** The test that these regressors' coefficients are zero: an F, or a χ² in large samples. */
  HypothesisTest wald(String name, String nullHypothesis, List<Series> tested) {
    if (tested.isEmpty()) {
      return HypothesisTest.unavailable(name, nullHypothesis, "there is no coefficient to test");
    }
    // From the last row up, the rows of a triangular inverse are orthogonalised without
    // cancellation.
    List<Series> reversed = new ArrayList<>(tested);
    Collections.reverse(reversed);
    GramSchmidt restrictions = new GramSchmidt(rowsOfInverse(reversed), new double[tested.size()]);
    double[] gaps = restrictions.coordinates(regression.basis.times(regression.coefficients));
    double[] noise = new double[gaps.length];
    Arrays.fill(
        noise,
        1e-14 * IntStream.range(0, matrix.length).mapToDouble(j -> Math.abs(matrix[j][j])).sum());
    Cholesky variance = Cholesky.pivoted(sandwich(restrictions.vectors(), matrix), noise);
    if (variance.rank() < tested.size()
        || (clusters > 0 && tested.size() >= clusters)
        || regression.isExact()) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          "the covariance of its "
              + tested.size()
              + " restrictions is not positive definite, as when clusters are few or the fit is"
              + " exact");
    }
    double statistic = variance.quadraticForm(gaps);
    return Double.isInfinite(df)
        ? HypothesisTest.chiSquared(name, nullHypothesis, statistic, gaps.length)
        : HypothesisTest.fisher(
            name, nullHypothesis, statistic / gaps.length, gaps.length, (int) df);
  }

  RegressionVariance withDf(double newDf) {
    return new RegressionVariance(regression, matrix, newDf, clusters, moments, note);
  }

  /** AMA′ for a symmetric M. */
  static double[][] sandwich(double[][] rows, double[][] middle) {
    double[][] product =
        Products.cross(Products.cross(rows, middle, 0, middle.length), rows, 0, middle.length);
    Products.mirror(product);
    return product;
  }

  static double[][] diagonal(int size, double value) {
    double[][] matrix = new double[size][size];
    IntStream.range(0, size).forEach(j -> matrix[j][j] = value);
    return matrix;
  }

  private double[][] rowsOfInverse(List<Series> regressors) {
    double[][] identity = diagonal(regression.rank(), 1);
    return regressors.stream()
        .map(x -> regression.basis.whiten(identity[regression.regressors.indexOf(x)]))
        .toArray(double[][]::new);
  }
}
