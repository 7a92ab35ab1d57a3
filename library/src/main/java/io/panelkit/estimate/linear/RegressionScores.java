package io.panelkit.estimate.linear;

import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.StreamingQr;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Sums of squares of the scores z·e, in the orthonormal basis of the instruments. */
final class RegressionScores {
  private final Regression regression;
  private final UnitRows layout;
  private final List<Series> columns;
  private final int size;

  RegressionScores(Regression regression) {
    this.regression = regression;
    this.layout = regression.equation.layout();
    this.size = regression.instruments.size();
    this.columns =
        Stream.of(
                regression.instruments,
                regression.regressors,
                List.of(regression.equation.outcome()))
            .flatMap(List::stream)
            .distinct()
            .toList();
  }

  /** Σ hh′ over the rows. */
  double[][] byRow() {
    return mirrored(
        Parallel.sum(
            layout.rows(),
            32 * UnitRows.BLOCK,
            (from, to) -> {
              double[][] total = new double[size][size];
              scan(from, to, (block, first, rows, units) -> addSquares(block, rows, total));
              return total;
            },
            Products::addTo));
  }

  /** Σ hh′ over the units. */
  double[][] byUnit() {
    return mirrored(
        Parallel.sum(
            layout.units(),
            layout.unitGrain(),
            (from, to) -> {
              double[][] sums = new double[size][to - from];
              scan(
                  layout.starts[from],
                  layout.starts[to],
                  (block, first, rows, units) -> addByUnit(block, rows, units, from, sums));
              double[][] total = new double[size][size];
              addSquares(sums, to - from, total);
              return total;
            },
            Products::addTo));
  }

  /** Σ hh′ over any groups. */
  double[][] byGroup(int[] codes, int groups) {
    double[][] sums = sums(codes, groups);
    return Products.cross(sums, sums, 0, groups);
  }

  /** h for each group, as one array for each instrument. */
  double[][] sums(int[] codes, int groups) {
    double[][] sums = new double[size][groups];
    scan(
        0,
        layout.rows(),
        (block, first, rows, units) -> {
          for (int j = 0; j < size; j++) {
            for (int r = 0; r < rows; r++) {
              sums[j][codes[first + r]] += block[j][r];
            }
          }
        });
    regression.instrumentBasis.whiten(sums, groups);
    return sums;
  }

  private static void addByUnit(
      double[][] block, int rows, int[] units, int firstUnit, double[][] sums) {
    for (int start = 0, end = 0; start < rows; start = end) {
      int unit = units[start];
      while (end < rows && units[end] == unit) {
        end++;
      }
      for (int j = 0; j < block.length; j++) {
        double[] scores = block[j];
        double sum = 0;
        for (int r = start; r < end; r++) {
          sum += scores[r];
        }
        sums[j][unit - firstUnit] += sum;
      }
    }
  }

  private void addSquares(double[][] block, int rows, double[][] total) {
    regression.instrumentBasis.whiten(block, rows);
    Products.addGram(block, 0, rows, total);
  }

  private void scan(int from, int to, UnitRows.Visitor visitor) {
    int[] places = regression.regressors.stream().mapToInt(columns::indexOf).toArray();
    layout.scan(
        columns,
        from,
        to,
        (block, first, rows, units) -> {
          double[] residuals = block[block.length - 1];
          for (int j = 0; j < places.length; j++) {
            StreamingQr.subtract(residuals, regression.coefficients[j], block[places[j]], rows);
          }
          for (int j = 0; j < size; j++) {
            double[] scores = block[j];
            for (int r = 0; r < rows; r++) {
              scores[r] *= residuals[r];
            }
          }
          visitor.visit(Arrays.copyOf(block, size), first, rows, units);
        });
  }

  private static double[][] mirrored(double[][] lower) {
    Products.mirror(lower);
    return lower;
  }
}
