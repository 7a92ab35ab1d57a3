package io.panelkit.numeric;

/**
 * The R of a QR factorisation, built from blocks of rows by Householder reflections. Its columns
 * have the same lengths and angles as the data's, so least squares on them is least squares on the
 * data, and the condition number is never squared. Triangles merge, which makes this a sum over
 * units.
 */
public final class StreamingQr {
  /** A square this small is what repeated cancellation leaves, and its inverse would overflow. */
  private static final double NEGLIGIBLE = 1e-280;

  private final double[][] columns;
  private final double[] dots;

  public StreamingQr(int size) {
    columns = new double[size][size];
    dots = new double[size];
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
      dots(v, block, j + 1, rows);
      for (int k = j + 1; k < columns.length; k++) {
        double step = (head * columns[k][j] + dots[k]) / (length * head);
        columns[k][j] = step * head - columns[k][j];
        subtract(block[k], step, v, rows);
      }
      columns[j][j] = length;
    }
  }

  /** Takes in the rows behind another triangle, which is overwritten. */
  public void merge(StreamingQr other) {
    add(other.columns, columns.length);
  }

  public double[][] columns() {
    return columns;
  }

  /**
   * The products of v with the columns from {@code first} on, four at a time to share its loads.
   */
  private void dots(double[] v, double[][] block, int first, int rows) {
    int last = columns.length - 1;
    int k = first;
    for (; k + 2 <= last; k += 4) {
      double[] a = block[k];
      double[] b = block[k + 1];
      double[] c = block[k + 2];
      double[] d = block[Math.min(k + 3, last)];
      double sumA = 0;
      double sumB = 0;
      double sumC = 0;
      double sumD = 0;
      for (int r = 0; r < rows; r++) {
        sumA += v[r] * a[r];
        sumB += v[r] * b[r];
        sumC += v[r] * c[r];
        sumD += v[r] * d[r];
      }
      dots[k] = sumA;
      dots[k + 1] = sumB;
      dots[k + 2] = sumC;
      dots[Math.min(k + 3, last)] = sumD;
    }
    for (; k <= last; k++) {
      dots[k] = Products.dot(v, block[k], 0, rows);
    }
  }

  /** {@code target -= factor * x} over the first {@code rows} entries. */
  public static void subtract(double[] target, double factor, double[] x, int rows) {
    for (int r = 0; r < rows; r++) {
      target[r] -= factor * x[r];
    }
  }
}
