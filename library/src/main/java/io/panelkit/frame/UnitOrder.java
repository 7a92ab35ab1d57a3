package io.panelkit.frame;

import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.IntColumn;

/**
 * A table's rows sorted by unit and then by period, without those that lack either.
 *
 * @param rows the table's row at each place; null if every row is in its place already
 * @param starts each unit's first place, then the number of places
 */
record UnitOrder(int @Nullable [] rows, int[] starts, IntFunction<String> label) {
  private static final int BLOCK = Rows.GRAIN;

  /** The order of numbered units, if their rows are in it already; otherwise null. */
  static @Nullable UnitOrder ifSorted(IntColumn units, int[] periods) {
    int[] keys = ColumnArrays.shared(units);
    if (!isSorted(keys, Coding.MISSING_INT, periods)) {
      return null;
    }
    int[] starts = starts(keys);
    int[] numbers = Places.pick(keys, Arrays.copyOf(starts, starts.length - 1));
    return new UnitOrder(null, starts, unit -> Integer.toString(numbers[unit]));
  }

  /** {@code periods} is empty for clustered data. */
  static UnitOrder of(Factor units, int[] periods, int periodCount) {
    int[] rows = isSorted(units.codes(), -1, periods) ? null : sort(units, periods, periodCount);
    Factor sorted = units.on(rows);
    return new UnitOrder(rows, starts(sorted.codes()), sorted.level());
  }

  /** Where each run of equal keys starts, then the number of keys. */
  private static int[] starts(int[] keys) {
    int blocks = (keys.length + BLOCK - 1) / BLOCK;
    int[] before = new int[blocks + 1];
    Parallel.each(blocks, b -> before[b + 1] = countChanges(keys, b * BLOCK));
    for (int b = 0; b < blocks; b++) {
      before[b + 1] += before[b];
    }
    int[] starts = new int[keys.length == 0 ? 1 : before[blocks] + 2];
    Parallel.each(blocks, b -> listChanges(keys, b * BLOCK, starts, before[b] + 1, before[b + 1]));
    starts[starts.length - 1] = keys.length;
    return starts;
  }

  private static int countChanges(int[] keys, int first) {
    int count = 0;
    int end = first + Math.min(BLOCK, keys.length - first);
    for (int row = Math.max(1, first); row < end; row++) {
      count += changes(keys, row);
    }
    return count;
  }

  private static void listChanges(int[] keys, int first, int[] starts, int firstRun, int lastRun) {
    for (int row = Math.max(1, first), run = firstRun; run <= lastRun; row++) {
      starts[run] = row;
      run += changes(keys, row);
    }
  }

  /** 1 if a key differs from the one before, or 0. A branch on that would often be mispredicted. */
  private static int changes(int[] keys, int row) {
    int difference = keys[row] - keys[row - 1];
    return (difference | -difference) >>> 31;
  }

  /** A missing unit sorts first, so among sorted rows only the first need be checked. */
  private static boolean isSorted(int[] units, int missing, int[] periods) {
    return units.length > 0
        && units[0] != missing
        && Parallel.sum(
                units.length,
                Rows.GRAIN,
                (from, to) -> new double[] {rises(units, periods, from, to) ? 0 : 1})[0]
            == 0;
  }

  /** Unit and period make one key, so that no branch depends on where a unit ends. */
  private static boolean rises(int[] units, int[] periods, int from, int to) {
    boolean timed = periods.length > 0;
    long before = Long.MIN_VALUE;
    for (int row = Math.max(0, from - 1); row < to; row++) {
      int period = timed ? periods[row] : row;
      long key = ((long) units[row] << Integer.SIZE) + period;
      if (key <= before || period < 0) {
        return false;
      }
      before = key;
    }
    return true;
  }

  private static int[] sort(Factor units, int[] periods, int periodCount) {
    int[] rows = Places.all(units.codes().length);
    if (periods.length > 0) {
      rows = Groups.of(new Factor(periods, periodCount, Integer::toString), rows).rows();
    }
    return Groups.of(units, rows).rows();
  }
}
