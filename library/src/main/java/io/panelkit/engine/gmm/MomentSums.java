package io.panelkit.engine.gmm;

import io.panelkit.base.PanelException;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.Scratch;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sums over units that GMM needs. Coefficients run over the kept regressors, and moments over
 * all the columns of Z; both are stacked by outcome.
 */
final class MomentSums {
  /** Residuals whose squares are below this share of the regressors' part are rounding noise. */
  private static final double EXACT = 1e-22;

  /** The scores' covariance holds the squares of cross-products, which must not overflow. */
  private static final double LARGEST_PRODUCT = 1e140;

  /** A moment whose variance is below this share of that which its instrument implies has none. */
  private static final double VANISHED = 1e-20;

  private final BatchedSystem stack;
  private final int instruments;
  private final int outcomes;
  private final double[][] zhz;
  private final double[][] zyx;
  private final double[] regressorSquares;
  private final int[] kept;
  private final GmmCollinearity collinearity;
  private final Transform varianceEquation;

  /** The covariance of the scores, Σgᵢgᵢ′, and the products of the first equation's residuals. */
  record Scores(double[][] covariance, double[][] residualProducts) {}

  /** One pass over the data. Of collinear regressors, the last is dropped. */
  MomentSums(BatchedSystem stack) {
    this.stack = stack;
    this.instruments = stack.layout().columns();
    this.outcomes = stack.outcomes();
    this.varianceEquation = stack.system().varianceEquation();
    int regressors = stack.regressors();
    List<Transform> informative = stack.system().informative();
    double[][][] sums =
        stack.sum(
            () ->
                new double[][][] {
                  SmallMatrices.zeros(instruments, instruments),
                  SmallMatrices.zeros(instruments, outcomes + regressors),
                  SmallMatrices.zeros(regressors, regressors)
                },
            (batch, total) -> addCrossProducts(batch, informative, total));
    zhz = sums[0];
    addTranspose(zhz);
    zyx = sums[1];
    regressorSquares = new double[regressors];
    Arrays.setAll(regressorSquares, k -> sums[2][k][k]);
    refuseOverflow();
    collinearity = new GmmCollinearity(stack, sums[2]);
    kept = collinearity.kept();
    for (int column : collinearity.idleInstruments()) {
      erase(zhz, column);
    }
  }

  BatchedSystem stack() {
    return stack;
  }

  /** The places of the kept regressors among the system's. */
  int[] kept() {
    return kept;
  }

  GmmCollinearity collinearity() {
    return collinearity;
  }

  /** The sum of a regressor's squares, by its place among the system's. */
  double squares(int regressor) {
    return regressorSquares[regressor];
  }

  /** ΣZᵢ′HZᵢ, for one outcome. */
  double[][] instrumentProducts() {
    return zhz;
  }

  /** The columns of Q = ΣZᵢ′Xᵢ. */
  double[][] jacobianColumns() {
    double[][] columns = SmallMatrices.zeros(outcomes * kept.length, outcomes * instruments);
    for (int j = 0; j < outcomes; j++) {
      for (int k = 0; k < kept.length; k++) {
        for (int c = 0; c < instruments; c++) {
          columns[j * kept.length + k][j * instruments + c] = zyx[c][outcomes + kept[k]];
        }
      }
    }
    return columns;
  }

  /** ΣZᵢ′yᵢ. */
  double[] target() {
    double[] target = new double[outcomes * instruments];
    Arrays.setAll(target, i -> zyx[i % instruments][i / instruments]);
    return target;
  }

  Scores scores(double[] b) {
    double[][] byOutcome = byOutcome(b);
    int size = outcomes * instruments;
    Scratch scratch = new Scratch(size);
    double[][] totals =
        stack.splitTotals(
            size,
            batch ->
                unitScores(batch, byOutcome, scratch, SmallMatrices.zeros(outcomes, outcomes)));
    double[][][] sums =
        stack.sum(
            () ->
                new double[][][] {
                  SmallMatrices.zeros(size, size), SmallMatrices.zeros(outcomes, outcomes)
                },
            (batch, total) -> {
              double[][] g = unitScores(batch, byOutcome, scratch, total[1]);
              batch.sumWithinClusters(g, totals);
              Products.addGram(g, 0, batch.width(), total[0]);
            });
    Products.mirror(sums[0]);
    Products.mirror(sums[1]);
    dropRounding(sums[0], sums[1]);
    return new Scores(sums[0], sums[1]);
  }

  /** Whether some outcome's residuals in the first equation are nothing but rounding noise. */
  boolean isExact(double[] b, Scores scores) {
    List<Variable> regressors = stack.system().regressors();
    double[][] slopes = byOutcome(b);
    for (int j = 0; j < outcomes; j++) {
      double explained = 0;
      for (int k : kept) {
        explained +=
            regressors.get(k).isConstant() ? 0 : slopes[j][k] * slopes[j][k] * regressorSquares[k];
      }
      if (scores.residualProducts()[j][j] <= EXACT * explained) {
        return true;
      }
    }
    return false;
  }

