package io.panelkit.engine.leastsquares;

import java.util.stream.IntStream;

/** A slope in time for each unit that has two rows or more. */
final class UnitTrends {
  private final UnitRows units;

  /** Time less its unit's mean, scaled to length one in each unit; empty if there are no trends. */
  final double[] direction;

  UnitTrends(UnitRows units) {
    this.units = units;
    direction = units.times.clone();
    for (int unit = 0; direction.length > 0 && unit < units.units(); unit++) {
      int from = units.starts[unit];
      int to = units.starts[unit + 1];
      double total = 0;
      for (int row = from; row < to; row++) {
        direction[row] -= units.times[from];
        total += units.weight(row) * direction[row];
      }
      double mean = total / units.mass(unit);
      IntStream.range(from, to).forEach(row -> direction[row] -= mean);
      double length = Math.sqrt(along(unit, direction));
      IntStream.range(from, to)
          .forEach(row -> direction[row] = length > 0 ? direction[row] / length : 0);
    }
  }

  boolean isEmpty() {
    return direction.length == 0;
  }

  int count() {
    return isEmpty()
        ? 0
        : (int) IntStream.range(0, units.units()).filter(unit -> units.size(unit) > 1).count();
  }

  /** A series less its trends. Its units' means stay as they are. */
  Series removed(Series series) {
    if (isEmpty()) {
      return series;
    }
    double[] values = units.values(series);
    double[] rows = series.perRow.length == 0 ? new double[values.length] : series.perRow.clone();
    for (int unit = 0; unit < units.units(); unit++) {
      double slope = along(unit, values);
      for (int row = units.starts[unit]; row < units.starts[unit + 1]; row++) {
        rows[row] -= slope * direction[row];
      }
    }
    return series.withParts(series.offset, rows, series.lessByUnit, series.perLevel);
  }

  /** The length of a unit's values along its trend. */
  double along(int unit, double[] values) {
    double sum = 0;
    for (int row = units.starts[unit]; row < units.starts[unit + 1]; row++) {
      sum += units.weight(row) * direction[row] * values[row];
    }
    return sum;
  }
}
