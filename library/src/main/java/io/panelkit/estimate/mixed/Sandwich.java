package io.panelkit.estimate.mixed;

import io.panelkit.base.PanelException;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.Errors;
import io.panelkit.frame.Sample;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Estimation;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Errors that hold whatever the dependence within clusters.
 *
 * @param corrected whether Stata's factor G/(G − 1) applies
 */
record Sandwich(Grouping clusters, boolean corrected) {
  /**
   * The sandwich that a model asks for, if any. The working covariance ties together the rows of
   * each of {@code tied}, so a cluster must hold those groups whole.
   */
  static Optional<Sandwich> of(
      String estimator, Errors errors, Sample sample, List<Grouping> tied) {
    if (errors instanceof Errors.Default) {
      return Optional.empty();
    }
    Grouping clusters;
    if (errors instanceof Errors.Robust) {
      clusters = coarsest(tied);
    } else if (errors instanceof Errors.Arellano) {
      clusters = Grouping.units(sample);
    } else if (errors instanceof Errors.Clustered clustered && clustered.by().size() == 1) {
      clusters = Grouping.of(sample, clustered.by());
    } else {
      throw new PanelException(
          estimator
              + " cannot be combined with "
              + errors.option()
              + ". Use cluster(…) with one column, or the default errors.");
    }
    for (Grouping groups : tied) {
      if (!groups.isNestedIn(clusters)) {
        throw new PanelException(
            errors.option()
                + " takes the clusters of "
                + clusters.name
                + " to be independent, but the model correlates the rows of each "
                + groups.name
                + ", which span several of them. Cluster by a column that holds every group whole,"
                + " or use the default errors.");
      }
    }
    if (clusters.levels < 2) {
      throw new PanelException(
          "The sample has one value of "
              + clusters.name
              + ", and clustered errors need two or more. Use the default errors.");
    }
    return Optional.of(new Sandwich(clusters, !(errors instanceof Errors.Arellano)));
  }

  static Grouping coarsest(List<Grouping> groupings) {
    return Collections.min(groupings, Comparator.comparingInt(groups -> groups.levels));
  }

  /** The covariance of estimates whose score in a row is its regressors times its residual. */
  double[][] covariance(double[][] bread, List<double[]> regressors, double[] residuals) {
    double[][] scores =
        regressors.stream()
            .map(column -> clusters.sums(Products.product(column, residuals)))
            .toArray(double[][]::new);
    double count = clusters.levels;
    return SmallMatrices.scaled(
        corrected ? count / (count - 1) : 1,
        SmallMatrices.sandwich(bread, Products.cross(scores, scores, 0, clusters.levels)));
  }

  /** Says on a result how its errors were made. */
  void describe(Estimation.Builder result) {
    result
        .stat("clusters", "Clusters (" + clusters.name + ")", Cell.Style.COUNT, clusters.levels)
        .note(
            "The coefficients' errors are clustered by "
                + clusters.name
                + (corrected ? ", with the factor G/(G − 1)." : ", with no small-sample factor."));
  }
}
