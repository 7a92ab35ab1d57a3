package io.panelkit.estimate.mixed;

import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Orthogonal columns of mean square one that span some given columns, by Gram–Schmidt. Estimators
 * work in this basis, where neither the origin nor the unit of a variable can cost them digits.
 */
final class OrthogonalDesign {
  /** A column goes when less than this share of its spread is its own, as in R's lm. */
  private static final double COLLINEAR = 1e-7;

  /** What rounding can leave of a column that is constant. */
  private static final double ROUNDING = 1e-14;

  private static final int GRAIN = 8192;

  private final List<double[]> columns = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();
  private final List<double[]> coordinates = new ArrayList<>();

  /** Of collinear columns the last goes. A constant, if there is one, comes first. */
  OrthogonalDesign(List<double[]> given) {
    boolean constant = !given.isEmpty() && isOnes(given.get(0));
    for (int j = 0; j < given.size(); j++) {
      double[] column = given.get(j).clone();
      double[] along = sweepAndMeasure(column);
      double own = along[size()];
      double whole = Math.sqrt(Products.dot(along, along));
      double spread =
          constant && j > 0 ? Math.sqrt(Products.dot(along, along, 1, along.length)) : whole;
      if (own > COLLINEAR * spread && own > ROUNDING * whole) {
        double scale = 1 / own;
        for (int row = 0; row < column.length; row++) {
          column[row] *= scale;
        }
        columns.add(column);
        kept.add(j);
        coordinates.add(along);
      }
    }
  }

  static double rootMeanSquare(double[] values) {
    return Math.sqrt(Products.dot(values, values) / values.length);
  }

  int size() {
    return columns.size();
  }

  List<double[]> columns() {
    return columns;
  }

  /** Which of the given columns are not collinear with those before them. */
  List<Integer> kept() {
    return kept;
  }

  /** The columns, followed by one more. */
  double[][] with(double[] last) {
    return Stream.concat(columns.stream(), Stream.of(last)).toArray(double[][]::new);
  }

  /** The upper triangular R that turns coefficients on the kept columns into coordinates. */
  double[][] toCoordinates() {
    return SmallMatrices.transpose(lower());
  }

  /** R⁻¹. */
  double[][] toCoefficients() {
    return SmallMatrices.transpose(SmallMatrices.forward(lower(), SmallMatrices.identity(size())));
  }

  /** log|R′R|. */
  double logDeterminant() {
    return SmallMatrices.logDeterminant(lower(), size());
  }

  /** Replaces {@code values} by their least-squares residuals, and returns the coordinates. */
  double[] sweep(double[] values) {
    return Arrays.copyOf(sweepAndMeasure(values), size());
  }

  /** The same, with the residuals' root mean square after the coordinates. */
  private double[] sweepAndMeasure(double[] values) {
    int k = size();
    int rows = values.length;
    double[] along = new double[k + 1];
    for (int pass = 0; pass < 2; pass++) {
      double[] step = Parallel.sum(rows, GRAIN, (from, to) -> coordinates(values, from, to));
      double[] left =
          Parallel.sum(rows, GRAIN, (from, to) -> new double[] {subtract(values, step, from, to)});
      Parallel.addTo(along, Arrays.copyOf(step, k + 1));
      along[k] = Math.sqrt(left[0] / rows);
      // A second pass restores orthogonality after cancellation.
      if (4 * along[k] > Math.sqrt(Products.dot(step, step))) {
        break;
      }
    }
    return along;
  }

  private double[] coordinates(double[] values, int from, int to) {
    double[] part = new double[size()];
    Arrays.setAll(part, j -> Products.dot(columns.get(j), values, from, to) / values.length);
    return part;
  }

  /** Takes a combination of the columns from some rows, and returns their sum of squares. */
  private double subtract(double[] values, double[] along, int from, int to) {
    for (int j = 0; j < along.length; j++) {
      double[] column = columns.get(j);
      double factor = along[j];
      for (int row = from; row < to; row++) {
        values[row] -= factor * column[row];
      }
    }
    return Products.dot(values, values, from, to);
  }

  /** The least-squares residuals of {@code values}. */
  double[] residuals(double[] values) {
    double[] rest = values.clone();
    sweep(rest);
    return rest;
  }

  /** {@code values} less the combination of the columns with these coordinates. */
  double[] less(double[] values, double[] along) {
    double[] rest = values.clone();
    for (int j = 0; j < size(); j++) {
      if (along[j] != 0) {
        Products.addScaled(rest, -along[j], columns.get(j));
      }
    }
    return rest;
  }

  private static boolean isOnes(double[] values) {
    for (double value : values) {
      if (value != 1) {
        return false;
      }
    }
    return true;
  }

  private double[][] lower() {
    return coordinates.stream().map(row -> Arrays.copyOf(row, size())).toArray(double[][]::new);
  }
}
