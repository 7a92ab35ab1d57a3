package io.panelkit.covariance;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.Progress;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The estimates of the refits that succeeded, out of those that were {@code tried}. */
record Replicates(List<double[]> estimates, int tried) {
  /** Runs the refits in parallel. They are refused if most fail. */
  static Replicates of(String name, Influence fit, int count, IntFunction<double[]> refit) {
    Clustered.requireTwo(fit.refits().orElseThrow().units(), fit.sample().frame().unit());
    String[] failures = new String[count];
    List<double[]> estimates;
    try (Progress progress = Progress.start(name, count)) {
      estimates =
          Parallel.map(
              count,
              r -> {
                try {
                  return refit.apply(r);
                } catch (PanelException e) {
                  failures[r] = e.getMessage();
                  return new double[0];
                } finally {
                  progress.advance(1);
                }
              });
    }
    List<double[]> used = estimates.stream().filter(estimate -> estimate.length > 0).toList();
    if (used.size() < 2 || used.size() < count / 2) {
      throw PanelException.of(
          "%s errors are unavailable: only %d of %d refits succeeded. %s Choose other standard"
              + " errors.",
          name,
          used.size(),
          count,
          Stream.of(failures)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse("There are too few units."));
    }
    return new Replicates(used, count);
  }

  int used() {
    return estimates.size();
  }

  /** {@code factor} times the sum of squares about the mean. */
  double[][] spread(double factor) {
    double[][] deviations = SmallMatrices.transpose(estimates.toArray(double[][]::new));
    for (double[] values : deviations) {
      double mean = DoubleStream.of(values).average().orElseThrow();
      Arrays.setAll(values, r -> Math.sqrt(factor) * (values[r] - mean));
    }
    return Products.cross(deviations, deviations, 0, used());
  }

  ErrorAccount account(Influence fit, String label, String note) {
    ErrorAccount account =
        ErrorAccount.clustered(
            label,
            note,
            fit.sample().frame().unit(),
            fit.refits().orElseThrow().units(),
            Set.of(ErrorAccount.Dependence.WITHIN_UNITS));
    return used() == tried
        ? account
        : account.warning(
            (tried - used())
                + " of the "
                + tried
                + " refits could not estimate every coefficient, and were left out of the standard"
                + " errors.");
  }
}
