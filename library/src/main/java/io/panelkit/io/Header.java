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
record Header(List<String> cells, List<String> names) {
  static Header of(List<String> cells) {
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
    return new Header(cells, names);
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
    // R and pandas write row numbers first, with no name. They must not pass for the unit.
    if (cells.get(0).isEmpty()
        && kept.size() > 1
        && columns.get(0) instanceof IntColumn index
        && index.countMissing() == 0
        && index.countUnique() == index.size()) {
      Collections.rotate(kept, -1);
    }
    Table table = Table.create(name);
    // addColumns compares every pair of names, which takes minutes on the widest files.
    table.columns().addAll(kept);
    return table;
  }
}
