package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import io.panelkit.numeric.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reshapes a table with a row for each unit and period into one with a row for each unit. */
public final class WideTable {
  private static final int MOST_COLUMNS = 120_000;

  private final Column<?> unit;
  private final Column<?> time;
  private final Factor units;
  private final Factor periods;

  /** Where each unit first stands. */
  private final int[] firstRows;

  private WideTable(Column<?> unit, Column<?> time) {
    this.unit = unit;
    this.time = time;
    this.units = complete(unit, RowKeys.units(unit));
    this.periods = complete(time, Coding.of(time));
    this.firstRows = new int[units.levels()];
    for (int row = unit.size() - 1; row >= 0; row--) {
      firstRows[units.codes()[row]] = row;
    }
  }

  /**
   * The unit, a column for each variable and period, and the columns that are constant within
   * units. With no {@code variables}, they are all the columns that vary within a unit.
   */
  public static Table of(Table table, String unit, String time, List<String> variables) {
    Source source = new Source(table);
    List<String> names = List.copyOf(source.names());
    Function<String, Column<?>> named =
        name -> source.column(names.get(Names.place("column", name, names)));
    List<Column<?>> chosen =
        Stream.concat(Stream.of(unit, time), variables.stream()).<Column<?>>map(named).toList();
    Set<String> seen = new HashSet<>();
    for (Column<?> column : chosen) {
      if (!seen.add(column.name())) {
        throw new PanelException(
            "'%s' is named twice. Give the unit, the time and then the variables: Data.toWide(table, \"id\", \"year\", \"wage\")."
                .formatted(column.name()));
      }
    }
    if (source.rows() == 0) {
      throw new PanelException(
          "The table has no rows. Check the file, or the filter that made it.");
    }
    WideTable wide = new WideTable(chosen.get(0), chosen.get(1));
    List<Column<?>> spread = new ArrayList<>(chosen.subList(2, chosen.size()));
    List<Column<?>> constant = new ArrayList<>();
    for (String name : names.stream().filter(other -> !seen.contains(other)).toList()) {
      Column<?> column = source.column(name);
      if (wide.isConstant(column)) {
        constant.add(column);
      } else if (variables.isEmpty()) {
        spread.add(column);
      }
    }
    return wide.table(Objects.requireNonNullElse(table.name(), "wide"), spread, constant);
  }

  private Table table(String title, List<Column<?>> spread, List<Column<?>> constant) {
    refuseSize(Math.max(1, spread.size()));
    int[][] rows = rowsByPeriod();
    int[] order = periodOrder();
    Factor labels =
        ColumnNotes.of(time).periods() == null ? periods : periods.labelled(ColumnNotes.of(time));
    List<Column<?>> columns = new ArrayList<>(List.of(Columns.pick(unit, firstRows)));
    for (Column<?> variable : spread) {
      columns.addAll(
          Parallel.map(
              order.length,
              p ->
                  Columns.pick(variable, rows[order[p]])
                      .setName(name(variable.name(), labels.label().apply(order[p])))));
    }
    columns.addAll(Columns.pick(constant, firstRows));
    Set<String> taken = new HashSet<>();
    for (Column<?> column : columns) {
      if (!taken.add(column.name().toLowerCase(Locale.ROOT))) {
        throw new PanelException(
            "The wide table would have two columns named %s. Rename or drop the one that it comes from."
                .formatted(column.name()));
      }
    }
    Table wide = Table.create(title);
    // addColumns compares every pair of names, which takes minutes on the widest tables.
    wide.columns().addAll(columns);
    return wide;
  }

  /** A name that a formula can use as it is: wage1980, x1_1980, wage_2019_07 or wage_m1 for −1. */
  private static String name(String variable, String period) {
    String plain = period.replaceFirst("^-", "m").replaceAll("[^\\p{L}\\d.]+", "_");
    boolean joins = !variable.matches("(?s).*\\d") && plain.matches("\\d[^_]*");
    return variable + (joins || variable.endsWith("_") ? "" : "_") + plain;
  }

  /** For each period and unit, its row or −1. */
  private int[][] rowsByPeriod() {
    int[][] rows = new int[periods.levels()][units.levels()];
    Stream.of(rows).forEach(each -> Arrays.fill(each, -1));
    for (int row = 0; row < unit.size(); row++) {
      int u = units.codes()[row];
      int p = periods.codes()[row];
      if (rows[p][u] >= 0) {
        throw new PanelException(
            "Unit %s has two rows for %s %s (rows %d and %d). Each unit needs one row a period: drop or aggregate them."
                .formatted(
                    units.level().apply(u),
                    time.name(),
                    time.getString(row),
                    rows[p][u] + 1,
                    row + 1));
      }
      rows[p][u] = row;
    }
    return rows;
  }

  /** Text that spells times is put in their order, so that 2019m10 follows 2019m9. */
  private int[] periodOrder() {
    IntStream codes = IntStream.range(0, periods.levels());
    if (!(time instanceof StringColumn)) {
      return codes.toArray();
    }
    try {
      Stream<String> levels = IntStream.range(0, periods.levels()).mapToObj(periods.level());
      double[] ticks = TimeColumn.read(StringColumn.create(time.name(), levels)).ticks();
      return codes
          .boxed()
          .sorted(Comparator.comparingDouble(p -> ticks[p]))
          .mapToInt(p -> p)
          .toArray();
    } catch (PanelException notTimes) {
      return codes.toArray();
    }
  }

  private boolean isConstant(Column<?> column) {
    for (int row = 0; row < column.size(); row++) {
      int first = firstRows[units.codes()[row]];
      boolean same =
          column instanceof DoubleColumn numbers
              ? Double.compare(numbers.getDouble(row), numbers.getDouble(first)) == 0
              : Objects.equals(column.get(row), column.get(first));
      if (!same) {
        return false;
      }
    }
    return true;
  }

  private void refuseSize(int variables) {
    long columns = (long) variables * periods.levels();
    if (columns > MOST_COLUMNS
        || 12.0 * columns * units.levels() > Runtime.getRuntime().maxMemory()) {
      throw new PanelException(
          ("The wide table would be too large: %d rows of %d columns, since %s has %d values. Check"
                  + " that it is the time, or keep fewer periods or variables.")
              .formatted(units.levels(), columns, time.name(), periods.levels()));
    }
  }

  private static Factor complete(Column<?> column, Factor values) {
    for (int row = 0; row < column.size(); row++) {
      if (values.codes()[row] < 0) {
        throw new PanelException(
            "Row %d has no %s, so it has no place in a wide table. Fill it in, or drop the row."
                .formatted(row + 1, column.name()));
      }
    }
    return values;
  }
}
