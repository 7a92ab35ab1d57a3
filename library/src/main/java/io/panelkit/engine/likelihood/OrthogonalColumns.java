package io.panelkit.engine.likelihood;

import io.panelkit.engine.leastsquares.OrthogonalDesign;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.List;
import java.util.stream.Stream;

/**
 * The regressors in an orthogonal basis. The search runs on coordinates in this basis, so neither
 * the origin nor the unit of a variable can slow it, or cost it digits.
 *
 * @param toCoefficients the matrix that turns coordinates into the regressors' coefficients
 */
public record OrthogonalColumns(double[][] columns, double[][] toCoefficients) {
  private static final int GRAIN = 16_384;

  /** The basis of independent regressors; of their deviations, if the units have fixed effects. */
  public static OrthogonalColumns of(IndexEquation equation) {
    List<double[]> columns =
        Parallel.byColumn(
            equation.regressors().size(),
            equation.rows(),
            j -> {
              double[] x = equation.regressors().get(j).values();
              return equation.unitEffects() ? deviations(x, equation.layout()) : x;
            });
    OrthogonalDesign basis = new OrthogonalDesign(columns, new double[columns.size()]);
    return new OrthogonalColumns(basis.columns().toArray(double[][]::new), basis.toCoefficients());
  }

  public int size() {
    return columns.length;
  }

  /** The coordinates of a column of ones, as nearly as the basis spans it. */
  double[] one() {
    return Stream.of(columns).mapToDouble(x -> Products.sum(x) / x.length).toArray();
  }

  /** Adds x′b to some rows of a column. Any further coordinates of the point are passed over. */
  void addTimes(double[] point, double[] target, int from, int to) {
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      double factor = point[j];
      for (int row = from; row < to; row++) {
        target[row] += factor * column[row];
      }
    }
  }

  /** x′b in every row. */
  public double[] times(double[] point) {
    double[] index = new double[columns[0].length];
    Parallel.ranges(index.length, GRAIN, (from, to) -> addTimes(point, index, from, to));
    return index;
  }

  /** Σx·v over some rows. */
  public double[] products(double[] v, int from, int to) {
    double[] products = new double[columns.length];
    for (int j = 0; j < columns.length; j++) {
      products[j] = Products.dot(columns[j], v, from, to);
    }
    return products;
  }

  public double[] coefficients(double[] point) {
    return SmallMatrices.times(toCoefficients, point);
  }

  private static double[] deviations(double[] x, UnitRows layout) {
    double[] deviations = new double[x.length];
    int[] starts = layout.starts;
    Parallel.ranges(
        layout.units(),
        layout.unitGrain(),
        (from, to) -> {
          for (int unit = from; unit < to; unit++) {
            double mean = Products.sum(x, starts[unit], starts[unit + 1]) / layout.size(unit);
            for (int row = starts[unit]; row < starts[unit + 1]; row++) {
              deviations[row] = x[row] - mean;
            }
          }
        });
    return deviations;
  }
}
