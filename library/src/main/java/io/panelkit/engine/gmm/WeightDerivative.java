package io.panelkit.engine.gmm;

import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;

/** −(∂S/∂b)·q at b, which is Σ[(gᵢ′q)·Zᵢ′Xᵢ + gᵢ·(q′Zᵢ′Xᵢ)]: the sum in Windmeijer's correction. */
final class WeightDerivative {
  private final BatchedSystem stack;
  private final int[] kept;
  private final double[][] b;
  private final double[] q;
  private final int instruments;
  private final int outcomes;
  private final int regressors;

  /**
   * What a batch's rows give.
   *
   * @param byUnit q′Zᵢ′Xᵢ for each outcome and regressor, and then gᵢ′q
   */
  private record Parts(SparseRow[] rows, double[][][] residuals, double[][] byUnit) {}

  WeightDerivative(MomentSums moments, double[] b, double[] q) {
    this.stack = moments.stack();
    this.kept = moments.kept();
    this.b = moments.byOutcome(b);
    this.q = q;
    instruments = stack.layout().columns();
    outcomes = stack.outcomes();
    regressors = stack.regressors();
  }

  /** A row for each moment, and a column for each coefficient. */
  double[][] matrix() {
    double[][] totals =
        stack.splitTotals(outcomes * regressors + 1, batch -> parts(batch).byUnit());
    double[][] all =
        stack
            .sum(
                () ->
                    new double[][][] {
                      SmallMatrices.zeros(outcomes * instruments, outcomes * regressors)
                    },
                (batch, total) -> add(batch, totals, total[0]))[0];
    int[] columns =
        Places.where(outcomes * regressors, i -> Arrays.binarySearch(kept, i % regressors) >= 0);
    return SmallMatrices.byRow(all, row -> Places.pick(row, columns));
  }

  private Parts parts(Batch batch) {
    int[] slots = batch.slots();
    double[][] byUnit = SmallMatrices.zeros(outcomes * regressors + 1, batch.width());
    double[][][] residuals = new double[slots.length][outcomes][];
    SparseRow[] rows = new SparseRow[slots.length];
    for (int s = 0; s < slots.length; s++) {
      rows[s] = batch.instruments(slots[s]);
      SparseRow x = batch.regressors(slots[s]);
      for (int j = 0; j < outcomes; j++) {
        residuals[s][j] = batch.residual(slots[s], j, b[j]);
        double[] zq = rows[s].times(q, j * instruments, batch.width());
        Products.addProduct(byUnit[outcomes * regressors], zq, residuals[s][j]);
        for (int i = 0; i < x.columns().length; i++) {
          Products.addProduct(byUnit[j * regressors + x.columns()[i]], zq, x.vectors()[i]);
        }
      }
    }
    return new Parts(rows, residuals, byUnit);
  }

  private void add(Batch batch, double[][] totals, double[][] total) {
    Parts parts = parts(batch);
    double[][] shared = parts.byUnit();
    batch.shareWithinClusters(shared, totals);
    double[][] inner = SmallMatrices.zeros(outcomes * regressors, batch.width());
    for (int s = 0; s < batch.slots().length; s++) {
      SparseRow x = batch.regressors(batch.slots()[s]);
      for (int j = 0; j < outcomes; j++) {
        double[] residual = parts.residuals()[s][j];
        for (int i = 0; i < inner.length; i++) {
          Products.setProduct(inner[i], shared[i], residual);
        }
        for (int i = 0; i < x.columns().length; i++) {
          Products.addProduct(
              inner[j * regressors + x.columns()[i]], shared[inner.length], x.vectors()[i]);
        }
        parts.rows()[s].addCross(SparseRow.of(inner), 1, total, j * instruments);
      }
    }
  }
}
