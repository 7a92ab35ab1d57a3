package io.panelkit.engine.gmm;

import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;

/**
 * One equation's rows for a batch of units. Each period has a vector across the units, which is
 * zero for a unit that lacks the row, so every sum over units is a plain loop. A vector of zeros is
 * the empty {@link #ZERO}, which keeps absent periods and period dummies cheap.
 *
 * @param present by period: 1 for each unit that has the row
 * @param values by column, then by period
 */
record BatchRows(int width, double[][] present, double[][][] values) {
  static final double[] ZERO = new double[0];

  static boolean isZero(double[] vector) {
    return vector.length == 0;
  }

  static double[][] zeros(int count) {
    double[][] vectors = new double[count][];
    Arrays.fill(vectors, ZERO);
    return vectors;
  }

  /** The vector at a place, made real if it was {@link #ZERO}. */
  static double[] open(double[][] vectors, int place, int width) {
    if (isZero(vectors[place])) {
      vectors[place] = new double[width];
    }
    return vectors[place];
  }

  /** Adds a·b, entry by entry, to the vector at a place. */
  static void addProduct(double[][] vectors, int place, double[] a, double[] b) {
    if (!isZero(a) && !isZero(b)) {
      Products.addProduct(open(vectors, place, a.length), a, b);
    }
  }

  /** The level rows of these units of the sample. */
  static BatchRows levels(int[] units, int[] starts, EquationPeriods slots, SystemColumns columns) {
    BatchCells cells = new BatchCells(units, starts, slots.rowPeriods(), slots.periods());
    double[][][] values = new double[columns.count()][][];
    for (int column = 0; column < values.length; column++) {
      values[column] = cells.byPeriod(columns.values(column), columns.centre(column));
    }
    return new BatchRows(units.length, cells.present(), values);
  }

  /** These rows without some of the sample's. */
  BatchRows without(BitSet leftOut, int[] units, int[] starts, EquationPeriods slots) {
    double[][] chosen = SmallMatrices.copy(present);
    for (int lane = 0; lane < width; lane++) {
      for (int row = leftOut.nextSetBit(starts[units[lane]]);
          row >= 0 && row < starts[units[lane] + 1];
          row = leftOut.nextSetBit(row + 1)) {
        open(chosen, slots.rowPeriods()[row], width)[lane] = 0;
      }
    }
    BatchRows rows = blank(width, present.length, values.length);
    for (int p = 0; p < present.length; p++) {
      rows.present[p] = isZero(present[p]) ? ZERO : chosen[p];
      for (int column = 0; column < values.length; column++) {
        rows.values[column][p] =
            isZero(values[column][p]) ? ZERO : Products.product(values[column][p], chosen[p]);
      }
    }
    return rows;
  }

  /** These level rows, transformed. */
  BatchRows transformed(Transform transform, EquationPeriods slots, SystemColumns columns) {
    return switch (transform) {
      case LEVELS -> this;
      case DIFFERENCES -> differences(slots, columns);
      case DEVIATIONS -> deviations(columns);
      case MEANS -> means();
    };
  }

  private BatchRows differences(EquationPeriods slots, SystemColumns columns) {
    BatchRows sheet = blank(width, present.length, values.length);
    double[] none = new double[width];
    for (int p = 1; p < present.length; p++) {
      if (!slots.follows(p) || isZero(present[p]) || isZero(present[p - 1])) {
        continue;
      }
      double[] both = Products.product(present[p], present[p - 1]);
      sheet.present[p] = both;
      for (int column = 0; column < values.length; column++) {
        double[] now = values[column][p];
        double[] before = values[column][p - 1];
        if (!columns.isTimeInvariant(column) && !(isZero(now) && isZero(before))) {
          sheet.values[column][p] =
              gap(both, isZero(now) ? none : now, isZero(before) ? none : before);
        }
      }
    }
    return sheet;
  }

  /** √(m/(m + 1)) × (a row − the mean of the m rows after it). */
  private BatchRows deviations(SystemColumns columns) {
    BatchRows sheet = blank(width, present.length, values.length);
    double[] later = new double[width];
    double[][] means = zeros(values.length);
    double[] none = new double[width];
    for (int p = present.length - 1; p >= 0; p--) {
      if (isZero(present[p])) {
        continue;
      }
      double[] scale = new double[width];
      double[] share = new double[width];
      double[] has = open(sheet.present, p, width);
      for (int lane = 0; lane < width; lane++) {
        has[lane] = later[lane] > 0 ? present[p][lane] : 0;
        scale[lane] = has[lane] * Math.sqrt(later[lane] / (later[lane] + 1));
        share[lane] = present[p][lane] / (later[lane] + 1);
        later[lane] += present[p][lane];
      }
      for (int column = 0; column < values.length; column++) {
        if (!columns.isTimeInvariant(column)
            && !(isZero(values[column][p]) && isZero(means[column]))) {
          double[] now = isZero(values[column][p]) ? none : values[column][p];
          double[] mean = open(means, column, width);
          sheet.values[column][p] = gap(scale, now, mean);
          Parallel.addTo(mean, gap(share, now, mean));
        }
      }
    }
    return sheet;
  }

  private BatchRows means() {
    BatchRows sheet = blank(width, present.length, values.length);
    int last = present.length - 1;
    double[] counts = total(present);
    Arrays.fill(open(sheet.present, last, width), 1);
    for (int column = 0; column < values.length; column++) {
      double[] sums = total(values[column]);
      Arrays.setAll(open(sheet.values[column], last, width), lane -> sums[lane] / counts[lane]);
    }
    return sheet;
  }

  /** Column {@code outcome} less the columns from {@code firstRegressor} on, weighted by b. */
  double[] residual(int period, int outcome, int firstRegressor, double[] b) {
    double[] residual =
        isZero(values[outcome][period]) ? new double[width] : values[outcome][period].clone();
    for (int k = 0; k < b.length; k++) {
      double[] regressor = values[firstRegressor + k][period];
      if (b[k] != 0 && !isZero(regressor)) {
        Products.addScaled(residual, -b[k], regressor);
      }
    }
    return residual;
  }

  private double[] total(double[][] vectors) {
    double[] total = new double[width];
    Stream.of(vectors)
        .filter(vector -> !isZero(vector))
        .forEach(vector -> Parallel.addTo(total, vector));
    return total;
  }

  private static double[] gap(double[] scale, double[] a, double[] b) {
    double[] gap = new double[scale.length];
    for (int lane = 0; lane < gap.length; lane++) {
      gap[lane] = scale[lane] * (a[lane] - b[lane]);
    }
    return gap;
  }

  private static BatchRows blank(int width, int periods, int columns) {
    double[][][] values = new double[columns][][];
    Arrays.setAll(values, column -> zeros(periods));
    return new BatchRows(width, zeros(periods), values);
  }
}