  /** Coefficients for each outcome on all the system's regressors, with zero for a dropped one. */
  double[][] byOutcome(double[] b) {
    double[][] all = SmallMatrices.zeros(outcomes, stack.regressors());
    for (int i = 0; i < b.length; i++) {
      all[i / kept.length][kept[i % kept.length]] = b[i];
    }
    return all;
  }

  private void refuseOverflow() {
    for (int c = 0; c < instruments; c++) {
      boolean tooLarge = !(zhz[c][c] < LARGEST_PRODUCT);
      for (double product : zyx[c]) {
        tooLarge |= !(Math.abs(product) < LARGEST_PRODUCT);
      }
      if (tooLarge) {
        throw PanelException.of(
            "The model's values are so large that their products pass %s, and GMM would overflow."
                + " Rescale the largest variable using with(name, expression), or set codes for"
                + " missing values to missing.",
            LARGEST_PRODUCT);
      }
    }
  }

  /** Adds half of Z′HZ, which is completed by adding its transpose; then Z′[y X] and X′X. */
  private void addCrossProducts(Batch batch, List<Transform> informative, double[][][] total) {
    EquationPeriods slots = stack.layout().slots();
    MomentSystem.Weight weight = stack.system().weight();
    SparseRow[] rows = new SparseRow[slots.count()];
    for (int slot : batch.slots()) {
      rows[slot] = batch.instruments(slot).masked(batch.present(slot));
    }
    RowProducts products = new RowProducts(rows, batch.slots(), batch.width());
    for (int slot : batch.slots()) {
      Interrupts.check();
      products.addHalfSquare(slot, slots.variance(slot, weight), total[0]);
      slots.links(slot, weight, (other, entry) -> products.addCross(slot, other, entry, total[0]));
      rows[slot].addCross(batch.variables(slot), 1, total[1], 0);
      if (informative.contains(slots.equation(slot))) {
        SparseRow x = batch.regressors(slot);
        x.addCross(x, 1, total[2], 0);
      }
    }
    for (MomentSystem.Correction correction : stack.system().corrections()) {
      total[1][instrumentOf(correction)][outcomes + regressorOf(correction)] -=
          IntStream.range(0, batch.width())
              .mapToDouble(lane -> correction.byUnit()[batch.unit(lane)])
              .sum();
    }
  }

  /**
   * A moment that is zero for every unit has a variance of rounding noise, which must not count.
   */
  private void dropRounding(double[][] covariance, double[][] residualProducts) {
    for (int i = 0; i < covariance.length; i++) {
      double variance =
          residualProducts[i / instruments][i / instruments] / stack.system().sample().rows();
      if (covariance[i][i] < VANISHED * variance * zhz[i % instruments][i % instruments]) {
        erase(covariance, i);
      }
    }
  }

  private static void addTranspose(double[][] square) {
    for (int i = 0; i < square.length; i++) {
      for (int j = 0; j <= i; j++) {
        square[i][j] += square[j][i];
        square[j][i] = square[i][j];
      }
    }
  }

  private static void erase(double[][] square, int place) {
    Arrays.fill(square[place], 0);
    Stream.of(square).forEach(row -> row[place] = 0);
  }

  /** Each unit's scores. The products of its residuals in the first equation are added up too. */
  private double[][] unitScores(
      Batch batch, double[][] b, Scratch scratch, double[][] residualProducts) {
    double[][] g = scratch.zeros(batch.width());
    double[][] residuals = new double[outcomes][];
    for (int slot : batch.slots()) {
      SparseRow z = batch.instruments(slot);
      for (int j = 0; j < outcomes; j++) {
        residuals[j] = batch.residual(slot, j, b[j]);
        for (int i = 0; i < z.columns().length; i++) {
          Products.addProduct(g[j * instruments + z.columns()[i]], z.vectors()[i], residuals[j]);
        }
      }
      if (stack.layout().slots().equation(slot) == varianceEquation) {
        Products.addGram(residuals, 0, batch.width(), residualProducts);
      }
    }
    for (MomentSystem.Correction correction : stack.system().corrections()) {
      double[] score = g[instrumentOf(correction)];
      double slope = b[0][regressorOf(correction)];
      Arrays.setAll(score, lane -> score[lane] + slope * correction.byUnit()[batch.unit(lane)]);
    }
    return g;
  }

  private int regressorOf(MomentSystem.Correction correction) {
    return stack.system().regressors().indexOf(correction.regressor());
  }

  private int instrumentOf(MomentSystem.Correction correction) {
    return stack.standardColumns(correction.regressor()::equals)[0];
  }
}
