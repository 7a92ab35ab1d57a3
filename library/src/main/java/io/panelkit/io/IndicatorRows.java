package io.panelkit.io;

import io.panelkit.base.PanelException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tech.tablesaw.columns.Column;

/**
 * A wide table that has a row for each unit and indicator, as the World Bank's and the IMF's have.
 *
 * @param fixed the columns that describe the unit
 * @param firstRows where each unit first stands
 */
record IndicatorRows(List<Column<?>> fixed, int[] firstRows, List<Indicator> indicators) {
  static final Pattern NAME =
      Pattern.compile(
          "(?i)(indicator|series|variable|measure)([ _.]?(name|code|id))?"
              + "|weo[ _.]?subject[ _.]?code|subject[ _.]?descriptor");

  /** An indicator, and for each unit its row, or -1. */
  record Indicator(String code, String title, int[] rows) {}

  /** Sorts the rows by the columns that name their indicator, and by the {@code others}. */
  static IndicatorRows of(List<Column<?>> naming, List<Column<?>> others) {
    Column<?> code = preferred(naming, "(?i).*(code|id)");
    Column<?> title = preferred(naming, "(?i).*(name|descriptor)");
    List<Column<?>> fixed = describingUnits(others, code);
    Map<List<String>, Integer> units = new LinkedHashMap<>();
    IntArrayList firstRows = new IntArrayList();
    int[] unitOf = new int[code.size()];
    for (int row = 0; row < unitOf.length; row++) {
      unitOf[row] = units.computeIfAbsent(key(fixed, row), key -> units.size());
      if (unitOf[row] == firstRows.size()) {
        firstRows.add(row);
      }
    }
    Map<String, Indicator> indicators = new LinkedHashMap<>();
    for (int row = 0; row < unitOf.length; row++) {
      String label = title.getString(row);
      int[] rows =
          indicators
              .computeIfAbsent(
                  code.getString(row),
                  name ->
                      new Indicator(
                          name, label, IntStream.range(0, units.size()).map(u -> -1).toArray()))
              .rows();
      if (rows[unitOf[row]] >= 0) {
        throw new PanelException(
            "Rows %d and %d both hold %s for %s. Drop one of them."
                .formatted(
                    rows[unitOf[row]] + 1,
                    row + 1,
                    code.getString(row),
                    TableBounds.quote(key(fixed, row))));
      }
      rows[unitOf[row]] = row;
    }
    return new IndicatorRows(fixed, firstRows.toIntArray(), List.copyOf(indicators.values()));
  }

  /** Leaves out notes, scales and units of measure, which vary with the indicator. */
  private static List<Column<?>> describingUnits(List<Column<?>> columns, Column<?> code) {
    // The unit is the coarsest column that holds each indicator once for each of its values.
    Optional<Column<?>> unit =
        columns.stream()
            .filter(column -> isKey(List.of(column, code)))
            .min(Comparator.comparingInt(Column::countUnique));
    return columns.stream()
        .filter(
            column ->
                unit.isPresent()
                    ? !variesWithin(column, unit.get())
                    : !variesWithin(column, columns.get(0)) || variesWithin(column, code))
        .toList();
  }

  private static boolean isKey(List<Column<?>> columns) {
    Set<List<String>> seen = new HashSet<>();
    return IntStream.range(0, columns.get(0).size()).allMatch(row -> seen.add(key(columns, row)));
  }

  private static List<String> key(List<Column<?>> columns, int row) {
    return columns.stream().map(column -> column.getUnformattedString(row)).toList();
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

  private static Column<?> preferred(List<Column<?>> columns, String name) {
    return columns.stream().filter(c -> c.name().matches(name)).findFirst().orElse(columns.get(0));
  }
}
