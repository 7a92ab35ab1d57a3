package io.panelkit.numeric;

/** Sums of products of vectors: the inner loop of every cross-product matrix. */
public final class Products {
  private Products() {}

  /** The dot product over the entries {@code from} up to {@code to}. */
  public static double dot(double[] a, double[] b, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (int last = to - 3; i < last; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  public static double sum(double[] x, int from, int to) {
    double total = 0;
    for (int i = from; i < to; i++) {
      total += x[i];
    }
    return total;
  }

  public static double sum(double[] x) {
    return sum(x, 0, x.length);
  }

  /** {@code target += factor * x}. */
  public static void addScaled(double[] target, double factor, double[] x) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * x[i];
    }
  }

  /** {@code target += a * b}, entry by entry. */
  public static void addProduct(double[] target, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      target[i] += a[i] * b[i];
    }
  }

  /** {@code a * b}, entry by entry. */
  public static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    setProduct(product, a, b);
    return product;
  }

  /** {@code target = a * b}, entry by entry. */
  public static void setProduct(double[] target, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      target[i] = a[i] * b[i];
    }
  }

  /** The dot product of each of {@code a} with each of {@code b}, over a range of entries. */
  public static double[][] cross(double[][] a, double[][] b, int from, int to) {
    double[][] out = SmallMatrices.zeros(a.length, b.length);
    for (int i = 0; i < a.length; i += 2) {
      for (int j = 0; j < b.length; j += 4) {
        tile(a, i, b, j, from, to, out);
      }
    }
    return out;
  }

  /** The same over whole vectors. */
  public static double[][] cross(double[][] a, double[][] b) {
    return cross(a, b, 0, a.length == 0 ? 0 : a[0].length);
  }

  /** Adds the dot products of {@code a} with itself to the lower triangle of {@code out}. */
  public static void addGram(double[][] a, int from, int to, double[][] out) {
    if (a.length >= WideGram.FEWEST_COLUMNS) {
      WideGram.add(a, from, to, out);
      return;
    }
    for (int i = 0; i < a.length; i += 2) {
      Interrupts.check();
      for (int j = 0; j <= i + 1 && j < a.length; j += 4) {
        tile(a, i, a, j, from, to, out);
      }
    }
  }

  /** Copies the lower triangle over the upper. */
  public static void mirror(double[][] square) {
    for (int i = 0; i < square.length; i++) {
      for (int j = 0; j < i; j++) {
        square[j][i] = square[i][j];
      }
    }
  }

  /** Adds {@code part} to {@code total}, entry by entry. */
  public static void addTo(double[][] total, double[][] part) {
    for (int i = 0; i < total.length; i++) {
      Parallel.addTo(total[i], part[i]);
    }
  }

  // Eight running sums fill the registers; the JIT may not reorder a single sum to vectorise it.
  private static void tile(
      double[][] a, int i, double[][] b, int j, int from, int to, double[][] out) {
    if (i + 1 >= a.length || j + 3 >= b.length) {
      for (int p = i; p < Math.min(i + 2, a.length); p++) {
        for (int q = j; q < Math.min(j + 4, b.length); q++) {
          out[p][q] += dot(a[p], b[q], from, to);
        }
      }
      return;
    }
    double[] a0 = a[i];
    double[] a1 = a[i + 1];
    double[] b0 = b[j];
    double[] b1 = b[j + 1];
    double[] b2 = b[j + 2];
    double[] b3 = b[j + 3];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    for (int r = from; r < to; r++) {
      double x = a0[r];
      double y = a1[r];
      s00 += x * b0[r];
      s10 += y * b0[r];
      s01 += x * b1[r];
      s11 += y * b1[r];
      s02 += x * b2[r];
      s12 += y * b2[r];
      s03 += x * b3[r];
      s13 += y * b3[r];
    }
    out[i][j] += s00;
    out[i][j + 1] += s01;
    out[i][j + 2] += s02;
    out[i][j + 3] += s03;
    out[i + 1][j] += s10;
    out[i + 1][j + 1] += s11;
    out[i + 1][j + 2] += s12;
    out[i + 1][j + 3] += s13;
  }
}
