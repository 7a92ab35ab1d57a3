package io.panelkit.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The names of a file's columns.
 *
 * @param cells as the file writes them
 * @param names as the table will have them: none empty, and no two alike in any letter case
 */
record ColumnNames(List<String> cells, List<String> names) {
  /** What R, Rdatasets, readr and pandas call a column of row names. */
  private static final Set<String> ROW_NAMES = Set.of("", "rownames", "...1", "Unnamed: 0");

  static ColumnNames of(List<String> cells) {
    List<String> names = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    for (String cell : cells) {
      String name =
          cell.isBlank() ? "column" + (names.size() + 1) : cell.replaceAll("\\s+", " ").trim();
      names.add(name);
      uses.merge(key(name), 1, Integer::sum);
    }
    // Tablesaw cannot tell y from Y. Both are renamed, so that neither is taken for the other.
    Set<String> taken = new HashSet<>(uses.keySet());
    Map<String, Integer> suffixes = new HashMap<>();
    for (int c = 0; c < names.size(); c++) {
      String name = names.get(c);
      if (uses.getOrDefault(key(name), 0) > 1) {
        do {
          names.set(c, name + "_" + suffixes.merge(key(name), 1, Integer::sum));
        } while (!taken.add(key(names.get(c))));
      }
    }
    return new ColumnNames(cells, names);
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The table, without the columns that have neither a name nor a value. */
  Table table(String name, List<Column<?>> columns) {
    List<Column<?>> kept = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      if (!cells.get(c).isEmpty() || columns.get(c).countMissing() < columns.get(c).size()) {
        kept.add(columns.get(c));
      }
    }
    // R and pandas write row names first. They must not pass for the unit.
    if (kept.size() > 1 && ROW_NAMES.contains(cells.get(0)) && namesRows(columns)) {
      Collections.rotate(kept, -1);
    }
    Table table = Table.create(name);
    // addColumns compares every pair of names, which takes minutes on the widest files.
    table.columns().addAll(kept);
    return table;
  }

  /** Whether the first column numbers the rows, or joins unit and time as plm does: 7-1980. */
  private static boolean namesRows(List<Column<?>> columns) {
    Column<?> first = columns.get(0);
    if (first.isEmpty()) {
      return false;
    }
    boolean joined =
        columns.stream()
                .skip(1)
                .anyMatch(unit -> first.getString(0).startsWith(unit.getString(0) + "-"))
            && columns.stream()
                .skip(1)
                .anyMatch(time -> first.getString(0).endsWith("-" + time.getString(0)));
    return (joined || first instanceof IntColumn)
        && first.countMissing() == 0
        && first.countUnique() == first.size();
  }
}
