package io.panelkit.engine.leastsquares;

import io.panelkit.numeric.GroupSums;
import io.panelkit.numeric.Parallel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The weighted means of series in each unit of a layout. Each is taken once, and then shared. */
final class UnitMeans {
  private final UnitRows layout;
  private final Map<Series, double[]> known = new ConcurrentHashMap<>();
  private volatile double @Nullable [] masses;

  UnitMeans(UnitRows layout) {
    this.layout = layout;
  }

  double[] of(Series series) {
    return known.computeIfAbsent(series, this::afresh);
  }

  /** The means of a series that will not be asked about again. */
  double[] afresh(Series series) {
    return compute(List.of(series))[0];
  }

  /** Takes the means of many series in one pass. */
  void prepare(List<Series> columns) {
    List<Series> wanted =
        columns.stream().filter(x -> x.perRow.length > 0 && !known.containsKey(x)).toList();
    double[][] found = wanted.isEmpty() ? new double[0][] : compute(wanted);
    for (int j = 0; j < found.length; j++) {
      known.putIfAbsent(wanted.get(j), found[j]);
    }
  }

  /** Lets go of a series that is no longer needed. */
  void forget(Series series) {
    known.remove(series);
  }

  /** Each unit's total weight. */
  double[] masses() {
    double[] made = masses;
    if (made == null) {
      made = new double[layout.units()];
      for (int unit = 0; unit < made.length; unit++) {
        made[unit] = layout.mass(unit);
      }
      masses = made;
    }
    return made;
  }

  /** Either every one of the series has a part by row, or none has. */
  private double[][] compute(List<Series> columns) {
    double[][] rows =
        columns.stream().map(x -> x.perRow).filter(x -> x.length > 0).toArray(double[][]::new);
    double[][] result =
        Parallel.byColumn(columns.size(), layout.units(), j -> new double[layout.units()])
            .toArray(new double[0][]);
    double[] mass = masses();
    Parallel.ranges(
        layout.units(),
        layout.unitGrain(),
        (from, to) -> {
          GroupSums.add(rows, layout.weights, layout.starts, from, to, result, 0);
          for (int j = 0; j < result.length; j++) {
            average(columns.get(j), mass, from, to, result[j]);
          }
        });
    return result;
  }

  /** Turns the units' sums of a series' part by row into its means. */
  private static void average(Series series, double[] mass, int from, int to, double[] sums) {
    double[] lessByUnit = series.lessByUnit;
    for (int unit = from; unit < to; unit++) {
      sums[unit] =
          series.offset + sums[unit] / mass[unit] - (lessByUnit.length > 0 ? lessByUnit[unit] : 0);
    }
  }
}
