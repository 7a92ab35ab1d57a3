package io.panelkit.engine.mixed;

import io.panelkit.numeric.Products;
import java.util.Arrays;

/**
 * L and U = L⁻¹C for a batch of groups, where LL′ = I + RΛΛ′R′. There is one array for each matrix
 * entry, with one place in it for each group, so the JIT vectorises over groups however few effects
 * each has. Several batches take turns in one of these, which then stays in cache.
 */
final class BatchFactor {
  final double[][][] l;

  /** U, with columns of zeros up to a multiple of four, at which cross-products run fastest. */
  final double[][][] u;

  private final int q;
  private final double[][] spike;
  private final double[] cosine;
  private final double[] sine;

  BatchFactor(int q, int columns, int size) {
    this.q = q;
    l = new double[q][q][size];
    u = new double[q][padded(columns)][size];
    spike = new double[q][size];
    cosine = new double[size];
    sine = new double[size];
  }

  static int padded(int columns) {
    return (columns + 3) / 4 * 4;
  }

  void factorise(double[][] root, double[][][] r, double[][][] c) {
    for (int a = 0; a < q; a++) {
      for (int b = 0; b <= a; b++) {
        Arrays.fill(l[a][b], a == b ? 1 : 0);
      }
    }
    for (int b = 0; b < q; b++) {
      for (int a = 0; a < q; a++) {
        Arrays.fill(spike[a], 0);
        for (int k = a; k < q; k++) {
          Products.addScaled(spike[a], root[k][b], r[a][k]);
        }
      }
      rotateIn();
    }
    for (int a = 0; a < q; a++) {
      solveRow(a, c[a]);
    }
  }

  /** Adds the groups' U′U to the lower triangle of {@code gram}, and returns their log|LL′|. */
  double addTo(double[][] gram) {
    double logDeterminant = 0;
    for (int a = 0; a < q; a++) {
      Products.addGram(u[a], 0, sine.length, gram);
      logDeterminant += 2 * sumOfLogs(l[a][a]);
    }
    return logDeterminant;
  }

  /** Adds the spike's outer product to LL′, by Givens rotations. */
  private void rotateIn() {
    for (int a = 0; a < q - 1; a++) {
      System.arraycopy(l[a][a], 0, cosine, 0, cosine.length);
      hypotenuse(l[a][a], spike[a]);
      angles(cosine, sine, spike[a], l[a][a]);
      for (int k = a + 1; k < q; k++) {
        rotate(l[k][a], spike[k], cosine, sine);
      }
    }
    hypotenuse(l[q - 1][q - 1], spike[q - 1]);
  }

  private void solveRow(int a, double[][] c) {
    double[] reciprocal = cosine;
    reciprocals(reciprocal, l[a][a]);
    for (int j = 0; j < c.length; j++) {
      double[] rest = c[j];
      for (int k = 0; k < a; k++) {
        lessProduct(u[a][j], rest, l[a][k], u[k][j]);
        rest = u[a][j];
      }
      product(u[a][j], rest, reciprocal);
    }
  }

  private static void hypotenuse(double[] x, double[] y) {
    for (int g = 0; g < x.length; g++) {
      x[g] = Math.sqrt(x[g] * x[g] + y[g] * y[g]);
    }
  }

  private static void angles(double[] cosine, double[] sine, double[] opposite, double[] length) {
    for (int g = 0; g < cosine.length; g++) {
      double reciprocal = 1 / length[g];
      cosine[g] *= reciprocal;
      sine[g] = opposite[g] * reciprocal;
    }
  }

  private static void rotate(double[] x, double[] y, double[] cosine, double[] sine) {
    for (int g = 0; g < x.length; g++) {
      double oldX = x[g];
      double oldY = y[g];
      x[g] = cosine[g] * oldX + sine[g] * oldY;
      y[g] = cosine[g] * oldY - sine[g] * oldX;
    }
  }

  private static void reciprocals(double[] target, double[] x) {
    for (int g = 0; g < target.length; g++) {
      target[g] = 1 / x[g];
    }
  }

  private static void lessProduct(double[] target, double[] from, double[] x, double[] y) {
    for (int g = 0; g < target.length; g++) {
      target[g] = from[g] - x[g] * y[g];
    }
  }

  private static void product(double[] target, double[] x, double[] y) {
    for (int g = 0; g < target.length; g++) {
      target[g] = x[g] * y[g];
    }
  }

  /** Every value is at least one. A logarithm costs far more than a product. */
  private static double sumOfLogs(double[] values) {
    double sum = 0;
    double product = 1;
    for (double value : values) {
      product *= value;
      if (product > 1e200) {
        sum += StrictMath.log(product);
        product = 1;
      }
    }
    return sum + StrictMath.log(product);
  }
}
