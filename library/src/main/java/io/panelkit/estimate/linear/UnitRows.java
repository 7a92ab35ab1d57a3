package io.panelkit.estimate.linear;

import io.panelkit.frame.Factor;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.StreamingQr;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How an equation's rows fall into units, and the passes over them. A unit may have no rows. */
final class UnitRows {
  static final int BLOCK = 512;
  private static final int GRAIN = 16_384;

  /** Each unit's first row, then the number of rows. */
  final int[] starts;

  /** Each row's period; empty for clustered data. */
  final int[] periods;

  /** Each row's weight; empty if there are none. */
  final double[] weights;

  /** The factors to absorb. Some of their levels may have no rows. */
  final List<Factor> factors;

  private final int @Nullable [] origin;
  private final Map<Series, double[]> means = new ConcurrentHashMap<>();

  /** Receives some rows of each column, times the root of their weights, and may overwrite them. */
  interface Visitor {
    void visit(double[][] block, int firstRow, int rows, int[] units);
  }

  UnitRows(int[] starts, int[] periods, double[] weights, List<Factor> factors) {
    this(starts, periods, weights, factors, null);
  }

  private UnitRows(
      int[] starts,
      int[] periods,
      double[] weights,
      List<Factor> factors,
      int @Nullable [] origin) {
    this.starts = starts;
    this.periods = periods;
    this.weights = weights;
    this.factors = factors;
    this.origin = origin;
  }

  int units() {
    return starts.length - 1;
  }

  int rows() {
    return starts[units()];
  }

  int size(int unit) {
    return starts[unit + 1] - starts[unit];
  }

