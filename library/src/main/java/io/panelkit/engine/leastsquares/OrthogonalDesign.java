package io.panelkit.engine.leastsquares;

import io.panelkit.frame.Variable;
import io.panelkit.numeric.GramSchmidt;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Orthogonal columns of mean square one that span some given columns, by Gram–Schmidt. Estimators
 * work in this basis, where neither the origin nor the unit of a variable can cost them digits.
 */
public final class OrthogonalDesign {

  private static final int GRAIN = 8192;

  private final List<double[]> columns = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();
  private final List<double[]> coordinates = new ArrayList<>();

  public static OrthogonalDesign of(List<Variable> variables) {
    return new OrthogonalDesign(
        variables.stream().map(Variable::values).toList(),
        variables.stream().mapToDouble(Variable::noise).toArray());
  }

  /**
   * Of collinear columns the last goes. {@code noise} bounds the rounding error of their values.
   */
  public OrthogonalDesign(List<double[]> given, double[] noise) {
    GramSchmidt independent = new GramSchmidt();
    List<double[]> copies =
        Parallel.byColumn(
            given.size(), given.isEmpty() ? 0 : given.get(0).length, j -> given.get(j).clone());
    for (int j = 0; j < given.size(); j++) {
      double[] column = copies.get(j);
      double[] along = sweepAndMeasure(column);
      double own = along[size()];
      if (independent.add(Arrays.copyOf(along, given.size()), noise[j])) {
        Parallel.ranges(column.length, GRAIN, (from, to) -> scale(column, 1 / own, from, to));
        columns.add(column);
        kept.add(j);
        coordinates.add(along);
      }
    }
  }

  public int size() {
    return columns.size();
  }

  public List<double[]> columns() {
    return columns;
  }

  /** Which of the given columns are not collinear with those before them. */
  public List<Integer> kept() {
    return kept;
  }

  /** The columns, followed by one more. */
  public double[][] with(double[] last) {
    return Stream.concat(columns.stream(), Stream.of(last)).toArray(double[][]::new);
  }

  /** The upper triangular R that turns coefficients on the kept columns into coordinates. */
  public double[][] toCoordinates() {
    return SmallMatrices.transpose(lower());
  }

  /** R⁻¹. */
  public double[][] toCoefficients() {
    return SmallMatrices.transpose(SmallMatrices.forward(lower(), SmallMatrices.identity(size())));
  }

  /** log|R′R|. */
  public double logDeterminant() {
    return SmallMatrices.logDeterminant(lower(), size());
  }

  /** Replaces {@code values} by their least-squares residuals, and returns the coordinates. */
  public double[] sweep(double[] values) {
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

  private static void scale(double[] column, double factor, int from, int to) {
    for (int row = from; row < to; row++) {
      column[row] *= factor;
    }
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
  public double[] residuals(double[] values) {
    double[] rest = values.clone();
    sweep(rest);
    return rest;
  }

  /** {@code values} less the combination of the columns with these coordinates. */
  public double[] less(double[] values, double[] along) {
    double[] rest = values.clone();
    for (int j = 0; j < size(); j++) {
      if (along[j] != 0) {
        Products.addScaled(rest, -along[j], columns.get(j));
      }
    }
    return rest;
  }

  private double[][] lower() {
    return coordinates.stream().map(row -> Arrays.copyOf(row, size())).toArray(double[][]::new);
  }
}
