package io.panelkit.engine.gmm;

import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * Some columns of a matrix in one row of a batch: their numbers, and their vectors across units.
 */
record SparseRow(int[] columns, double[][] vectors) {
  /** The vectors that are not zero. */
  static SparseRow of(int count, IntUnaryOperator column, IntFunction<double[]> vector) {
    int[] columns = new int[count];
    double[][] vectors = new double[count][];
    int size = 0;
    for (int i = 0; i < count; i++) {
      columns[size] = column.applyAsInt(i);
      vectors[size] = vector.apply(i);
      size += BatchRows.isZero(vectors[size]) ? 0 : 1;
    }
    return size == count
        ? new SparseRow(columns, vectors)
        : new SparseRow(Arrays.copyOf(columns, size), Arrays.copyOf(vectors, size));
  }

  static SparseRow of(double[]... vectors) {
    return of(vectors.length, i -> i, i -> vectors[i]);
  }

  /** Zero for the units that lack the row. */
  SparseRow masked(double[] present) {
    for (double has : present) {
      if (has == 0) {
        return new SparseRow(
            columns,
            Stream.of(vectors)
                .map(vector -> Products.product(vector, present))
                .toArray(double[][]::new));
      }
    }
    return this;
  }

  /** Adds {@code factor} × this′other, summed over the units, to {@code total} from a row on. */
  void addCross(SparseRow other, double factor, double[][] total, int firstRow) {
    if (vectors.length == 0) {
      return;
    }
    double[][] cross = Products.cross(vectors, other.vectors, 0, vectors[0].length);
    for (int i = 0; i < columns.length; i++) {
      double[] row = total[firstRow + columns[i]];
      for (int j = 0; j < other.columns.length; j++) {
        row[other.columns[j]] += factor * cross[i][j];
      }
    }
  }

  /** Adds to {@code total} a matrix that, plus its transpose, is {@code factor} × this′this. */
  void addHalfGram(double factor, double[][] total) {
    double[][] gram = new double[vectors.length][vectors.length];
    Products.addGram(vectors, 0, vectors.length == 0 ? 0 : vectors[0].length, gram);
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j <= i; j++) {
        total[columns[i]][columns[j]] += (i == j ? factor / 2 : factor) * gram[i][j];
      }
    }
  }

  /** For each unit, this row times the entries of {@code weights} from {@code offset} on. */
  double[] times(double[] weights, int offset, int width) {
    double[] sum = new double[width];
    for (int i = 0; i < columns.length; i++) {
      Products.addScaled(sum, weights[offset + columns[i]], vectors[i]);
    }
    return sum;
  }
}
