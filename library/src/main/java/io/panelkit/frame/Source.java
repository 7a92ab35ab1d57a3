package io.panelkit.frame;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import io.panelkit.numeric.Parallel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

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
    this(table.columns());
  }

  Source(List<Column<?>> all) {
    rows = all.isEmpty() ? 0 : all.get(0).size();
    copied = (long) rows * all.size() <= MOST_CELLS_COPIED;
    for (Column<?> column : all) {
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

  /** What to add when a column is not found: nothing, or a sentence that starts with a space. */
  String otherSheets() {
    return columns.values().stream()
        .map(column -> ColumnNotes.of(column).reading().sheetAdvice())
        .filter(advice -> !advice.isEmpty())
        .findFirst()
        .orElse("");
  }

  boolean isNumeric(String name) {
    Column<?> column = columns.get(name);
    return column instanceof NumericColumn || column instanceof BooleanColumn;
  }

  Column<?> column(String name) {
    Column<?> column = unchecked(name);
    if (!copied) {
      verify(name, Fingerprint.of(column));
    }
    return column;
  }

  /**
   * A numeric column's values in the rows {@code order}, or in all rows, in an array of the
   * caller's own. NaN is missing.
   */
  double[] numbers(String name, int @Nullable [] order) {
    Numbers own = order == null ? ownArray(name) : null;
    if (own != null) {
      return own.values().clone();
    }
    Column<?> column = column(name);
    double[] values = new double[order == null ? rows : order.length];
    Parallel.ranges(values.length, Rows.GRAIN, (from, to) -> read(column, order, values, from, to));
    return values;
  }

  /** The array that holds a column, if one of doubles does. It must be left as it is. */
  @Nullable Numbers ownArray(String name) {
    Column<?> column = unchecked(name);
    double[] values = column instanceof DoubleColumn doubles ? ColumnArrays.of(doubles) : null;
    if (values == null) {
      return null;
    }
    Fingerprint found = Fingerprint.withSquares(values);
    for (int row = 0; !Double.isFinite(found.squares()) && row < rows; row++) {
      finite(values[row], column, row);
    }
    verify(name, found.hash());
    return new Numbers(values, found.squares());
  }

  private Column<?> unchecked(String name) {
    Column<?> column = Objects.requireNonNull(columns.get(name));
    if (column.size() != rows) {
      throw changed(name);
    }
    return column;
  }

  private void verify(String name, long fingerprint) {
    if (fingerprints.computeIfAbsent(name, key -> fingerprint) != fingerprint) {
      throw changed(name);
    }
  }

  private static PanelException changed(String name) {
    return new PanelException(
        "The column '"
            + name
            + "' has changed since Panel.of was called on its table. Call Panel.of again, and"
            + " refit.");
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

  @CanIgnoreReturnValue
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
}
