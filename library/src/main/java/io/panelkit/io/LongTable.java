package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Places;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reshapes a table with a column for each period into one with a row for each unit and period. */
public final class LongTable {
  private final Table wide;
  private final WideColumns timed;

  private LongTable(Table wide, WideColumns timed) {
    this.wide = wide;
    this.timed = timed;
  }

  /** The long form of {@code wide}: the unit, the time, the variables, then all other columns. */
  public static Table of(Table wide, List<String> stubs) {
    return new LongTable(wide, WideColumns.in(wide, stubs)).build(stubs);
  }

  private Table build(List<String> stubs) {
    if ((long) wide.rowCount() * timed.periods().size() > Integer.MAX_VALUE - 8) {
      throw new PanelException(
          "The long table would have over 2,000,000,000 rows. Keep fewer periods.");
    }
    Set<Column<?>> used = new HashSet<>();
    timed.byStub().values().forEach(columns -> used.addAll(columns.values()));
    List<Column<?>> naming = new ArrayList<>();
    List<Column<?>> others = new ArrayList<>();
    boolean bare = timed.byStub().keySet().equals(Set.of(""));
    for (Column<?> column : wide.columns()) {
      if (!used.contains(column)) {
        (bare && IndicatorRows.NAME.matcher(column.name()).matches() ? naming : others).add(column);
      }
    }
    if (!naming.isEmpty()) {
      IndicatorRows rows = IndicatorRows.of(naming, others);
      return table(rows.fixed(), rows.firstRows(), indicators(rows.indicators(), stubs));
    }
    int[] rows = Places.all(wide.rowCount());
    String bareName = stubs.size() == 1 ? stubs.get(0) : "value";
    List<Column<?>> variables = new ArrayList<>();
    timed
        .byStub()
        .forEach(
            (stub, columns) -> {
              PeriodStack stack = new PeriodStack(timed.periods(), columns);
              variables.add(stack.stack(stub.isEmpty() ? bareName : stub, stack.label(), rows));
            });
    return table(others, rows, variables);
  }

  private List<Column<?>> indicators(List<IndicatorRows.Indicator> indicators, List<String> stubs) {
    if (!stubs.isEmpty() && indicators.size() > 1) {
      throw new PanelException(
          "The table holds %d indicators, which cannot all be named %s. Use Data.toLong(table)."
              .formatted(indicators.size(), stubs.get(0)));
    }
    PeriodStack stack =
        new PeriodStack(timed.periods(), Objects.requireNonNull(timed.byStub().get("")));
    List<Column<?>> variables = new ArrayList<>();
    for (IndicatorRows.Indicator indicator : indicators) {
      String code = indicator.code().replaceAll("[^\\p{L}\\d]+", "_").replaceAll("^_|_$", "");
      variables.add(
          stack.stackIndicator(
              stubs.isEmpty() ? code : stubs.get(0), indicator.title(), indicator.rows()));
    }
    return variables;
  }

  /** Puts the unit and the time before the variables, and repeats the {@code fixed} columns. */
  private Table table(List<Column<?>> fixed, int[] firstRows, List<Column<?>> variables) {
    int periods = timed.periods().size();
    int[] repeated = new int[firstRows.length * periods];
    Arrays.setAll(repeated, row -> firstRows[row / periods]);
    Column<?> unit =
        fixed.stream()
            .filter(c -> !(c instanceof DoubleColumn) || c.equals(fixed.get(0)))
            .filter(c -> c.subset(firstRows).countUnique() == firstRows.length)
            .findFirst()
            .orElse(fixed.isEmpty() ? null : fixed.get(0));
    List<Column<?>> dimensions = unit == null ? List.of() : EurostatLayout.dimensions(unit);
    List<Column<?>> columns = new ArrayList<>();
    columns.add(
        unit == null
            ? IntColumn.create("unit", Arrays.stream(repeated).map(row -> row + 1))
            : repeat(unit, repeated));
    columns.add(
        time(
            repeated.length,
            Stream.concat(strayWarning(), EurostatLayout.warnings(dimensions)).toList()));
    columns.addAll(variables);
    Stream.concat(fixed.stream(), dimensions.stream())
        .filter(c -> !c.equals(unit))
        .forEach(c -> columns.add(repeat(c, repeated)));
    ColumnNames header = ColumnNames.of(columns.stream().map(Column::name).toList());
    for (int c = 0; c < columns.size(); c++) {
      columns.get(c).setName(header.names().get(c));
    }
    return header.table(wide.name() == null ? "long" : wide.name(), columns);
  }

  private static Column<?> repeat(Column<?> column, int[] rows) {
    return ColumnNotes.of(column).attachTo(column.subset(rows));
  }

  private Stream<String> strayWarning() {
    return timed.strays().isEmpty()
        ? Stream.of()
        : Stream.of(
            ("Data.toLong made no period of %s. If such a column holds one, rename it like the"
                    + " others and reshape again.")
                .formatted(TableBounds.quote(timed.strays())));
  }

  private Column<?> time(int rows, List<String> warnings) {
    List<String> periods = timed.periods();
    String name = timed.areYears() ? "year" : "period";
    ColumnNotes notes = ColumnNotes.NONE.with(ReadingNotes.NONE.withWarnings(warnings));
    if (!periods.stream().allMatch(period -> period.matches("\\d+"))) {
      return notes.attachTo(
          StringColumn.create(
              name, IntStream.range(0, rows).mapToObj(row -> periods.get(row % periods.size()))));
    }
    double[] numbers = periods.stream().mapToDouble(Double::parseDouble).toArray();
    double[] byRow = new double[rows];
    Arrays.setAll(byRow, row -> numbers[row % numbers.length]);
    return NumberColumns.of(name, byRow, true, notes);
  }
}
