package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import io.panelkit.numeric.Parallel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.strings.DictionaryMap;

/**
 * The user's table, held still. A small table is copied. A large one is not, to spare the memory,
 * and a column of it that changes after its first use is refused.
 */
final class Source {
  private static final long MOST_CELLS_COPIED = 250_000;

  private final Map<String, Column<?>> columns = new LinkedHashMap<>();
  private final Map<String, Long> fingerprints = new ConcurrentHashMap<>();
  private final int rows;
  private final boolean copied;

  Source(Table table) {
    rows = table.rowCount();
    copied = (long) rows * table.columnCount() <= MOST_CELLS_COPIED;
    for (Column<?> column : table.columns()) {
      if (column.size() != rows) {
        throw new PanelException(
            "The column '"
                + column.name()
                + "' has "
                + column.size()
                + " values and the table has "
                + rows
                + " rows. Give every column the same length.");
      }
      columns.put(column.name(), copied ? ColumnNotes.of(column).attachTo(column.copy()) : column);
    }
  }

  int rows() {
    return rows;
  }

  Set<String> names() {
    return Collections.unmodifiableSet(columns.keySet());
  }

  boolean isNumeric(String name) {
    Column<?> column = columns.get(name);
    return column instanceof NumericColumn || column instanceof BooleanColumn;
  }

  Column<?> column(String name) {
    Column<?> column = Objects.requireNonNull(columns.get(name));
    if (!copied) {
      long now = column.size() == rows ? fingerprint(column) : 0;
      if (column.size() != rows || fingerprints.computeIfAbsent(name, key -> now) != now) {
        throw new PanelException(
            "The column '"
                + name
                + "' has changed since Panel.of was called on its table. Call Panel.of again, and"
                + " refit.");
      }
    }
    return column;
  }

  /** A numeric column's values in the rows {@code order}, or in all rows. NaN is missing. */
  double[] numbers(String name, int @Nullable [] order) {
    Column<?> column = column(name);
    double[] values = new double[order == null ? rows : order.length];
    Parallel.ranges(values.length, Rows.GRAIN, (from, to) -> read(column, order, values, from, to));
    return values;
  }

  private static void read(
      Column<?> column, int @Nullable [] order, double[] values, int from, int to) {
    if (column instanceof DoubleColumn doubles) {
      for (int r = from; r < to; r++) {
        int row = order == null ? r : order[r];
        values[r] = finite(doubles.getDouble(row), column, row);
      }
    } else if (column instanceof NumericColumn<?> numbers) {
      for (int r = from; r < to; r++) {
        int row = order == null ? r : order[r];
        values[r] = finite(numbers.getDouble(row), column, row);
      }
    } else if (column instanceof BooleanColumn flags) {
      for (int r = from; r < to; r++) {
        int row = order == null ? r : order[r];
        values[r] = flags.isMissing(row) ? Double.NaN : flags.get(row) ? 1 : 0;
      }
    }
  }

  private static double finite(double value, Column<?> column, int row) {
    if (Math.abs(value) == Double.POSITIVE_INFINITY) {
      throw new PanelException(
          "The column '"
              + column.name()
              + "' holds "
              + value
              + " in row "
              + (row + 1)
              + ". Replace it with a number, or set it to missing.");
    }
    return value;
  }

  private static long fingerprint(Column<?> column) {
    return Parallel.sum(
        column.size(),
        Rows.GRAIN,
        (from, to) -> new long[] {hash(column, from, to)},
        (a, b) -> a[0] = mix(a[0], b[0]))[0];
  }

  private static long hash(Column<?> column, int from, int to) {
    long hash = 0;
    if (column instanceof DoubleColumn doubles) {
      for (int row = from; row < to; row++) {
        hash = mix(hash, Double.doubleToRawLongBits(doubles.getDouble(row)));
      }
    } else if (column instanceof IntColumn integers) {
      for (int row = from; row < to; row++) {
        hash = mix(hash, integers.getInt(row));
      }
    } else if (column instanceof StringColumn text) {
      DictionaryMap dictionary = text.getDictionary();
      for (int row = from; row < to; row++) {
        hash = mix(hash, dictionary.getKeyForIndex(row));
      }
    } else {
      for (int row = from; row < to; row++) {
        hash = mix(hash, column.valueHash(row));
      }
    }
    return hash;
  }

  private static long mix(long hash, long value) {
    return Long.rotateLeft(hash, 5) + (value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L;
  }
}
