package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.frame.Partition;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.numeric.StreamingQr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the {@link ClusterResponse} to a regression's residuals e, and to a/a′a, which is what a
 * restriction adds to them for each unit by which the estimate misses it. Every vector here is
 * multiplied by the roots of the rows' weights.
 */
public final class ClusterResponses {
  /** The most entries that a matrix with a column for each cluster may have. */
  private static final long MOST_ENTRIES = 20_000_000;

  private static final int MOST_SWEEPS = 1_000;

  private final Regression regression;
  private final UnitRows layout;
  private final Partition clusters;
  private final int[] codes;
  private final Pushed residuals;
  private final Pushed direction;
  private final List<double[]> left = new ArrayList<>();

  /** A vector u, and the rows of its response. */
  private record Pushed(double[] values, List<double[]> right) {}

  /** {@code combination} has a weight for each regressor that the solution kept. */
  public ClusterResponses(
      LinearProblem problem, Solution solution, Partition clusters, double[] combination) {
    this.regression = solution.regression;
    this.layout = regression.equation.layout();
    this.clusters = clusters;
    this.codes = clusters.codes();
    this.residuals = new Pushed(new double[layout.rows()], new ArrayList<>());
    this.direction = new Pushed(new double[layout.rows()], new ArrayList<>());
    addRegressors(regression.basis.solve(regression.basis.whiten(combination)));
    solution
        .fixedEffects()
        .ifPresent(swept -> addEffects(swept, Partition.units(problem.sample())));
  }

  public ClusterResponse toResiduals() {
    return response(residuals, 1);
  }

  public ClusterResponse toRestriction() {
    return response(direction, 1 / Products.dot(direction.values(), direction.values()));
  }

  private ClusterResponse response(Pushed u, double scale) {
    double[] own = new double[clusters.count()];
    Products.addScaled(own, scale, products(direction.values(), u));
    return ClusterResponse.of(
        own,
        left.toArray(double[][]::new),
        SmallMatrices.scaled(scale, u.right().toArray(double[][]::new)));
  }

  /** Finds e and a, and their coordinates in each cluster along the regressors. */
  private void addRegressors(double[] toDirection) {
    int size = regression.rank();
    requireRoom(size);
    double[] e = residuals.values();
    double[] a = direction.values();
    double[][] alongE = new double[size][clusters.count()];
    double[][] alongA = new double[size][clusters.count()];
    List<Series> columns = new ArrayList<>(regression.regressors);
    columns.add(regression.equation.outcome());
    layout.scan(
        columns,
        0,
        layout.rows(),
        (block, first, rows, units) -> {
          double[] combined = new double[rows];
          for (int j = 0; j < size; j++) {
            StreamingQr.subtract(block[size], regression.coefficients[j], block[j], rows);
            StreamingQr.subtract(combined, -toDirection[j], block[j], rows);
          }
          System.arraycopy(block[size], 0, e, first, rows);
          System.arraycopy(combined, 0, a, first, rows);
          for (int start = 0, end; start < rows; start = end) {
            int cluster = codes[first + start];
            end = endOfRun(first + start, first + rows) - first;
            for (int j = 0; j < size; j++) {
              alongE[j][cluster] += Products.dot(block[j], block[size], start, end);
              alongA[j][cluster] += Products.dot(block[j], combined, start, end);
            }
          }
        });
    regression.instrumentBasis.whiten(alongE, clusters.count());
    regression.instrumentBasis.whiten(alongA, clusters.count());
    add(alongA, alongE, alongA);
  }

  /** Effects that lie inside clusters add nothing, since a sums to zero within each of them. */
  private void addEffects(FixedEffects swept, Partition units) {
    boolean unitsInside = swept.groups.units() == 1 || units.isNestedIn(clusters);
    if (unitsInside
        && layout.factors.stream().allMatch(f -> Partition.of("", f).isNestedIn(clusters))) {
      return;
    }
    FactorDummies levels = swept.absorption.levels;
    if (unitsInside && levels.count() <= Absorption.MOST_LEVELS_FACTORISED) {
      requireRoom(levels.count());
      Cholesky complement = swept.absorption.factorised(levels.schurComplement());
      double[][] alongA = alongLevels(direction, levels, complement);
      add(alongA, alongLevels(residuals, levels, complement), alongA);
    } else {
      addBySweeping(swept);
    }
  }

  /** The coordinates of each cluster's part of u along the factors, net of the constant. */
  private double[][] alongLevels(Pushed u, FactorDummies levels, Cholesky complement) {
    double[][] totals = new double[clusters.count()][levels.count()];
    double[] values = u.values();
    for (int f = 0; f < layout.factors.size(); f++) {
      int[] level = layout.factors.get(f).codes();
      int first = levels.first(f);
      for (int row = 0; row < values.length; row++) {
        totals[codes[row]][first + level[row]] += root(row) * values[row];
      }
    }
    double mass = Products.sum(levels.masses());
    for (double[] total : totals) {
      Products.addScaled(total, -Products.sum(total) / mass, levels.masses());
    }
    return SmallMatrices.transpose(SmallMatrices.byRow(totals, complement::whiten));
  }

  /** For any effects at all: they are swept out of each cluster's part of a in turn. */
  private void addBySweeping(FixedEffects swept) {
    if (clusters.count() > MOST_SWEEPS) {
      throw tooMany();
    }
    double[][] alongE = new double[clusters.count()][];
    double[][] alongA = new double[clusters.count()][];
    Parallel.each(
        clusters.count(),
        cluster -> {
          double[] part = new double[layout.rows()];
          Arrays.setAll(
              part, row -> codes[row] == cluster ? direction.values()[row] / root(row) : 0);
          Series series = regression.equation.outcome().withRows(part);
          double[] rest = layout.values(swept.absorption.sweep(series).series());
          swept.groups.means.forget(series);
          Arrays.setAll(part, row -> root(row) * (part[row] - rest[row]));
          alongE[cluster] = products(part, residuals);
          alongA[cluster] = products(part, direction);
        });
    add(SmallMatrices.identity(clusters.count()), alongE, alongA);
  }

  private void add(double[][] leftRows, double[][] alongE, double[][] alongA) {
    left.addAll(List.of(leftRows));
    residuals.right().addAll(List.of(alongE));
    direction.right().addAll(List.of(alongA));
  }

  /** The product of a vector with u, in each cluster. */
  private double[] products(double[] vector, Pushed u) {
    double[] sums = new double[clusters.count()];
    for (int start = 0, end; start < vector.length; start = end) {
      end = endOfRun(start, vector.length);
      sums[codes[start]] += Products.dot(vector, u.values(), start, end);
    }
    return sums;
  }

  /** The first row from {@code start} on that is in another cluster, or else the limit. */
  private int endOfRun(int start, int limit) {
    int end = start + 1;
    while (end < limit && codes[end] == codes[start]) {
      end++;
    }
    return end;
  }

  private double root(int row) {
    return layout.weights.length == 0 ? 1 : Math.sqrt(layout.weights[row]);
  }

  private void requireRoom(int rows) {
    if ((long) rows * clusters.count() > MOST_ENTRIES) {
      throw tooMany();
    }
  }

  private PanelException tooMany() {
    return PanelException.of(
        "The wild bootstrap of this model would be too large with %,d clusters. With so many, the"
            + " usual clustered test is accurate: use test(…).",
        clusters.count());
  }
}
