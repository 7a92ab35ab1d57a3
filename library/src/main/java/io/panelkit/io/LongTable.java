package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reshapes a table with a column for each period into one with a row for each unit and period. */
public final class LongTable {
  private static final Pattern INDICATOR =
      Pattern.compile("(?i)(indicator|series|variable|measure)([ _.]?(name|code|id))?");

  private final Table wide;
  private final WideColumns timed;

  /** The columns that say which variable a row holds, as in the World Bank's files. */
  private final List<Column<?>> indicators = new ArrayList<>();

  /** The columns that describe the unit. */
  private final List<Column<?>> fixed = new ArrayList<>();

  private LongTable(Table wide, WideColumns timed) {
    this.wide = wide;
    this.timed = timed;
    Set<Column<?>> used = new HashSet<>();
    timed.byStub().values().forEach(columns -> used.addAll(columns.values()));
    boolean bare = timed.byStub().keySet().equals(Set.of(""));
    for (Column<?> column : wide.columns()) {
      if (!used.contains(column)) {
        (bare && INDICATOR.matcher(column.name()).matches() ? indicators : fixed).add(column);
      }
    }
  }

  /** The long form of {@code wide}: the unit, the time, the variables, then all other columns. */
  public static Table of(Table wide, List<String> stubs) {
    return new LongTable(wide, WideColumns.in(wide, stubs)).build(stubs);
  }

  private Table build(List<String> stubs) {
    int[] units = IntStream.range(0, wide.rowCount()).toArray();
    List<Column<?>> variables = new ArrayList<>();
    if (indicators.isEmpty()) {
      String bareName = stubs.size() == 1 ? stubs.get(0) : "value";
      for (var stub : timed.byStub().entrySet()) {
        String name = stub.getKey().isEmpty() ? bareName : stub.getKey();
        variables.add(stack(name, "", stub.getValue(), units));
      }
    } else {
      units = spread(stubs, variables);
    }
    int periods = timed.periods().size();
    int[] repeated =
        Arrays.stream(units).flatMap(row -> IntStream.range(0, periods).map(p -> row)).toArray();
    List<Column<?>> columns = new ArrayList<>();
    int[] firstRows = units;
    Column<?> unit =
        fixed.stream()
            .filter(c -> !(c instanceof DoubleColumn) || c.equals(fixed.get(0)))
            .filter(c -> c.subset(firstRows).countUnique() == firstRows.length)
            .findFirst()
            .orElse(fixed.isEmpty() ? null : fixed.get(0));
    columns.add(
        unit == null
            ? IntColumn.create("unit", Arrays.stream(repeated).map(row -> row + 1))
            : repeat(unit, repeated));
    columns.add(time(repeated.length));
    columns.addAll(variables);
    fixed.stream().filter(c -> !c.equals(unit)).forEach(c -> columns.add(repeat(c, repeated)));
    ColumnNames header = ColumnNames.of(columns.stream().map(Column::name).toList());
    for (int c = 0; c < columns.size(); c++) {
      columns.get(c).setName(header.names().get(c));
    }
    return header.table(wide.name() == null ? "long" : wide.name(), columns);
  }

  private static Column<?> repeat(Column<?> column, int[] rows) {
    return ColumnNotes.of(column).attachTo(column.subset(rows));
  }

  private Column<?> time(int rows) {
    List<String> periods = timed.periods();
    String name = timed.areYears() ? "year" : "period";
    Stream<String> byRow =
        IntStream.range(0, rows).mapToObj(row -> periods.get(row % periods.size()));
    return periods.stream().allMatch(period -> period.matches("\\d+"))
        ? IntColumn.create(name, byRow.mapToInt(Integer::parseInt))
        : StringColumn.create(name, byRow);
  }

