package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.formula.Term;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Partition;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Timeline;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.StreamingQr;
import io.panelkit.spec.ModelSpec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How an equation's rows fall into units, and the passes over them. A unit may have no rows. */
public final class UnitRows {
  public static final int BLOCK = 512;
  private static final int GRAIN = 16_384;

  /** Each unit's first row, then the number of rows. */
  public final int[] starts;

  /** Each row's period; empty for clustered data. */
  public final int[] periods;

  /** Each row's weight; empty if there are none. */
  public final double[] weights;

  /** The factors to absorb. Some of their levels may have no rows. */
  public final List<Factor> factors;

  /** Each row's time, if the units have trends; otherwise empty. */
  final double[] times;

  /** The rows that serve only to be differenced against. */
  final BitSet borrowed;

  private final int @Nullable [] origin;

  final UnitMeans means = new UnitMeans(this);

  /** Receives some rows of each column, times the root of their weights, and may overwrite them. */
  interface Visitor {
    void visit(double[][] block, int firstRow, int rows, int[] units);
  }

  public UnitRows(int[] starts, int[] periods, double[] weights, List<Factor> factors) {
    this(starts, periods, weights, factors, Series.NONE, new BitSet(), null);
  }

  /** The rows of a model's sample, with these factors to absorb. */
  public static UnitRows of(ModelSpec model, Sample sample, List<Term> absorbed) {
    return new UnitRows(
        sample.unitStarts(),
        sample.periods(),
        model.weights().map(column -> withMeanOne(sample.values(column))).orElse(Series.NONE),
        absorbed.stream()
            .map(factor -> Partition.of(sample, factor.expressions()).asFactor())
            .toList(),
        model.unitTrends()
            ? sample.regressor(model.periodDummies().expressions().get(0))
            : Series.NONE,
        sample.borrowed(),
        null);
  }

  private UnitRows(
      int[] starts,
      int[] periods,
      double[] weights,
      List<Factor> factors,
      double[] times,
      BitSet borrowed,
      int @Nullable [] origin) {
    this.times = times;
    this.borrowed = borrowed;
    this.starts = starts;
    this.periods = periods;
    this.weights = weights;
    this.factors = factors;
    this.origin = origin;
  }

  public int units() {
    return starts.length - 1;
  }

  public int rows() {
    return starts[units()];
  }

  public int size(int unit) {
    return starts[unit + 1] - starts[unit];
  }

