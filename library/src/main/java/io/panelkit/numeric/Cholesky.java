package io.panelkit.numeric;

import java.util.Arrays;

/**
 * A rank-revealing factorisation A = R′R of a positive semidefinite matrix, which EJML lacks. Rank
 * is judged after scaling to a unit diagonal, so it does not depend on units of measurement.
 * Columns that depend on the kept ones are left out, which makes {@link #solve} a generalised
 * inverse.
 */
public final class Cholesky {
  /** A column goes when the share of its square left unexplained by the kept ones is below this. */
  private static final double TOLERANCE = 1e-12;

  private final int size;
  private final int[] kept;
  private final double[][] rows;

  /**
   * While the rows are built, the columns that are not yet taken stand first, in the order of
   * {@code columns}. Elimination passes over the others, which saves two thirds of the work.
   */
  private Cholesky(double[][] a, boolean pivoting, double[] noise) {
    size = a.length;
    double[] left = new double[size];
    Arrays.setAll(left, j -> a[j][j] > noise[j] ? 1 : 0);
    int[] columns = Places.all(size);
    double[][] factor = new double[size][];
    int rank = 0;
    for (int p; (p = next(left, pivoting)) >= 0; rank++) {
      Interrupts.check();
      int open = size - 1 - rank;
      moveTo(open, p, columns, factor, rank);
      double[] row = untaken(a[p], columns, open);
      eliminate(row, open, factor, rank);
      double root = Math.sqrt(left[p] * a[p][p]);
      explain(row, root, columns, open, a, noise, left);
      row[open] = root;
      left[p] = 0;
      factor[rank] = row;
    }
    kept = new int[rank];
    Arrays.setAll(kept, i -> columns[size - 1 - i]);
    for (int i = 0; i < rank; i++) {
      factor[i] = Places.spread(factor[i], columns, size);
    }
    rows = Arrays.copyOf(factor, rank);
  }

  /** Takes the least explained column at each step: the surest way to find the rank. */
  public static Cholesky pivoted(double[][] symmetric) {
    return pivoted(symmetric, new double[symmetric.length]);
  }

  /**
   * The same for a matrix formed by subtraction: a pivot below its {@code noise} counts as zero.
   */
  public static Cholesky pivoted(double[][] symmetric, double[] noise) {
    return new Cholesky(symmetric, true, noise);
  }

  /** Takes the columns in order, so that of collinear ones the last goes, as in Stata. */
  public static Cholesky inOrder(double[][] symmetric) {
    return new Cholesky(symmetric, false, new double[symmetric.length]);
  }

  public int rank() {
    return kept.length;
  }

  /** The columns kept, in ascending order. */
  public int[] kept() {
    int[] ascending = kept.clone();
    Arrays.sort(ascending);
    return ascending;
  }

  /** The rows of R, with a column for each of A's. */
  public double[][] root() {
    return SmallMatrices.copy(rows);
  }

  /** R⁻ᵀb, with {@link #rank()} entries. Its squared length is b′A⁻b. */
  public double[] whiten(double[] b) {
    double[] rest = b.clone();
    double[] white = new double[kept.length];
    for (int i = 0; i < kept.length; i++) {
      white[i] = rest[kept[i]] / rows[i][kept[i]];
      Products.addScaled(rest, -white[i], rows[i]);
    }
    return white;
  }

  /** R⁻¹w, with zeros for the columns left out. */
  public double[] unwhiten(double[] white) {
    double[] x = new double[size];
    for (int i = kept.length - 1; i >= 0; i--) {
      x[kept[i]] = (white[i] - Products.dot(rows[i], x)) / rows[i][kept[i]];
    }
    return x;
  }

  /** A⁻b. */
  public double[] solve(double[] b) {
    return unwhiten(whiten(b));
  }

  /** b′A⁻b. */
  public double quadraticForm(double[] b) {
    double[] white = whiten(b);
    return Products.dot(white, white);
  }

  /** A row of A, with its first {@code open} entries in the order of {@code columns}. */
  private static double[] untaken(double[] line, int[] columns, int open) {
    double[] row = new double[line.length];
    for (int i = 0; i < open; i++) {
      row[i] = line[columns[i]];
    }
    return row;
  }

  /** Scales a new row, and takes what it explains from the share that each column has left. */
  private static void explain(
      double[] row,
      double root,
      int[] columns,
      int open,
      double[][] a,
      double[] noise,
      double[] left) {
    for (int i = 0; i < open; i++) {
      int j = columns[i];
      row[i] /= root;
      left[j] -= left[j] > 0 ? row[i] * row[i] / a[j][j] : 0;
      left[j] = left[j] * a[j][j] > noise[j] ? left[j] : 0;
    }
  }

  private static int next(double[] left, boolean pivoting) {
    int best = -1;
    for (int j = 0; j < left.length; j++) {
      if (left[j] > TOLERANCE && (best < 0 || left[j] > left[best])) {
        best = j;
        if (!pivoting) {
          break;
        }
      }
    }
    return best;
  }

  /** Swaps a column into a place, in the order of the columns and in the rows so far. */
  private static void moveTo(int place, int column, int[] columns, double[][] factor, int rank) {
    int from = 0;
    while (columns[from] != column) {
      from++;
    }
    columns[from] = columns[place];
    columns[place] = column;
    for (int i = 0; i < rank; i++) {
      double entry = factor[i][from];
      factor[i][from] = factor[i][place];
      factor[i][place] = entry;
    }
  }

  /** Takes the earlier rows out of the entries before p, which is the pivot's place. */
  private static void eliminate(double[] row, int p, double[][] factor, int rank) {
    int i = 0;
    for (; i + 3 < rank; i += 4) {
      double[] r0 = factor[i];
      double[] r1 = factor[i + 1];
      double[] r2 = factor[i + 2];
      double[] r3 = factor[i + 3];
      double c0 = r0[p];
      double c1 = r1[p];
      double c2 = r2[p];
      double c3 = r3[p];
      for (int j = 0; j < p; j++) {
        row[j] -= c0 * r0[j] + c1 * r1[j] + c2 * r2[j] + c3 * r3[j];
      }
    }
    for (; i < rank; i++) {
      StreamingQr.subtract(row, factor[i][p], factor[i], p);
    }
  }
}
