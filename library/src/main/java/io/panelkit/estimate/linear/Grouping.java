package io.panelkit.estimate.linear;

import io.panelkit.frame.Factor;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A partition of rows, such as clusters. The units' own partition needs no {@code codes}. */
record Grouping(int[] codes, int count) {
  static Grouping of(Factor factor) {
    return new Grouping(factor.codes(), factor.levels());
  }

  static Grouping units(UnitRows layout) {
    return new Grouping(new int[0], layout.units());
  }

  /** The groups of a transformed equation's rows. */
  Grouping on(UnitRows layout) {
    int[] rows = IntStream.range(0, layout.rows()).map(layout::origin).toArray();
    return of(new Factor(codes, count, Integer::toString, Integer::toString).on(rows));
  }

  /** The cells that two partitions share. */
  Grouping crossed(Grouping other) {
    long[] keys = new long[codes.length];
    Arrays.setAll(keys, row -> (long) codes[row] * other.count + other.codes[row]);
    long[] cells = keys.clone();
    Arrays.sort(cells);
    int found = 0;
    for (long cell : cells) {
      if (found == 0 || cell != cells[found - 1]) {
        cells[found++] = cell;
      }
    }
    int distinct = found;
    return new Grouping(
        Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(cells, 0, distinct, key)).toArray(),
        distinct);
  }

  /** Whether every unit lies in one group. */
  boolean holdsUnits(UnitRows layout) {
    return codes.length == 0
        || IntStream.range(0, layout.units())
            .allMatch(
                unit ->
                    IntStream.range(layout.starts[unit] + 1, layout.starts[unit + 1])
                        .allMatch(row -> codes[row] == codes[row - 1]));
  }

  /** Whether every level of a factor lies in one group. */
  boolean holds(Factor factor, UnitRows layout) {
    int[] home = new int[factor.levels()];
    Arrays.fill(home, -1);
    for (int unit = 0; unit < layout.units(); unit++) {
      for (int row = layout.starts[unit]; row < layout.starts[unit + 1]; row++) {
        int level = factor.codes()[row];
        int group = codes.length == 0 ? unit : codes[row];
        if (home[level] >= 0 && home[level] != group) {
          return false;
        }
        home[level] = group;
      }
    }
    return true;
  }
}
