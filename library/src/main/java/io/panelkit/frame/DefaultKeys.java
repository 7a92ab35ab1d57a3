package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Takes a table's first two columns for the unit and the time, and says when that is doubtful. */
public final class DefaultKeys {
  private static final int FIRST_YEAR = 1500;
  private static final int LAST_YEAR = 2200;
  private static final Pattern HAS_YEAR = Pattern.compile("(?<!\\d)(?:1[5-9]|2[01])\\d\\d");
  private static final Pattern TIME_NAME =
      Pattern.compile("(?i)t|time|period|wave|date|year|yr|quarter|month|week|day");

  private DefaultKeys() {}

  public static Frame frame(Table data) {
    if (data.columnCount() < 2) {
      throw new PanelException(
          "The table has "
              + (data.columnCount() == 0
                  ? "no columns"
                  : "one column, '" + data.column(0).name() + "'")
              + ". A panel needs a unit, a time and its variables: check how the file was read.");
    }
    Column<?> first = data.column(0);
    Column<?> second = data.column(1);
    if (first instanceof DoubleColumn numbers
        && IntStream.range(0, first.size()).anyMatch(r -> Math.abs(numbers.getDouble(r) % 1) > 0)) {
      throw new PanelException(
          "The first column, '"
              + first.name()
              + "', holds fractions, so it is probably not the unit. Name the unit and the time:"
              + " Panel.of(data, unit, time).");
    }
    boolean turned =
        (holdsTime(first) && !holdsTime(second))
            || (isNamedAsTime(first) && !isNamedAsTime(second));
    if (!turned) {
      return Frame.of(data, first.name(), second.name());
    }
    String doubt =
        "The first column, %s, was taken for the unit, but it looks like the time. If it is, write Panel.of(data, \"%s\", \"%s\"). If it is the unit, Panel.of(data, \"%s\", \"%s\") says so."
            .formatted(first.name(), second.name(), first.name(), first.name(), second.name());
    try {
      return Frame.of(data, first.name(), second.name()).warned(List.of(doubt));
    } catch (PanelException refused) {
      throw new PanelException(doubt + "\n" + refused.getMessage(), refused);
    }
  }

  private static boolean isNamedAsTime(Column<?> column) {
    return TIME_NAME.matcher(column.name().strip()).matches();
  }

  /** Whether a column holds dates, years, or periods with a year in them. */
  private static boolean holdsTime(Column<?> column) {
    if (Dates.isDateType(column) || ColumnNotes.of(column).periods() != null) {
      return true;
    }
    // One value settles most cases, and spares a large table the reading.
    if (!HAS_YEAR.matcher(firstValue(column)).find()) {
      return false;
    }
    try {
      TimeColumn time = TimeColumn.read(column);
      return !time.frequency().isEmpty()
          || Arrays.stream(time.ticks()).noneMatch(tick -> tick < FIRST_YEAR || tick > LAST_YEAR);
    } catch (PanelException notTime) {
      return false;
    }
  }

  private static String firstValue(Column<?> column) {
    for (int row = 0; row < column.size(); row++) {
      if (!column.isMissing(row)) {
        return column instanceof NumericColumn<?> numbers
            ? Long.toString((long) numbers.getDouble(row))
            : column.getUnformattedString(row);
      }
    }
    return "";
  }
}
