package io.panelkit.numeric;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An orthonormal basis Q for some short columns X = QR, taken in order. A column is left out when
 * what the earlier ones leave of it could be rounding error, theirs or its own. This is the one
 * rule by which every estimator drops collinear regressors.
 */
public final class GramSchmidt {
  private final List<double[]> vectors = new ArrayList<>();
  private final List<double[]> triangle = new ArrayList<>();
  private final List<Double> noises = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();
  private int offered;
  private double[] ownLengths = {};

  /** A basis of nothing, to which columns are added. */
  public GramSchmidt() {}

  /** {@code noise} bounds the length of each column's rounding error. */
  public GramSchmidt(double[][] columns, double[] noise) {
    for (int j = 0; j < columns.length; j++) {
      add(columns[j], noise[j]);
    }
  }

  /** Offers the next column, and says whether it was kept. */
  @CanIgnoreReturnValue
  public boolean add(double[] column, double noise) {
    Interrupts.check();
    int rank = rank();
    double[] rest = column.clone();
    double[] along = new double[rank + 1];
    // Gram–Schmidt twice is orthogonal to working precision (Giraud, Langou and Rozložník 2005).
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < rank; i++) {
        double part = Products.dot(vectors.get(i), rest);
        along[i] += part;
        Products.addScaled(rest, -part, vectors.get(i));
      }
    }
    double length = Math.sqrt(Products.dot(rest, rest));
    double[] dependence = solve(along);
    double error = noise;
    for (int i = 0; i < rank; i++) {
      error += Math.abs(dependence[i]) * noises.get(i);
    }
    if (length > error) {
      Arrays.setAll(rest, r -> rest[r] / length);
      along[rank] = length;
      kept.add(offered);
      noises.add(noise);
      vectors.add(rest);
      triangle.add(along);
    }
    offered++;
    return length > error;
  }

  /** The basis of columns that are exact but for the last digits. */
  public static GramSchmidt of(double[][] columns) {
    return new GramSchmidt(
        columns,
        Stream.of(columns).mapToDouble(c -> 1e-14 * Math.sqrt(Products.dot(c, c))).toArray());
  }

  public int rank() {
    return vectors.size();
  }

  /** The columns kept, in order. */
  public int[] kept() {
    return kept.stream().mapToInt(j -> j).toArray();
  }

  /** The columns of Q. */
  public double[][] vectors() {
    return vectors.toArray(double[][]::new);
  }

  /** Q′v. */
  public double[] coordinates(double[] v) {
    return vectors.stream().mapToDouble(q -> Products.dot(q, v)).toArray();
  }

  /** The places among the kept columns of those without which they would not span this one. */
  public int[] spanning(double[] column, double noise) {
    double[] weights = solve(coordinates(column));
    double error =
        noise
            + IntStream.range(0, rank())
                .mapToDouble(i -> Math.abs(weights[i]) * noises.get(i))
                .sum();
    return IntStream.range(0, rank())
        .filter(i -> Math.abs(weights[i]) * ownLengths()[i] > 10 * error)
        .toArray();
  }

  /** The length of what the other kept columns leave of each. */
  private double[] ownLengths() {
    if (ownLengths.length != rank()) {
      ownLengths =
          Stream.of(SmallMatrices.identity(rank()))
              .map(this::whiten)
              .mapToDouble(row -> 1 / Math.sqrt(Products.dot(row, row)))
              .toArray();
    }
    return ownLengths;
  }

  /** v − QQ′v. */
  public double[] remainder(double[] v) {
    double[] rest = v.clone();
    vectors.forEach(q -> Products.addScaled(rest, -Products.dot(q, rest), q));
    return rest;
  }

  /** Rb: the coordinates of a combination of the kept columns. */
  public double[] times(double[] b) {
    double[] product = new double[rank()];
    for (int j = 0; j < product.length; j++) {
      StreamingQr.subtract(product, -b[j], triangle.get(j), j + 1);
    }
    return product;
  }

  /** R⁻¹c: the combination of the kept columns that has these coordinates. */
  public double[] solve(double[] coordinates) {
    double[] b = Arrays.copyOf(coordinates, rank());
    for (int j = b.length - 1; j >= 0; j--) {
      b[j] /= triangle.get(j)[j];
      StreamingQr.subtract(b, b[j], triangle.get(j), j);
    }
    return b;
  }

  /** R⁻ᵀx: a row of X as a row of Q. */
  public double[] whiten(double[] row) {
    double[] white = new double[rank()];
    for (int j = 0; j < white.length; j++) {
      white[j] = (row[j] - Products.dot(triangle.get(j), white, 0, j)) / triangle.get(j)[j];
    }
    return white;
  }

  /** {@link #whiten(double[])} in place, for the first {@code rows} rows of a block of columns. */
  public void whiten(double[][] block, int rows) {
    for (int j = 0; j < rank(); j++) {
      double[] column = block[j];
      for (int i = 0; i < j; i++) {
        StreamingQr.subtract(column, triangle.get(j)[i], block[i], rows);
      }
      double scale = 1 / triangle.get(j)[j];
      for (int r = 0; r < rows; r++) {
        column[r] *= scale;
      }
    }
  }
}
