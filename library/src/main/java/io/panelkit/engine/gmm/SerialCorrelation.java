package io.panelkit.engine.gmm;

import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.result.HypothesisTest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Arellano and Bond's (1991) test for serial correlation in the first-differenced residuals. */
final class SerialCorrelation {
  private final MomentSums moments;
  private final BatchedSystem stack;
  private final EquationPeriods slots;
  private final AhnSchmidtMoments nonlinear;
  private final GmmEstimate estimate;
  private final boolean homoskedastic;
  private final double[][] covariance;

  /** After one step with classical errors, the variance is the one that the step's H implies. */
  SerialCorrelation(GmmSolution solution) {
    GmmProblem problem = solution.problem();
    boolean robust = problem.account().robustSerialTests;
    moments = solution.moments();
    stack = moments.stack();
    slots = stack.layout().slots();
    nonlinear = new AhnSchmidtMoments(moments);
    estimate = solution.estimate();
    homoskedastic =
        !robust && problem.options().isHomoskedastic() && problem.system().first().removesEffect();
    covariance = robust ? estimate.first().sandwich(estimate.weighting()) : estimate.variance();
  }

  /** The tests of several orders, from one pass over the data. */
  List<HypothesisTest> tests(int[] orders) {
    double[] b = moments.byOutcome(estimate.reported().b())[0];
    int count = orders.length;
    double[][] totals = stack.splitTotals(count, batch -> products(batch, b, orders).c());
    double[][][] sums =
        stack.sum(
            () ->
                new double[][][] {
                  SmallMatrices.zeros(3, count),
                  SmallMatrices.zeros(count, stack.regressors()),
                  SmallMatrices.zeros(count, stack.layout().columns() + nonlinear.count())
                },
            (batch, total) -> add(batch, b, orders, totals, total));
    HypothesisTest[] tests = new HypothesisTest[count];
    Arrays.setAll(tests, o -> test(orders[o], o, sums));
    return List.of(tests);
  }

