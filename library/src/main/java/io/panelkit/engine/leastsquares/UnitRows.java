package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.formula.Term;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Partition;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Timeline;
import io.panelkit.numeric.GroupSums;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.StreamingQr;
import io.panelkit.spec.ModelSpec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
  private final Map<Series, double[]> means = new ConcurrentHashMap<>();
  private volatile double @Nullable [] masses;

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

  /** Each unit's {@link #mass}. Leave it as it is. */
  double[] masses() {
    double[] made = masses;
    if (made == null) {
      made = new double[units()];
      for (int unit = 0; unit < made.length; unit++) {
        made[unit] = mass(unit);
      }
      masses = made;
    }
    return made;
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

  /** Where each unit starts among some rows, then their number. A unit with none is left out. */
  public int[] startsAmong(int[] kept) {
    int[] found = new int[starts.length];
    int count = 0;
    for (int unit = 0, place = 0; unit < units(); unit++) {
      while (place < kept.length && kept[place] < starts[unit + 1]) {
        place++;
      }
      if (place > found[count]) {
        found[++count] = place;
      }
    }
    return Arrays.copyOf(found, count + 1);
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
    return means.computeIfAbsent(series, key -> computeMeans(List.of(key))[0]);
  }

  /** Takes the {@link #means} of many series in one pass, and keeps them. */
  void prepareMeans(List<Series> columns) {
    List<Series> wanted =
        columns.stream().filter(x -> x.perRow.length > 0 && !means.containsKey(x)).toList();
    double[][] found = computeMeans(wanted);
    for (int j = 0; j < found.length; j++) {
      means.putIfAbsent(wanted.get(j), found[j]);
    }
  }

  /** Lets go of a series that is no longer needed. */
  void forgetMeans(Series series) {
    means.remove(series);
  }

  /** The weighted mean of values given by unit. */
  public double grandMean(double[] unitMeans) {
    return Products.dot(masses(), unitMeans)
        / (weights.length == 0 ? rows() : Products.sum(masses()));
  }

  /** A series less its unit's mean. */
  public Series deviations(Series series) {
    return series.less(means(series), unit -> 1);
  }

  /** Any series less its units' means. Repeating it takes out the means' rounding error too. */
  public Series recentred(Series series) {
    Series rows = series.withRows(values(series));
    return rows.less(computeMeans(List.of(rows))[0], unit -> 1);
  }

  /** A series row by row, without weights. */
  public double[] values(Series series) {
    if (series.perRow.length > 0
        && series.offset == 0
        && series.perUnit.length + series.perLevel.length == 0) {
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
    int height = Math.min(BLOCK, to - from);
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

  public static double[] withMeanOne(double[] weights) {
    double mean = DoubleStream.of(weights).average().orElse(1);
    return DoubleStream.of(weights).map(weight -> weight / mean).toArray();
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
    double[] perUnit = series.perUnit;
    double offset = series.offset;
    int factorsAdded = 0;
    if (perRow.length > 0 && perUnit.length > 0 && series.perLevel.length > 0) {
      int[] codes = factors.get(0).codes();
      double[] effects = series.perLevel[factorsAdded++];
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] + perUnit[units[r]] + offset + effects[codes[first + r]];
      }
    } else if (perRow.length > 0 && perUnit.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] + perUnit[units[r]] + offset;
      }
    } else if (perRow.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perRow[first + r] + offset;
      }
    } else if (perUnit.length > 0) {
      for (int r = 0; r < rows; r++) {
        out[r] = perUnit[units[r]] + offset;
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

  /** Either every one of the series has a part by row, or none has. */
  private double[][] computeMeans(List<Series> columns) {
    double[][] rows =
        columns.stream().map(x -> x.perRow).filter(x -> x.length > 0).toArray(double[][]::new);
    double[][] result =
        Parallel.byColumn(columns.size(), units(), j -> new double[units()])
            .toArray(new double[0][]);
    double[] mass = masses();
    Parallel.ranges(
        columns.isEmpty() ? 0 : units(),
        unitGrain(),
        (from, to) -> {
          GroupSums.add(rows, weights, starts, from, to, result, 0);
          for (int j = 0; j < result.length; j++) {
            average(columns.get(j), mass, from, to, result[j]);
          }
        });
    return result;
  }

  /** Turns the units' sums of a series' part by row into its means. */
  private void average(Series series, double[] mass, int from, int to, double[] sums) {
    double[] perUnit = series.perUnit;
    for (int unit = from; unit < to; unit++) {
      sums[unit] =
          (perUnit.length > 0 ? perUnit[unit] : 0) + (series.offset + sums[unit] / mass[unit]);
    }
  }
}
