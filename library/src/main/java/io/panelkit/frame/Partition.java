package io.panelkit.frame;

import io.panelkit.formula.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sample's rows in groups: clusters, absorbed effects, or the levels of a mixed model. Its arrays
 * are made when they are first needed, and are shared, so leave them as they are.
 */
public final class Partition {
  /** The rows, group by group, and where each group starts among them. */
  private record Listing(int[] order, int[] starts) {}

  private final String name;
  private final int count;
  private final int rows;
  private final IntFunction<String> label;

  /** Each unit's first row, if the groups are the units; otherwise empty. */
  private final int[] unitStarts;

  private final Supplier<int[]> coder;
  private volatile int @Nullable [] codes;
  private volatile @Nullable Listing listing;

  private Partition(
      String name,
      int count,
      int rows,
      IntFunction<String> label,
      int[] unitStarts,
      Supplier<int[]> coder) {
    this.name = name;
    this.count = count;
    this.rows = rows;
    this.label = label;
    this.unitStarts = unitStarts;
    this.coder = coder;
  }

  public static Partition units(Sample sample) {
    int[] starts = sample.unitStarts();
    return new Partition(
        sample.frame().unit(),
        sample.units(),
        sample.rows(),
        sample::unitLabel,
        starts,
        () -> {
          int[] units = new int[sample.rows()];
          IntStream.range(0, sample.units())
              .forEach(unit -> Arrays.fill(units, starts[unit], starts[unit + 1], unit));
          return units;
        });
  }

  /** Each row by itself. */
  public static Partition rows(Sample sample) {
    int rows = sample.rows();
    return new Partition(
        "row", rows, rows, Integer::toString, new int[0], () -> IntStream.range(0, rows).toArray());
  }

  /** Every period of the panel, in order. Some may have no rows. */
  public static Partition periods(Sample sample) {
    Timeline timeline = sample.index().timeline();
    return of(
        sample.frame().time().orElseThrow(),
        new Factor(sample.periods(), timeline.periods(), timeline::label));
  }

  /** The groups that share a value of every one of {@code columns}. */
  public static Partition of(Sample sample, List<Expression> columns) {
    Expression unit = new Expression.Reference(sample.frame().unit());
    return columns.stream()
        .map(
            column ->
                column.equals(unit) ? units(sample) : of(column.name(), sample.factor(column)))
        .reduce(Partition::crossed)
        .orElseThrow();
  }

  public static Partition of(String name, Factor factor) {
    return new Partition(
        name, factor.levels(), factor.codes().length, factor.label(), new int[0], factor::codes);
  }

  /** The pairs of groups that share a row. */
  public Partition crossed(Partition inner) {
    int[] first = codes();
    int[] second = inner.codes();
    long[] pairs = new long[rows];
    Arrays.setAll(pairs, row -> (long) first[row] * inner.count + second[row]);
    long[] sorted = pairs.clone();
    Arrays.sort(sorted);
    long[] present =
        IntStream.range(0, rows)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .mapToLong(i -> sorted[i])
            .toArray();
    return of(
        name + ":" + inner.name,
        new Factor(
            Arrays.stream(pairs).mapToInt(pair -> Arrays.binarySearch(present, pair)).toArray(),
            present.length,
            code ->
                label((int) (present[code] / inner.count))
                    + ":"
                    + inner.label((int) (present[code] % inner.count))));
  }

  public String name() {
    return name;
  }

  public int count() {
    return count;
  }

  public String label(int group) {
    return label.apply(group);
  }

  public boolean isUnits() {
    return unitStarts.length > 0;
  }

  /** Each row's group. */
  public int[] codes() {
    int[] made = codes;
    if (made == null) {
      made = coder.get();
      codes = made;
    }
    return made;
  }

  public Factor asFactor() {
    return new Factor(codes(), count, label);
  }

  /** The rows, group by group. */
  public int[] order() {
    return listing().order();
  }

  /** Where each group starts in {@link #order}, then the number of rows. */
  public int[] starts() {
    return isUnits() ? unitStarts : listing().starts();
  }

  public int size(int group) {
    return starts()[group + 1] - starts()[group];
  }

  /** The size of the group that the average row is in. */
  public double typicalSize() {
    return IntStream.range(0, count).mapToDouble(g -> (double) size(g) * size(g)).sum() / rows;
  }

  /** Whether each of these groups lies inside one group of {@code outer}. */
  public boolean isNestedIn(Partition outer) {
    if (isUnits() && outer.isUnits()) {
      return true;
    }
    int[] own = codes();
    int[] others = outer.isUnits() ? new int[0] : outer.codes();
    int[] home = new int[count];
    Arrays.fill(home, -1);
    for (int row = 0, unit = 0; row < rows; row++) {
      unit += outer.isUnits() && row == outer.unitStarts[unit + 1] ? 1 : 0;
      int group = outer.isUnits() ? unit : others[row];
      if (home[own[row]] >= 0 && home[own[row]] != group) {
        return false;
      }
      home[own[row]] = group;
    }
    return true;
  }

  /** Each group's sum of {@code values}. */
  public double[] sums(double[] values) {
    int[] groups = codes();
    double[] sums = new double[count];
    for (int row = 0; row < rows; row++) {
      sums[groups[row]] += values[row];
    }
    return sums;
  }

  private Listing listing() {
    Listing made = listing;
    if (made == null) {
      int[] groups = codes();
      int[] starts = new int[count + 1];
      IntStream.of(groups).forEach(group -> starts[group + 1]++);
      IntStream.range(0, count).forEach(group -> starts[group + 1] += starts[group]);
      int[] next = starts.clone();
      int[] order = new int[rows];
      for (int row = 0; row < rows; row++) {
        order[next[groups[row]]++] = row;
      }
      made = new Listing(order, starts);
      listing = made;
    }
    return made;
  }
}
