package io.panelkit.frame;

import io.panelkit.formula.Statistic;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows sorted by the levels of a factor. A group may have no rows.
 *
 * @param starts each group's first place in {@code rows}, and then the number of rows
 */
public record Groups(Factor factor, int[] starts, int[] rows) {
  /** Sorts these rows, keeping their order within a group. Rows with no level are left out. */
  public static Groups of(Factor factor, int[] rows) {
    int[] codes = Rows.pick(factor.codes(), rows);
    int[] starts = new int[factor.levels() + 1];
    for (int code : codes) {
      starts[code + 1] += code < 0 ? 0 : 1;
    }
    for (int level = 0; level < factor.levels(); level++) {
      starts[level + 1] += starts[level];
    }
    int[] next = starts.clone();
    int[] sorted = new int[starts[factor.levels()]];
    for (int r = 0; r < rows.length; r++) {
      if (codes[r] >= 0) {
        sorted[next[codes[r]]++] = rows[r];
      }
    }
    return new Groups(factor, starts, sorted);
  }

  /**
   * A level for each combination that occurs, in the order of the first factor, then the second,
   * and so on. It is named as {@code 1:North}. With no factors, all the rows have one level.
   */
  public static Factor crossed(List<Factor> factors, int rows) {
    return factors.stream()
        .reduce(Groups::crossed)
        .orElseGet(() -> new Factor(new int[rows], 1, level -> ""));
  }

  private static Factor crossed(Factor outer, Factor inner) {
    int[] a = outer.codes();
    int[] b = inner.codes();
    int[] all = Places.all(a.length);
    int[] sorted = of(outer, of(inner, all).rows).rows;
    int[] codes = new int[a.length];
    Arrays.fill(codes, -1);
    int[] examples = new int[sorted.length];
    int levels = 0;
    for (int row : sorted) {
      if (levels == 0 || a[row] != a[examples[levels - 1]] || b[row] != b[examples[levels - 1]]) {
        examples[levels++] = row;
      }
      codes[row] = levels - 1;
    }
    return new Factor(
        codes,
        levels,
        code ->
            outer.level().apply(a[examples[code]]) + ":" + inner.level().apply(b[examples[code]]),
        code ->
            outer.label().apply(a[examples[code]]) + ", " + inner.label().apply(b[examples[code]]));
  }

  public int size(int group) {
    return starts[group + 1] - starts[group];
  }

  /** The groups that have rows. */
  public int[] occupied() {
    return IntStream.range(0, factor.levels()).filter(group -> size(group) > 0).toArray();
  }

  /** A group's values, without the missing ones. */
  public double[] present(int group, double[] values) {
    double[] own = new double[size(group)];
    int count = 0;
    for (int r = starts[group]; r < starts[group + 1]; r++) {
      if (!Double.isNaN(values[rows[r]])) {
        own[count++] = values[rows[r]];
      }
    }
    return count == own.length ? own : Arrays.copyOf(own, count);
  }

  /** A statistic for each group. */
  public double[] each(Statistic statistic, double[] values) {
    double[] results = new double[factor.levels()];
    Parallel.ranges(
        results.length,
        (int) ((long) Rows.GRAIN * results.length / Math.max(1, rows.length)),
        (from, to) -> {
          for (int group = from; group < to; group++) {
            results[group] = statistic.of(present(group, values));
          }
        });
    return results;
  }
}
