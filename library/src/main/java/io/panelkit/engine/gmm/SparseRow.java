package io.panelkit.engine.gmm;

import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;

/**
 * Some columns of a matrix in one row of a batch: their numbers, and their vectors across units.
 */
record SparseRow(int[] columns, double[][] vectors) {
  /** The vectors that are not zero. It overwrites both arrays. */
  static SparseRow withoutZeros(int[] columns, double[][] vectors) {
    int size = 0;
    for (int i = 0; i < columns.length; i++) {
      columns[size] = columns[i];
      vectors[size] = vectors[i];
      size += BatchRows.isZero(vectors[i]) ? 0 : 1;
    }
    return size == columns.length
        ? new SparseRow(columns, vectors)
        : new SparseRow(Arrays.copyOf(columns, size), Arrays.copyOf(vectors, size));
  }

  /** One period of {@code count} columns that are held by period. */
  static SparseRow across(double[][][] columns, int first, int count, int period) {
    double[][] vectors = new double[count][];
    for (int i = 0; i < count; i++) {
      vectors[i] = columns[first + i][period];
    }
    return of(vectors);
  }

  static SparseRow of(double[]... vectors) {
    int[] columns = new int[vectors.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = i;
    }
    return withoutZeros(columns, vectors);
  }

  /** Zero for the units that lack the row. */
  SparseRow masked(double[] present) {
    for (double has : present) {
      if (has == 0) {
        return new SparseRow(
            columns, SmallMatrices.byRow(vectors, vector -> Products.product(vector, present)));
      }
    }
    return this;
  }

  /** Adds {@code factor} × this′other, summed over the units, to {@code total} from a row on. */
  void addCross(SparseRow other, double factor, double[][] total, int firstRow) {

    double[][] cross = Products.cross(vectors, other.vectors);
    for (int i = 0; i < columns.length; i++) {
      double[] row = total[firstRow + columns[i]];
      for (int j = 0; j < other.columns.length; j++) {
        row[other.columns[j]] += factor * cross[i][j];
      }
    }
  }

  /** Adds to {@code total} a matrix that, plus its transpose, is {@code factor} × this′this. */
  void addHalfGram(double factor, double[][] total) {
    double[][] gram = SmallMatrices.zeros(vectors.length, vectors.length);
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
