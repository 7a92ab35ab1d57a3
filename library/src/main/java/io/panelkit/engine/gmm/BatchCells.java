package io.panelkit.engine.gmm;

import java.util.Arrays;

/** The rows of a batch's units, listed by period, so that a column is laid out in long loops. */
final class BatchCells {
  private final int width;

  /** Where each period starts in the two lists, then their length. */
  private final int[] starts;

  private final int[] rows;
  private final int[] lanes;

  /** {@code unitStarts} and {@code rowPeriods} describe the rows of the columns to come. */
  BatchCells(int[] units, int[] unitStarts, int[] rowPeriods, int periods) {
    width = units.length;
    starts = new int[periods + 1];
    for (int unit : units) {
      for (int row = unitStarts[unit]; row < unitStarts[unit + 1]; row++) {
        starts[rowPeriods[row] + 1]++;
      }
    }
    for (int p = 0; p < periods; p++) {
      starts[p + 1] += starts[p];
    }
    rows = new int[starts[periods]];
    lanes = new int[rows.length];
    int[] next = Arrays.copyOf(starts, periods);
    for (int lane = 0; lane < width; lane++) {
      for (int row = unitStarts[units[lane]]; row < unitStarts[units[lane] + 1]; row++) {
        int cell = next[rowPeriods[row]]++;
        rows[cell] = row;
        lanes[cell] = lane;
      }
    }
  }

  /** By period: 1 for each unit that has the row. */
  double[][] present() {
    double[][] vectors = BatchRows.zeros(starts.length - 1);
    for (int p = 0; p < vectors.length; p++) {
      double[] vector =
          starts[p] < starts[p + 1] ? BatchRows.open(vectors, p, width) : BatchRows.ZERO;
      for (int cell = starts[p]; cell < starts[p + 1]; cell++) {
        vector[lanes[cell]] = 1;
      }
    }
    return vectors;
  }

  /** By period: a column less its centre, with zero where it is missing. */
  double[][] byPeriod(double[] column, double centre) {
    double[][] vectors = new double[starts.length - 1][];
    for (int p = 0; p < vectors.length; p++) {
      vectors[p] = vector(column, centre, starts[p], starts[p + 1]);
    }
    return vectors;
  }

  private double[] vector(double[] column, double centre, int from, int to) {
    int first = from;
    while (first < to && !(Math.abs(column[rows[first]] - centre) > 0)) {
      first++;
    }
    if (first == to) {
      return BatchRows.ZERO;
    }
    double[] vector = new double[width];
    for (int cell = first; cell < to; cell++) {
      double value = column[rows[cell]] - centre;
      vector[lanes[cell]] = Double.isNaN(value) ? 0 : value;
    }
    return vector;
  }
}
