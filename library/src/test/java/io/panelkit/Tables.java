package io.panelkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Small tables and rearrangements of tables, for tests. */
final class Tables {
  private Tables() {}

  /** A table from a header such as "id t y" and rows of numbers. */
  static Table of(String header, double[]... rows) {
    Table table = Table.create("test");
    String[] names = header.split(" ");
    for (int c = 0; c < names.length; c++) {
      int column = c;
      table.addColumns(
          DoubleColumn.create(names[c], Stream.of(rows).mapToDouble(row -> row[column])));
    }
    return table;
  }

  static double[] row(double... values) {
    return values;
  }

  static Table shuffled(Table table, long seed) {
    List<Integer> rows = new ArrayList<>(IntStream.range(0, table.rowCount()).boxed().toList());
    Collections.shuffle(rows, new Random(seed));
    int[] order = rows.stream().mapToInt(row -> row).toArray();
    return Table.create(
        table.name(),
        table.columns().stream()
            .map(column -> column.subset(order).setName(column.name()))
            .toArray(Column[]::new));
  }

  /** The table without a share of its rows, taken at random. */
  static Table thinned(Table table, double share, long seed) {
    Random random = new Random(seed);
    return table.rows(
        IntStream.range(0, table.rowCount()).filter(row -> random.nextDouble() >= share).toArray());
  }

  static <T> T onThreads(int threads, Supplier<T> work) {
    System.setProperty("panelkit.threads", Integer.toString(threads));
    try {
      return work.get();
    } finally {
      System.clearProperty("panelkit.threads");
    }
  }
}