  /** Adds a variable for each indicator, and returns the first row of each unit. */
  private int[] spread(List<String> stubs, List<Column<?>> variables) {
    Column<?> code = indicator("(?i).*(code|id)");
    Column<?> title = indicator("(?i).*name");
    Map<List<String>, Integer> units = new HashMap<>();
    List<Integer> firstRows = new ArrayList<>();
    Map<String, Map<Integer, Integer>> rowsByCode = new LinkedHashMap<>();
    // Further columns, such as a unit of measure, may vary with the indicator and name no unit.
    fixed.removeIf(
        column ->
            !column.equals(fixed.get(0))
                && variesWithin(column, fixed.get(0))
                && !variesWithin(column, code));
    for (int row = 0; row < wide.rowCount(); row++) {
      int at = row;
      List<String> key = fixed.stream().map(column -> column.getUnformattedString(at)).toList();
      if (units.putIfAbsent(key, units.size()) == null) {
        firstRows.add(row);
      }
      Integer rival =
          rowsByCode
              .computeIfAbsent(code.getString(row), c -> new HashMap<>())
              .put(units.get(key), row);
      if (rival != null) {
        throw new PanelException(
            "Rows %d and %d both hold %s for %s. Drop one of them."
                .formatted(rival + 1, row + 1, code.getString(row), TableBounds.quote(key)));
      }
    }
    if (!stubs.isEmpty() && rowsByCode.size() > 1) {
      throw new PanelException(
          "The table holds %d indicators, which cannot all be named %s. Use Data.toLong(table)."
              .formatted(rowsByCode.size(), stubs.get(0)));
    }
    rowsByCode.forEach(
        (indicator, rows) ->
            variables.add(
                stack(
                    stubs.isEmpty()
                        ? indicator.replaceAll("[^\\p{L}\\d]+", "_").replaceAll("^_|_$", "")
                        : stubs.get(0),
                    title.getString(rows.values().iterator().next()),
                    Objects.requireNonNull(timed.byStub().get("")),
                    IntStream.range(0, units.size())
                        .map(u -> rows.getOrDefault(u, -1))
                        .toArray())));
    return firstRows.stream().mapToInt(Integer::intValue).toArray();
  }

  private static boolean variesWithin(Column<?> column, Column<?> group) {
    Map<String, String> seen = new HashMap<>();
    return IntStream.range(0, column.size())
        .anyMatch(
            row -> {
              String value = column.getUnformattedString(row);
              return !value.equals(
                  seen.computeIfAbsent(group.getUnformattedString(row), g -> value));
            });
  }

  private Column<?> indicator(String preferred) {
    return indicators.stream()
        .filter(c -> c.name().matches(preferred))
        .findFirst()
        .orElse(indicators.get(0));
  }

  /** One variable: for each unit's row in the wide table, or -1, its value in each period. */
  private Column<?> stack(String name, String label, Map<String, Column<?>> columns, int[] rows) {
    Interrupts.check();
    List<String> periods = timed.periods();
    if ((long) rows.length * periods.size() > Integer.MAX_VALUE - 8) {
      throw new PanelException(
          "The long table would have over 2,000,000,000 rows. Keep fewer periods.");
    }
    List<Column<?>> filled =
        periods.stream()
            .map(columns::get)
            .filter(c -> c != null && c.countMissing() < c.size())
            .toList();
    boolean numeric = filled.stream().allMatch(column -> column instanceof NumericColumn);
    boolean alike = filled.stream().map(Column::type).distinct().count() == 1;
    Map<Integer, String> labels = new TreeMap<>();
    filled.forEach(column -> labels.putAll(ColumnNotes.of(column).valueLabels()));
    ColumnNotes notes = new ColumnNotes(label, labels, null, Map.of());
    Column<?> stacked;
    if (alike
        && !(filled.get(0) instanceof IntColumn)
        && !(filled.get(0) instanceof DoubleColumn)) {
      stacked = notes.attachTo(filled.get(0).type().create(name));
    } else {
      stacked =
          numeric
              ? NumberColumns.of(
                  name, new double[0], alike && filled.get(0) instanceof IntColumn, notes)
              : notes.attachTo(StringColumn.create(name));
    }
    for (int row : rows) {
      for (String period : periods) {
        Column<?> column = columns.get(period);
        if (row < 0 || column == null || column.isMissing(row)) {
          stacked.appendMissing();
        } else if (alike) {
          stacked.appendObj(column.get(row));
        } else if (numeric) {
          stacked.appendObj(((NumericColumn<?>) column).getDouble(row));
        } else {
          stacked.appendObj(column.getUnformattedString(row));
        }
      }
    }
    return stacked;
  }
}
