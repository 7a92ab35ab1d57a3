package io.panelkit.numeric;

/**
 * The cross-products of many columns, as a sum of the rows' outer products. Unlike a dot product,
 * that has no running sum, so the JIT can use the processor's vector instructions.
 */
final class WideGram {
  /** With fewer columns, the loops are too short to gain. */
  static final int FEWEST_COLUMNS = 48;

  /** The rows that are taken at once: a multiple of four that stays in the cache. */
  private static final int PANEL = 32;

  private WideGram() {}

  /** Adds to the lower triangle of {@code out}. */
  static void add(double[][] columns, int from, int to, double[][] out) {
    double[][] rows = SmallMatrices.zeros(PANEL, columns.length);
    for (int first = from; first < to; first += PANEL) {
      Interrupts.check();
      int count = Math.min(PANEL, to - first);
      turn(columns, first, count, rows);
      for (int i = 0; i < columns.length; i++) {
        for (int r = 0; r < count; r += 4) {
          addFour(rows[r], rows[r + 1], rows[r + 2], rows[r + 3], i, out[i]);
        }
      }
    }
  }

  /** Copies some rows out of the columns, and pads them with zeros. */
  private static void turn(double[][] columns, int first, int count, double[][] rows) {
    for (int r = 0; r < rows.length; r++) {
      double[] row = rows[r];
      for (int j = 0; j < row.length; j++) {
        row[j] = r < count ? columns[j][first + r] : 0;
      }
    }
  }

  private static void addFour(double[] a, double[] b, double[] c, double[] d, int i, double[] out) {
    double ai = a[i];
    double bi = b[i];
    double ci = c[i];
    double di = d[i];
    for (int j = 0; j <= i; j++) {
      out[j] += ai * a[j] + bi * b[j] + ci * c[j] + di * d[j];
    }
  }
}
