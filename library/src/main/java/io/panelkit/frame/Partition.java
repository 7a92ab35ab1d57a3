package io.panelkit.frame;

import io.panelkit.formula.Expression;
import io.panelkit.numeric.Places;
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

  private final String name;
  private final int count;
  private final int rows;
  private final IntFunction<String> label;

  /** Each unit's first row, if the groups are the units; otherwise empty. */
  private final int[] unitStarts;

  private final Supplier<int[]> coder;
  private volatile int @Nullable [] codes;
  private volatile @Nullable Groups listing;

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
    return new Partition("row", rows, rows, Integer::toString, new int[0], () -> Places.all(rows));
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
    Partition groups = of(sample, columns.get(0));
    for (int c = 1; c < columns.size(); c++) {
      groups = groups.crossed(of(sample, columns.get(c)));
    }
    return groups;
  }

  public static Partition of(Sample sample, Expression column) {
    return column.equals(new Expression.Reference(sample.frame().unit()))
        ? units(sample)
        : of(column.name(), sample.factor(column));
  }

  public static Partition of(String name, Factor factor) {
    return new Partition(
        name, factor.levels(), factor.codes().length, factor.label(), new int[0], factor::codes);
  }

  /** The pairs of groups that share a row. */
  public Partition crossed(Partition inner) {
    Factor pairs = Groups.crossed(List.of(asFactor(), inner.asFactor()), rows);
    return of(name + ":" + inner.name, new Factor(pairs.codes(), pairs.levels(), pairs.level()));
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
    return listing().rows();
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

  /** For each row, its group's mean of {@code values}. */
  public double[] meanInGroup(double[] values) {
    double[] means = sums(values);
    Arrays.setAll(means, group -> means[group] / size(group));
    return Rows.pick(means, codes());
  }

  private Groups listing() {
    Groups made = listing;
    if (made == null) {
      int[] all = Places.all(rows);
      made = isUnits() ? new Groups(asFactor(), unitStarts, all) : Groups.of(asFactor(), all);
      listing = made;
    }
    return made;
  }
}
