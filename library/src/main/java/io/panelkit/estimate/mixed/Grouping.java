package io.panelkit.estimate.mixed;

import io.panelkit.formula.Expression;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A partition of a sample's rows into groups. */
final class Grouping {
  final String name;
  final int levels;

  /** Each row's group. */
  final int[] codes;

  /** The rows, group by group. */
  final int[] order;

  /** Where each group starts in {@link #order}, then the number of rows. */
  final int[] starts;

  private final IntFunction<String> label;

  private Grouping(String name, int[] codes, int levels, IntFunction<String> label) {
    this.name = name;
    this.codes = codes;
    this.levels = levels;
    this.label = label;
    starts = new int[levels + 1];
    for (int code : codes) {
      starts[code + 1]++;
    }
    for (int group = 0; group < levels; group++) {
      starts[group + 1] += starts[group];
    }
    int[] next = starts.clone();
    order = new int[codes.length];
    for (int row = 0; row < codes.length; row++) {
      order[next[codes[row]]++] = row;
    }
  }

  static Grouping units(Sample sample) {
    int[] codes = new int[sample.rows()];
    int[] starts = sample.unitStarts();
    for (int unit = 0; unit < sample.units(); unit++) {
      Arrays.fill(codes, starts[unit], starts[unit + 1], unit);
    }
    return new Grouping(sample.frame().unit(), codes, sample.units(), sample::unitLabel);
  }

  /** The groups that share a value of every one of {@code columns}. */
  static Grouping of(Sample sample, List<Expression> columns) {
    return columns.stream().map(column -> of(sample, column)).reduce(Grouping::by).orElseThrow();
  }

  private static Grouping of(Sample sample, Expression column) {
    if (column.equals(new Expression.Reference(sample.frame().unit()))) {
      return units(sample);
    }
    Factor factor = sample.factor(column);
    return new Grouping(column.name(), factor.codes(), factor.levels(), factor.label());
  }

  private Grouping by(Grouping inner) {
    long[] pairs = new long[codes.length];
    Arrays.setAll(pairs, row -> (long) codes[row] * inner.levels + inner.codes[row]);
    long[] present = Arrays.stream(pairs).sorted().distinct().toArray();
    return new Grouping(
        name + ":" + inner.name,
        Arrays.stream(pairs).mapToInt(pair -> Arrays.binarySearch(present, pair)).toArray(),
        present.length,
        code ->
            label((int) (present[code] / inner.levels))
                + ":"
                + inner.label((int) (present[code] % inner.levels)));
  }

  String label(int group) {
    return label.apply(group);
  }

  int size(int group) {
    return starts[group + 1] - starts[group];
  }

  /** The size of the group that the average row is in. */
  double typicalSize() {
    return IntStream.range(0, levels).mapToDouble(g -> (double) size(g) * size(g)).sum()
        / codes.length;
  }

  /** Whether each of these groups lies inside one group of {@code outer}. */
  boolean isNestedIn(Grouping outer) {
    for (int row = 0; row < codes.length; row++) {
      if (outer.codes[row] != outer.codes[order[starts[codes[row]]]]) {
        return false;
      }
    }
    return true;
  }

  /** Each group's sum of {@code values}. */
  double[] sums(double[] values) {
    double[] sums = new double[levels];
    for (int row = 0; row < codes.length; row++) {
      sums[codes[row]] += values[row];
    }
    return sums;
  }
}