  double weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }

  /** A unit's total weight. */
  double mass(int unit) {
    return weights.length == 0 ? size(unit) : sum(weights, starts[unit], starts[unit + 1]);
  }

  /** The row in levels that a transformed row stands for. */
  int origin(int row) {
    return origin == null ? row : origin[row];
  }

  /** The layout of transformed rows, each of which stands for one of {@code rows}. */
  UnitRows on(int[] newStarts, int[] rows) {
    return new UnitRows(
        newStarts,
        pick(periods, rows),
        withMeanOne(pick(weights, rows)),
        factors.stream().map(factor -> factor.on(rows)).toList(),
        rows);
  }

  /** One row for each unit, with these weights. */
  UnitRows collapsed(double[] unitWeights) {
    return new UnitRows(
        IntStream.rangeClosed(0, units()).toArray(), new int[0], unitWeights, List.of(), starts);
  }

  /** The weighted mean in each unit of a series that has no part by level. */
  double[] means(Series series) {
    return means.computeIfAbsent(series, this::computeMeans);
  }

  /** The weighted mean of values given by unit. */
  double grandMean(double[] unitMeans) {
    double total = 0;
    double mass = 0;
    for (int unit = 0; unit < unitMeans.length; unit++) {
      double weight = mass(unit);
      total += weight * unitMeans[unit];
      mass += weight;
    }
    return total / mass;
  }

  /** A series less its unit's mean. */
  Series deviations(Series series) {
    return series.less(means(series), unit -> 1);
  }

  /** Any series less its units' means. Repeating it takes out the means' rounding error too. */
  Series recentred(Series series) {
    Series rows = series.withRows(values(series));
    return rows.less(computeMeans(rows), unit -> 1);
  }

  /** A series row by row, without weights. */
  double[] values(Series series) {
    if (series.perRow.length > 0
        && series.offset == 0
        && series.perUnit.length + series.perLevel.length == 0) {
      return series.perRow;
    }
    double[] values = new double[rows()];
    new UnitRows(starts, periods, Series.NONE, factors)
        .scan(
            List.of(series),
            0,
            rows(),
            (block, first, rows, units) -> System.arraycopy(block[0], 0, values, first, rows));
    return values;
  }

  /** Short columns with the same weighted cross-products as these series. */
  double[][] compress(List<Series> columns) {
    return Parallel.<StreamingQr>sum(
            rows(),
            Math.max(GRAIN / Math.max(1, columns.size() / 8), 8 * columns.size()),
            (from, to) -> {
              StreamingQr triangle = new StreamingQr(columns.size());
              scan(columns, from, to, (block, first, rows, units) -> triangle.add(block, rows));
              return triangle;
            },
            StreamingQr::merge)
        .columns();
  }

  /** The number of units that is worth a task of its own. */
  int unitGrain() {
    return (int) Math.max(1, (long) GRAIN * units() / Math.max(1, rows()));
  }

  /** Shows the rows {@code from} up to {@code to} in blocks that fit the cache. */
  void scan(List<Series> columns, int from, int to, Visitor visitor) {
    int height = Math.min(BLOCK, to - from);
    double[][] block = new double[columns.size()][height];
    int[] units = new int[height];
    double[] roots = new double[weights.length == 0 ? 0 : height];
    int found = Arrays.binarySearch(starts, from);
    int unit = found >= 0 ? found : -found - 2;
    for (int first = from; first < to; first += height) {
      Interrupts.check();
      int rows = Math.min(height, to - first);
      for (int r = 0; r < rows; r++) {
        while (starts[unit + 1] <= first + r) {
          unit++;
        }
        units[r] = unit;
      }
      for (int r = 0; r < Math.min(rows, roots.length); r++) {
        roots[r] = Math.sqrt(weights[first + r]);
      }
      for (int j = 0; j < block.length; j++) {
        fill(columns.get(j), first, rows, units, block[j]);
        for (int r = 0; r < Math.min(rows, roots.length); r++) {
          block[j][r] *= roots[r];
        }
      }
      visitor.visit(block, first, rows, units);
    }
  }

  static double[] withMeanOne(double[] weights) {
    double mean = DoubleStream.of(weights).average().orElse(1);
    return DoubleStream.of(weights).map(weight -> weight / mean).toArray();
  }

  static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[values.length == 0 ? 0 : rows.length];
    for (int r = 0; r < picked.length; r++) {
      picked[r] = values[rows[r]];
    }
    return picked;
  }

  static int[] pick(int[] values, int[] rows) {
    int[] picked = new int[values.length == 0 ? 0 : rows.length];
    for (int r = 0; r < picked.length; r++) {
      picked[r] = values[rows[r]];
    }
    return picked;
  }

  private void fill(Series series, int first, int rows, int[] units, double[] out) {
    double[] perRow = series.perRow;
    double[] perUnit = series.perUnit;
    double offset = series.offset;
    if (perRow.length > 0 && perUnit.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] + perUnit[units[r]] + offset;
      }
    } else if (perRow.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] + offset;
      }
    } else if (perUnit.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perUnit[units[r]] + offset;
      }
    } else {
      Arrays.fill(out, offset);
    }
    for (int f = 0; f < series.perLevel.length; f++) {
      int[] codes = factors.get(f).codes();
      double[] effects = series.perLevel[f];
      for (int r = 0; r < rows; r++) {
        out[r] += effects[codes[first + r]];
      }
    }
  }

  private double[] computeMeans(Series series) {
    double[] result = series.perUnit.length > 0 ? series.perUnit.clone() : new double[units()];
    double[] x = series.perRow;
    Parallel.ranges(
        units(),
        unitGrain(),
        (from, to) -> {
          for (int unit = from; unit < to; unit++) {
            int start = starts[unit];
            int end = starts[unit + 1];
            double total =
                x.length == 0
                    ? 0
                    : weights.length == 0
                        ? sum(x, start, end)
                        : Products.dot(x, weights, start, end);
            result[unit] += series.offset + total / mass(unit);
          }
        });
    return result;
  }

  private static double sum(double[] x, int from, int to) {
    double total = 0;
    for (int row = from; row < to; row++) {
      total += x[row];
    }
    return total;
  }
}
