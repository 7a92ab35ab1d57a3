package io.panelkit.io;

import io.panelkit.numeric.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** A variable's columns, one for each period, ready to be stacked into one. */
final class PeriodStack {
  /** Null where a period has no column, or an empty one. */
  private final List<@Nullable Column<?>> byPeriod = new ArrayList<>();

  private final List<Column<?>> filled = new ArrayList<>();
  private final Map<Integer, String> valueLabels = new TreeMap<>();

  PeriodStack(List<String> periods, Map<String, Column<?>> columns) {
    for (String period : periods) {
      Column<?> column = columns.get(period);
      if (column == null || column.countMissing() == column.size()) {
        byPeriod.add(null);
      } else {
        byPeriod.add(column);
        filled.add(column);
        valueLabels.putAll(ColumnNotes.of(column).valueLabels());
      }
    }
  }

  /** The label that all the periods' columns share, or nothing. */
  String label() {
    List<String> labels = filled.stream().map(c -> ColumnNotes.of(c).label()).distinct().toList();
    return labels.size() == 1 ? labels.get(0) : "";
  }

  /** For each of the wide table's {@code rows}, or for -1, its value in each period. */
  Column<?> stack(String name, String label, int[] rows) {
    Interrupts.check();
    ColumnNotes notes = new ColumnNotes(label, valueLabels, null, Map.of());
    boolean alike = filled.stream().map(Column::type).distinct().count() == 1;
    boolean whole = alike && filled.get(0) instanceof IntColumn;
    if (filled.stream().allMatch(column -> column instanceof NumericColumn)
        && (!alike || whole || filled.get(0) instanceof DoubleColumn)) {
      return NumberColumns.of(name, numbers(rows), whole, notes);
    }
    Column<?> stacked = alike ? filled.get(0).type().create(name) : StringColumn.create(name);
    for (int row : rows) {
      for (Column<?> column : byPeriod) {
        if (row < 0 || column == null || column.isMissing(row)) {
          stacked.appendMissing();
        } else {
          stacked.appendObj(alike ? column.get(row) : column.getUnformattedString(row));
        }
      }
    }
    return notes.attachTo(stacked);
  }

  /**
   * The same, for one of several indicators. A word among one indicator's cells made text of the
   * whole period, so this indicator's cells are judged again by themselves.
   */
  Column<?> stackIndicator(String name, String label, int[] rows) {
    Column<?> stacked = stack(name, label, rows);
    if (!(stacked instanceof StringColumn)) {
      return stacked;
    }
    double[] values = numbers(rows);
    int at = 0;
    for (int row : rows) {
      for (Column<?> column : byPeriod) {
        if (row >= 0 && column != null && !(column instanceof NumericColumn)) {
          String cell = column.getUnformattedString(row);
          DecimalMark mark = ColumnNotes.of(column).reading().mark();
          String number = mark == null ? null : mark.normalise(cell);
          if (number != null && !cell.matches("0\\d+")) {
            values[at] = Double.parseDouble(number);
          } else if (!MissingWords.amongNumbers(cell, ReadSettings.NONE)) {
            return stacked;
          }
        }
        at++;
      }
    }
    return NumberColumns.of(name, values, false, ColumnNotes.of(stacked));
  }

  private double[] numbers(int[] rows) {
    int periods = byPeriod.size();
    double[] values = new double[rows.length * periods];
    Arrays.fill(values, Double.NaN);
    for (int p = 0; p < periods; p++) {
      if (byPeriod.get(p) instanceof NumericColumn<?> column) {
        for (int unit = 0; unit < rows.length; unit++) {
          values[unit * periods + p] = rows[unit] < 0 ? Double.NaN : column.getDouble(rows[unit]);
        }
      }
    }
    return values;
  }
}
