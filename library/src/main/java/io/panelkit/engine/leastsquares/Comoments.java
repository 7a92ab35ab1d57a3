package io.panelkit.engine.leastsquares;

import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import java.util.stream.IntStream;

/** The sums of squares and products of two series about their means. */
public record Comoments(double aa, double ab, double bb) {
  private static final int GRAIN = 4_096;

  /** Of two series that have a value for each unit, each unit counting once. */
  static Comoments of(double[] a, double[] b) {
    return of(a, b, Series.NONE);
  }

  /** The same with weights. */
  static Comoments of(double[] a, double[] b, double[] weights) {
    double[] sums = Parallel.sum(a.length, GRAIN, (from, to) -> sums(a, b, weights, from, to));
    double meanA = sums[1] / sums[0];
    double meanB = sums[2] / sums[0];
    double[] products =
        Parallel.sum(
            a.length, GRAIN, (from, to) -> products(a, meanA, b, meanB, weights, from, to));
    return new Comoments(products[0], products[1], products[2]);
  }

  private static double[] sums(double[] a, double[] b, double[] weights, int from, int to) {
    double mass = 0;
    double sumA = 0;
    double sumB = 0;
    for (int i = from; i < to; i++) {
      double w = weights.length == 0 ? 1 : weights[i];
      mass += w;
      sumA += w * a[i];
      sumB += w * b[i];
    }
    return new double[] {mass, sumA, sumB};
  }

  private static double[] products(
      double[] a, double meanA, double[] b, double meanB, double[] weights, int from, int to) {
    double aa = 0;
    double ab = 0;
    double bb = 0;
    for (int i = from; i < to; i++) {
      double w = weights.length == 0 ? 1 : weights[i];
      double da = a[i] - meanA;
      double db = b[i] - meanB;
      aa += w * da * da;
      ab += w * da * db;
      bb += w * db * db;
    }
    return new double[] {aa, ab, bb};
  }

  /** The moments of x′b and y, from an equation's compressed columns. */
  public static Comoments ofFit(Regression regression, double[][] columns) {
    double[] b = regression.allCoefficients();
    double[] index = new double[columns[0].length];
    IntStream.range(0, b.length).forEach(j -> Products.addScaled(index, b[j], columns[j]));
    double[] y = columns[columns.length - 1];
    return new Comoments(Products.dot(index, index), Products.dot(index, y), Products.dot(y, y));
  }

  Comoments plus(Comoments other) {
    return new Comoments(aa + other.aa, ab + other.ab, bb + other.bb);
  }

  /** NaN if either series varies by less than {@code noise}, a sum of squares. */
  double squaredCorrelation(double noise) {
    return aa > noise && bb > noise ? ab / aa * ab / bb : Double.NaN;
  }
}