  /** z = Σcᵢ / √(Σcᵢ² − 2a′P·Σgᵢcᵢ + a′Va), where cᵢ = wᵢ′uᵢ, a = ΣΔXᵢ′wᵢ, and w is u's lag. */
  private HypothesisTest test(int order, int o, double[][][] sums) {
    String name = "AR(" + order + ")";
    String nullHypothesis = "differenced errors are uncorrelated at lag " + order;
    if (sums[0][2][o] == 0) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          "the panel is too short: no unit has two differenced residuals "
              + order
              + (order == 1 ? " period" : " periods")
              + " apart");
    }
    if (estimate.exact()) {
      return HypothesisTest.unavailable(name, nullHypothesis, GmmSolution.EXACT);
    }
    double scale = homoskedastic ? estimate.sigmaSquared() : 1;
    double[] a = Places.pick(sums[1][o], moments.kept());
    double[] shift = SmallMatrices.times(estimate.reported().projector(), sums[2][o]);
    double variance =
        scale * (sums[0][1][o] - 2 * Products.dot(a, shift))
            + Products.dot(a, SmallMatrices.times(covariance, a));
    return HypothesisTest.normal(name, nullHypothesis, sums[0][0][o] / Math.sqrt(variance));
  }

  /** For each order: the lagged residuals w by period, c = w′u by unit, and the count of pairs. */
  private record Lagged(double[][][] w, double[][] c, double[] pairs) {}

  private Lagged products(Batch batch, double[] b, int[] orders) {
    double[] pairs = new double[orders.length];
    BatchRows differences = batch.sheet(Transform.DIFFERENCES);
    double[][] present = differences.present();
    double[][] u = new double[slots.periods()][];
    Arrays.setAll(
        u, p -> BatchRows.isZero(present[p]) ? BatchRows.ZERO : differences.residual(p, 0, 1, b));
    double[][][] w = new double[orders.length][][];
    double[][] c = SmallMatrices.zeros(orders.length, batch.width());
    for (int o = 0; o < orders.length; o++) {
      w[o] = BatchRows.zeros(u.length);
      for (int p = 0; p < u.length; p++) {
        int earlier = slots.periodAt(slots.position(p) - orders[o]);
        if (earlier >= 0 && !BatchRows.isZero(u[p]) && !BatchRows.isZero(u[earlier])) {
          w[o][p] = Products.product(u[earlier], present[p]);
          Products.addProduct(c[o], w[o][p], u[p]);
          pairs[o] += Products.dot(present[p], present[earlier]);
        }
      }
    }
    return new Lagged(w, c, pairs);
  }

  /** Adds Σc, Σc² and the count of pairs; a; and Σgc. */
  private void add(Batch batch, double[] b, int[] orders, double[][] totals, double[][][] total) {
    BatchRows differences = batch.sheet(Transform.DIFFERENCES);
    Lagged lagged = products(batch, b, orders);
    double[][][] w = lagged.w();
    double[][] c = SmallMatrices.copy(lagged.c());
    batch.shareWithinClusters(c, totals);
    for (int o = 0; o < orders.length; o++) {
      total[0][0][o] += Products.sum(lagged.c()[o]);
      total[0][1][o] += homoskedastic ? 0 : Products.dot(lagged.c()[o], c[o]);
      total[0][2][o] += lagged.pairs()[o];
    }
    for (int p = 0; p < slots.periods(); p++) {
      SparseRow.across(w, 0, w.length, p)
          .addCross(batch.regressors(differences, p), 1, total[1], 0);
    }
    if (homoskedastic && stack.system().weight() == MomentSystem.Weight.IDENTITY) {
      addUncorrelated(batch, w, total);
    } else if (homoskedastic) {
      addHomoskedastic(batch, w, total);
    } else {
      SparseRow.of(c.clone()).addCross(nonlinear.scores(batch, b), 1, total[2], 0);
      double[][] weighted = SmallMatrices.zeros(c.length, batch.width());
      for (int slot : batch.slots()) {
        double[] residual = batch.residual(slot, 0, b);
        for (int o = 0; o < c.length; o++) {
          Products.setProduct(weighted[o], c[o], residual);
        }
        SparseRow.of(weighted).addCross(batch.instruments(slot), 1, total[2], 0);
      }
    }
  }

  /** Adds w′w and Z′w over the transformed rows, as H = I would have it. */
  private void addUncorrelated(Batch batch, double[][][] w, double[][][] total) {
    for (int o = 0; o < w.length; o++) {
      total[0][1][o] += Stream.of(w[o]).mapToDouble(row -> Products.dot(row, row)).sum();
    }
    for (int slot : batch.slots()) {
      int period = slots.periodAt(slots.date(slot));
      if (slots.equation(slot).removesEffect() && period >= 0) {
        SparseRow.across(w, 0, w.length, period)
            .addCross(batch.instruments(slot).masked(batch.present(slot)), 1, total[2], 0);
      }
    }
  }

  /** Adds w′DD′w and Z′MD′w over the transformed rows, where D differences and M transforms. */
  private void addHomoskedastic(Batch batch, double[][][] w, double[][][] total) {
    int periods = slots.periods();
    double[][][] levels = new double[w.length][periods][batch.width()];
    for (int o = 0; o < w.length; o++) {
      for (int p = 1; p < periods; p++) {
        if (!BatchRows.isZero(w[o][p])) {
          Products.addScaled(levels[o][p], 1, w[o][p]);
          Products.addScaled(levels[o][p - 1], -1, w[o][p]);
        }
      }
      total[0][1][o] += Stream.of(levels[o]).mapToDouble(row -> Products.dot(row, row)).sum();
    }
    for (int slot : batch.slots()) {
      if (slots.equation(slot).removesEffect()) {
        double[][] transformed = SmallMatrices.zeros(w.length, batch.width());
        slots.transformation(
            slot,
            (period, entry) ->
                IntStream.range(0, w.length)
                    .forEach(o -> Products.addScaled(transformed[o], entry, levels[o][period])));
        SparseRow.of(transformed)
            .addCross(batch.instruments(slot).masked(batch.present(slot)), 1, total[2], 0);
      }
    }
  }
}
