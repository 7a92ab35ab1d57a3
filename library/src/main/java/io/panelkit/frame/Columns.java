package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Gets Tablesaw columns out of a frame, and copies rows of them, always with their labels. */
public final class Columns {
  private Columns() {}

  /** The rows that {@code where} keeps, in the order of the user's table, as a table of its own. */
  public static Table table(Frame frame) {
    int[] rows =
        frame.condition().isEmpty()
            ? Places.all(frame.source().rows())
            : Rows.inTable(frame.index(), frame.selected());
    return table("", pick(of(frame), rows));
  }

  /** Some rows of the index, in some of the columns. */
  public static List<Column<?>> corner(Frame frame, List<String> names, int[] rows) {
    int[] tableRows = IntStream.of(rows).map(frame.index()::tableRow).toArray();
    return names.stream()
        .<Column<?>>map(
            name -> {
              double[] derived = frame.derived(name);
              return derived == null
                  ? pick(frame.source().column(name), tableRows)
                  : DoubleColumn.create(name, Rows.pick(derived, rows));
            })
        .toList();
  }

  static Table table(String title, List<Column<?>> columns) {
    Map<String, String> seen = new HashMap<>();
    for (Column<?> column : columns) {
      String twin = seen.put(column.name().toLowerCase(Locale.ROOT), column.name());
      if (twin != null) {
        throw new PanelException(
            "A table cannot hold both '%s' and '%s': its names must differ in more than letter case. Give one of them another name."
                .formatted(twin, column.name()));
      }
    }
    return Table.create(title, columns);
  }

  /** Every column of the user's, with every row of the table. They may be the frame's own. */
  static List<Column<?>> of(Frame frame) {
    return frame.ownNames().stream().<Column<?>>map(name -> of(frame, name)).toList();
  }

  static Column<?> of(Frame frame, String name) {
    double[] derived = frame.derived(name);
    return derived == null ? frame.source().column(name) : computed(frame, name, derived);
  }

  /** A column from values in the order of the index. */
  static Column<?> computed(Frame frame, String name, double[] values) {
    PanelIndex index = frame.index();
    double[] inTable = new double[frame.source().rows()];
    Arrays.fill(inTable, Double.NaN);
    for (int row = 0; row < values.length; row++) {
      inTable[index.tableRow(row)] = values[row];
    }
    return replacing(frame, DoubleColumn.create(name, inTable));
  }

  /** Gives a new column the label of the one that it replaces, if there is one. */
  static Column<?> replacing(Frame frame, Column<?> column) {
    Source source = frame.source();
    return source.names().contains(column.name())
        ? ColumnNotes.of(source.column(column.name())).labelOnly().attachTo(column)
        : column;
  }

  static List<Column<?>> pick(List<Column<?>> columns, int[] rows) {
    return Parallel.map(columns.size(), c -> pick(columns.get(c), rows));
  }

  /** A new column of these rows. A negative row is a missing value. */
  static Column<?> pick(Column<?> column, int[] rows) {
    return ColumnNotes.of(column).attachTo(copied(column, rows));
  }

  private static <T> Column<?> copied(Column<T> column, int[] rows) {
    if (column instanceof StringColumn && rows.length > Rows.GRAIN) {
      return TextColumns.of(column.name(), List.of(Coding.of(column).on(rows)));
    }
    if (column instanceof DoubleColumn from) {
      DoubleColumn to = from.emptyCopy(rows.length);
      for (int r = 0; r < rows.length; r++) {
        to.set(r, rows[r] < 0 ? Double.NaN : from.getDouble(rows[r]));
      }
      return to;
    }
    Column<T> to = column.emptyCopy();
    for (int row : rows) {
      if (row < 0) {
        to.appendMissing();
      } else {
        to.append(column, row);
      }
    }
    return to;
  }

  static Column<?> renamed(Column<?> column, String name) {
    return pick(column, Places.all(column.size())).setName(name);
  }

  /** What a column holds, in a word. Columns of one kind can be stacked and matched. */
  static String kind(Column<?> column) {
    if (column instanceof NumericColumn || column instanceof BooleanColumn) {
      return "numbers";
    }
    if (column instanceof StringColumn) {
      return "text";
    }
    return switch (column.type().name()) {
      case "LOCAL_DATE" -> "dates";
      case "LOCAL_TIME" -> "times of day";
      case "INSTANT" -> "instants";
      default -> "dates with times of day";
    };
  }
}
