package io.panelkit.numeric;

/**
 * The R of a QR factorisation, built from blocks of rows by Householder reflections. Its columns
 * have the same lengths and angles as the data's, so least squares on them is least squares on the
 * data, and the condition number is never squared. Triangles merge, which makes this a sum over
 * units.
 */
public final class Triangle {
  /** A square this small is what repeated cancellation leaves, and its inverse would overflow. */
  private static final double NEGLIGIBLE = 1e-280;

  private final double[][] columns;

  public Triangle(int size) {
    columns = new double[size][size];
  }

  /** Takes in the first {@code rows} entries of each column, and overwrites them. */
  public void add(double[][] block, int rows) {
    for (int j = 0; j < columns.length; j++) {
      double[] v = block[j];
      double squares = Products.dot(v, v, 0, rows);
      if (squares < NEGLIGIBLE) {
        continue;
      }
      double length = Math.sqrt(columns[j][j] * columns[j][j] + squares);
      double head = columns[j][j] + length;
      for (int k = j + 1; k < columns.length; k++) {
        double step = (head * columns[k][j] + Products.dot(v, block[k], 0, rows)) / (length * head);
        columns[k][j] = step * head - columns[k][j];
        subtract(block[k], step, v, rows);
      }
      columns[j][j] = length;
    }
  }

  /** Takes in the rows behind another triangle, which is overwritten. */
  public void merge(Triangle other) {
    add(other.columns, columns.length);
  }

  public double[][] columns() {
    return columns;
  }

  /** {@code target -= factor * x} over the first {@code rows} entries. */
  public static void subtract(double[] target, double factor, double[] x, int rows) {
    for (int r = 0; r < rows; r++) {
      target[r] -= factor * x[r];
    }
  }
}
