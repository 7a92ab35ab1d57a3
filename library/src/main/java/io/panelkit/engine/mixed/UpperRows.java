package io.panelkit.engine.mixed;

import java.util.stream.Stream;

/**
 * The upper triangle of a symmetric matrix whose first rows are sparse and whose last are dense.
 * Each row has a pattern: the columns that it holds, in ascending order.
 */
final class UpperRows {
  /** How many rows are updated together, while the rows that update them are in the cache. */
  private static final int TARGETS = 8;

  final double[][] rows;
  final int[][] patterns;
  final int firstDense;

  UpperRows(int[][] patterns, int firstDense) {
    this.patterns = patterns;
    this.firstDense = firstDense;
    rows = Stream.of(patterns).map(pattern -> new double[pattern.length]).toArray(double[][]::new);
  }

  void copyFrom(UpperRows other) {
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(other.rows[row], 0, rows[row], 0, rows[row].length);
    }
  }

  /** Where a row holds a column, which is not before the place {@code from}. */
  int place(int row, int column, int from) {
    if (row >= firstDense) {
      return column - firstDense;
    }
    int place = from;
    while (patterns[row][place] != column) {
      place++;
    }
    return place;
  }

  /** Adds sign·vv′ to the rows at the places {@code from} up to {@code to} of a sparse v. */
  void addSquare(int[] columns, double[] v, int from, int to, double sign) {
    for (int a = from; a < to; a++) {
      double[] row = rows[columns[a]];
      double factor = sign * v[a];
      if (columns[a] >= firstDense) {
        for (int b = a; b < columns.length; b++) {
          row[columns[b] - firstDense] += factor * v[b];
        }
        continue;
      }
      for (int b = a, place = 0; b < columns.length; b++) {
        place = place(columns[a], columns[b], place);
        row[place] += factor * v[b];
      }
    }
  }

  /** This matrix times a sparse v, on the places {@code from} up to {@code to}. */
  double[] times(int[] columns, double[] v, int from, int to) {
    double[] product = new double[v.length];
    for (int a = from; a < to; a++) {
      double[] row = rows[columns[a]];
      int place = place(columns[a], columns[a], 0);
      double sum = row[place] * v[a];
      for (int b = a + 1; b < to; b++) {
        place = place(columns[a], columns[b], place);
        sum += row[place] * v[b];
        product[b] += row[place] * v[a];
      }
      product[a] += sum;
    }
    return product;
  }

  /** Subtracts from some dense rows their share of the squares of the dense rows in a range. */
  void subtractSquares(int firstTarget, int endTarget, int from, int to) {
    for (int top = firstTarget; top < endTarget; top += TARGETS) {
      int bottom = Math.min(endTarget, top + TARGETS);
      int i = from;
      for (; i + 3 < to; i += 4) {
        for (int target = top; target < bottom; target++) {
          subtract(
              rows[target], target - firstDense, rows[i], rows[i + 1], rows[i + 2], rows[i + 3]);
        }
      }
      for (; i < to; i++) {
        for (int target = top; target < bottom; target++) {
          subtract(rows[target], target - firstDense, rows[i]);
        }
      }
    }
  }

  private static void subtract(double[] row, int start, double[] source) {
    double factor = source[start];
    for (int j = start; j < row.length; j++) {
      row[j] -= factor * source[j];
    }
  }

  private static void subtract(
      double[] row, int start, double[] a, double[] b, double[] c, double[] d) {
    double fa = a[start];
    double fb = b[start];
    double fc = c[start];
    double fd = d[start];
    for (int j = start; j < row.length; j++) {
      row[j] -= (fa * a[j] + fb * b[j]) + (fc * c[j] + fd * d[j]);
    }
  }
}
