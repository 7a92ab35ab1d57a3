package io.panelkit.numeric;

import java.util.function.UnaryOperator;

/**
 * Algebra on small matrices, held as arrays of rows. A matrix that is not positive definite gives
 * NaN, which a search reads as a step too far.
 */
public final class SmallMatrices {
  private SmallMatrices() {}

  /** As {@code new double[rows][columns]}, for which Java leaves its compiled code. */
  public static double[][] zeros(int rows, int columns) {
    double[][] zeros = new double[rows][];
    for (int i = 0; i < rows; i++) {
      zeros[i] = new double[columns];
    }
    return zeros;
  }

  public static double[][] identity(int size) {
    return diagonal(size, 1);
  }

  public static double[][] diagonal(int size, double value) {
    double[][] diagonal = zeros(size, size);
    for (int a = 0; a < size; a++) {
      diagonal[a][a] = value;
    }
    return diagonal;
  }

  /** The matrix of a function of each row. */
  public static double[][] byRow(double[][] a, UnaryOperator<double[]> function) {
    double[][] image = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      image[i] = function.apply(a[i]);
    }
    return image;
  }

  public static double[][] copy(double[][] a) {
    return byRow(a, double[]::clone);
  }

  public static double[][] transpose(double[][] a) {
    double[][] turned = zeros(a[0].length, a.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < turned.length; j++) {
        turned[j][i] = a[i][j];
      }
    }
    return turned;
  }

  /** A·B. */
  public static double[][] times(double[][] a, double[][] b) {
    double[][] product = zeros(a.length, b[0].length);
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        Products.addScaled(product[i], a[i][k], b[k]);
      }
    }
    return product;
  }

  /** A·x. */
  public static double[] times(double[][] a, double[] x) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = Products.dot(a[i], x);
    }
    return product;
  }

  /** A·A′. */
  public static double[][] square(double[][] a) {
    return times(a, transpose(a));
  }

  /** A·M·A′ for a symmetric M, exactly symmetric. */
  public static double[][] sandwich(double[][] a, double[][] middle) {
    double[][] product =
        Products.cross(Products.cross(a, middle, 0, middle.length), a, 0, middle.length);
    Products.mirror(product);
    return product;
  }

  /** A + factor·B. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    double[][] sum = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i].clone();
      Products.addScaled(sum[i], factor, b[i]);
    }
    return sum;
  }

  public static double[][] scaled(double factor, double[][] a) {
    return plus(zeros(a.length, a[0].length), factor, a);
  }

  /** The lower triangular L with L·L′ = A. It reads the lower triangle of A. */
  public static double[][] cholesky(double[][] a) {
    double[][] lower = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        double left = a[i][j] - Products.dot(lower[i], lower[j], 0, j);
        lower[i][j] = j < i ? left / lower[j][j] : left > 0 ? Math.sqrt(left) : Double.NaN;
      }
    }
    return lower;
  }

  /** log|L·L′| over the first {@code size} rows. */
  public static double logDeterminant(double[][] lower, int size) {
    double sum = 0;
    for (int a = 0; a < size; a++) {
      sum += 2 * StrictMath.log(lower[a][a]);
    }
    return sum;
  }

  /** L⁻¹·B, from as many rows of L as B has. */
  public static double[][] forward(double[][] lower, double[][] b) {
    double[][] solved = new double[b.length][];
    for (int i = 0; i < b.length; i++) {
      solved[i] = b[i].clone();
      for (int k = 0; k < i; k++) {
        Products.addScaled(solved[i], -lower[i][k], solved[k]);
      }
      for (int j = 0; j < solved[i].length; j++) {
        solved[i][j] /= lower[i][i];
      }
    }
    return solved;
  }

  /** The inverse of a positive definite matrix. */
  public static double[][] inverse(double[][] a) {
    return square(transpose(forward(cholesky(a), identity(a.length))));
  }

  public static boolean isPositiveDefinite(double[][] a) {
    return Double.isFinite(logDeterminant(cholesky(a), a.length));
  }
}