  public double weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }

  /** A unit's total weight. */
  public double mass(int unit) {
    return weights.length == 0 ? size(unit) : Products.sum(weights, starts[unit], starts[unit + 1]);
  }

  /** The row in levels that a transformed row stands for. */
  public int origin(int row) {
    return origin == null ? row : origin[row];
  }

  /** The layout of transformed rows, each of which stands for one of {@code rows}. */
  public UnitRows on(int[] newStarts, int[] rows) {
    BitSet lent = new BitSet();
    IntStream.range(0, borrowed.isEmpty() ? 0 : rows.length)
        .filter(r -> borrowed.get(rows[r]))
        .forEach(lent::set);
    return new UnitRows(
        newStarts,
        Places.pick(periods, rows),
        withMeanOne(Places.pick(weights, rows)),
        factors.stream().map(factor -> factor.on(rows)).toList(),
        Places.pick(times, rows),
        lent,
        rows);
  }

  /** The same rows with other factors to absorb, and no trends. */
  UnitRows withFactors(List<Factor> others) {
    return new UnitRows(starts, periods, weights, others);
  }

  /** The same rows as a single unit. */
  public UnitRows asOneUnit() {
    return new UnitRows(new int[] {0, rows()}, periods, weights, factors);
  }

  /** Whether each row stands for a whole unit. */
  public boolean isCollapsed() {
    return origin != null && origin.length > rows();
  }

  /** One row for each unit, with these weights. */
  public UnitRows collapsed(double[] unitWeights) {
    return new UnitRows(
        Places.all(units() + 1),
        new int[0],
        unitWeights,
        List.of(),
        Series.NONE,
        new BitSet(),
        starts);
  }

  /** All rows but each unit's last. */
  public UnitRows withoutLastRows() {
    if (rows() == units()) {
      throw new PanelException(
          "Every unit has a single complete row, so nothing varies within units. Use pooled().");
    }
    return on(
        IntStream.rangeClosed(0, units()).map(unit -> starts[unit] - unit).toArray(),
        IntStream.range(0, units())
            .flatMap(unit -> IntStream.range(starts[unit], starts[unit + 1] - 1))
            .toArray());
  }

  /** The rows that come one period after another of their unit's. */
  public UnitRows following(Timeline timeline) {
    int[] newStarts = new int[units() + 1];
    IntStream.Builder later = IntStream.builder();
    for (int unit = 0; unit < units(); unit++) {
      newStarts[unit + 1] = newStarts[unit];
      for (int row = starts[unit] + 1; row < starts[unit + 1]; row++) {
        if (timeline.position(periods[row]) - timeline.position(periods[row - 1]) == 1
            && !borrowed.get(row)) {
          later.add(row);
          newStarts[unit + 1]++;
        }
      }
    }
    if (newStarts[units()] == 0) {
      throw new PanelException(
          "No unit has complete rows in two consecutive periods, so there is no difference to take."
              + " Use within(), or set the length of a period with step(…).");
    }
    return on(newStarts, later.build().toArray());
  }

  /** For each of these rows, the change in a column in levels since the row before. */
  public double[] changes(double[] levels) {
    double[] changes = new double[rows()];
    for (int row = 0; row < changes.length; row++) {
      changes[row] = levels[origin(row)] - levels[origin(row) - 1];
    }
    return changes;
  }

  /** Values of these rows at the places of the {@code rows} in levels, with NaN elsewhere. */
  public double[] inLevels(double[] values, int rows) {
    double[] spread = new double[rows];
    Arrays.fill(spread, Double.NaN);
    IntStream.range(0, values.length).forEach(row -> spread[origin(row)] = values[row]);
    return spread;
  }

  /** The units' means of a series, as a regressor or an instrument. */
  public Series meanOf(Series series) {
    return series.byUnit(meanOf(series.name), means(series));
  }

  public static String meanOf(String name) {
    return "mean(" + name + ")";
  }

  /** The mean of 1/Tᵢ, which is the inverse of their harmonic mean. */
  public double meanInverseSize() {
    return IntStream.range(0, units()).mapToDouble(unit -> 1.0 / size(unit)).sum() / units();
  }

  /** The weighted mean in each unit of a series that has no part by level. */
  public double[] means(Series series) {
    return means.of(series);
  }

  /** The weighted mean of values given by unit. */
  public double grandMean(double[] unitMeans) {
    return Products.dot(means.masses(), unitMeans)
        / (weights.length == 0 ? rows() : Products.sum(means.masses()));
  }

  /** A series less its unit's mean. */
  public Series deviations(Series series) {
    return series.less(means(series));
  }

  /** Any series less its units' means. Repeating it takes out the means' rounding error too. */
  public Series recentred(Series series) {
    Series rows = series.withRows(values(series));
    return rows.less(means.afresh(rows));
  }

  /** A series row by row, without weights. */
  public double[] values(Series series) {
    if (series.perRow.length > 0
        && series.offset == 0
        && series.lessByUnit.length + series.perLevel.length == 0) {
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
  public double[][] compress(List<Series> columns) {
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
  public int unitGrain() {
    return (int) Math.max(1, (long) GRAIN * units() / Math.max(1, rows()));
  }

  /** Shows the rows {@code from} up to {@code to} in blocks that fit the cache. */
  public void scan(List<Series> columns, int from, int to, Visitor visitor) {
    new RowBlocks(starts, weights, factors).scan(columns, from, to, visitor);
  }

  public static double[] withMeanOne(double[] weights) {
    double mean = DoubleStream.of(weights).average().orElse(1);
    return DoubleStream.of(weights).map(weight -> weight / mean).toArray();
  }
}
