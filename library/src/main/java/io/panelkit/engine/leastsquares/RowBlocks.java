package io.panelkit.engine.leastsquares;

import io.panelkit.frame.Factor;
import io.panelkit.numeric.Interrupts;
import java.util.Arrays;
import java.util.List;

/** Adds up the parts of some series, a block of rows at a time. */
record RowBlocks(int[] starts, double[] weights, List<Factor> factors) {
  void scan(List<Series> columns, int from, int to, UnitRows.Visitor visitor) {
    int height = Math.min(UnitRows.BLOCK, to - from);
    double[][] block = new double[columns.size()][height];
    int[] units = new int[height];
    double[] roots = new double[weights.length == 0 ? 0 : height];

    for (int first = from; first < to; first += height) {
      Interrupts.check();
      int rows = Math.min(height, to - first);
      findUnits(first, rows, units);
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

  /** The unit of each row of a block. No branch depends on where a unit ends, which is erratic. */
  private void findUnits(int first, int rows, int[] units) {
    int found = Arrays.binarySearch(starts, first);
    int unit = found >= 0 ? found : -found - 2;
    Arrays.fill(units, 0);
    for (int next = unit + 1; starts[next] < first + rows; next++) {
      units[starts[next] - first]++;
    }
    for (int r = 0; r < rows; r++) {
      unit += units[r];
      units[r] = unit;
    }
  }

  /** Adds up a series' parts, in one loop for each of the usual cases. */
  private void fill(Series series, int first, int rows, int[] units, double[] out) {
    double[] perRow = series.perRow;
    double[] lessByUnit = series.lessByUnit;
    double offset = series.offset;
    int factorsAdded = 0;
    if (perRow.length > 0 && lessByUnit.length > 0 && series.perLevel.length > 0) {
      int[] codes = factors.get(0).codes();
      double[] effects = series.perLevel[factorsAdded++];
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] - lessByUnit[units[r]] + offset + effects[codes[first + r]];
      }
    } else if (perRow.length > 0 && lessByUnit.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] - lessByUnit[units[r]] + offset;
      }
    } else if (perRow.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] + offset;
      }
    } else if (lessByUnit.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = offset - lessByUnit[units[r]];
      }
    } else {
      Arrays.fill(out, offset);
    }
    for (int f = factorsAdded; f < series.perLevel.length; f++) {
      int[] codes = factors.get(f).codes();
      double[] effects = series.perLevel[f];
      for (int r = 0; r < rows; r++) {
        out[r] += effects[codes[first + r]];
      }
    }
  }
}
