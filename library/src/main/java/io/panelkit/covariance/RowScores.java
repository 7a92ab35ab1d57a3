package io.panelkit.covariance;

import io.panelkit.frame.Partition;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The scores of an estimator for which a row's is its regressors times its residual. Tests are z.
 */
public record RowScores(
    double[][] bread, List<double[]> regressors, double[] residuals, List<Partition> tied)
    implements Scores {
  @Override
  public Optional<Partition> robustClusters() {
    return tied.stream().min(Comparator.comparingInt(Partition::count));
  }

  @Override
  public int[] sizes(Partition groups) {
    return IntStream.range(0, groups.count()).map(groups::size).toArray();
  }

  @Override
  public double[][] squares(Partition groups) {
    double[][] sums =
        regressors.stream()
            .map(column -> groups.sums(Products.product(column, residuals)))
            .toArray(double[][]::new);
    return Products.cross(sums, sums, 0, groups.count());
  }

  @Override
  public double[][] sandwich(double[][] middle) {
    return SmallMatrices.sandwich(bread, middle);
  }

  @Override
  public IntToDoubleFunction factor(List<Partition> ways) {
    return clusters -> clusters / (clusters - 1.0);
  }

  @Override
  public String correction() {
    return "with the factor G/(G − 1)";
  }

  @Override
  public double df(int clusters) {
    return Variance.LARGE_SAMPLE;
  }
}
