package io.panelkit.kernel;

import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The corners of a Tablesaw table, which may hold millions of rows. */
final class TablePreview {
  private static final int MAX_ROWS = 30;
  private static final int ROWS_AT_EACH_END = 5;
  private static final int MAX_COLUMNS = 40;
  private static final int COLUMNS_AT_EACH_END = 10;
  private static final int MAX_CHARACTERS = 80;
  private static final int GAP = -1;
  private static final String ELLIPSIS = "…";

  private TablePreview() {}

  static Report of(Table table) {
    List<Integer> rows = ends(table.rowCount(), MAX_ROWS, ROWS_AT_EACH_END);
    List<Integer> columns = ends(table.columnCount(), MAX_COLUMNS, COLUMNS_AT_EACH_END);
    List<String> header =
        columns.stream().map(c -> c == GAP ? ELLIPSIS : table.column(c).name()).toList();
    List<List<Cell>> byColumn =
        columns.stream()
            .map(
                c ->
                    c == GAP
                        ? rows.stream().map(r -> Cell.text(ELLIPSIS)).toList()
                        : cells(table.column(c), rows))
            .toList();
    List<List<Cell>> body =
        IntStream.range(0, rows.size())
            .mapToObj(r -> byColumn.stream().map(column -> column.get(r)).toList())
            .toList();
    return Report.showing(
        Document.of(
            Objects.requireNonNullElse(table.name(), ""),
            Block.Grid.of("", header, body),
            new Block.Note(
                count(table.rowCount(), "row") + " × " + count(table.columnCount(), "column"))));
  }

  /** Every index, or those at each end with a gap between. */
  private static List<Integer> ends(int size, int limit, int each) {
    return size <= limit
        ? IntStream.range(0, size).boxed().toList()
        : IntStream.rangeClosed(0, 2 * each)
            .mapToObj(i -> i < each ? i : i == each ? GAP : size - 1 - 2 * each + i)
            .toList();
  }

  private static List<Cell> cells(Column<?> column, List<Integer> rows) {
    boolean whole =
        column instanceof NumericColumn<?> numbers
            && rows.stream().allMatch(r -> r == GAP || isWhole(numbers.getDouble(r)));
    return rows.stream()
        .map(
            r -> {
              if (r == GAP) {
                return Cell.text(ELLIPSIS);
              }
              if (column instanceof NumericColumn<?> numbers) {
                double value = numbers.getDouble(r);
                // A long identifier has more digits than a double holds.
                return numbers.get(r) instanceof Long id && Math.abs(value) >= 1e15
                    ? Cell.text(id.toString())
                    : whole ? Cell.count(value) : Cell.estimate(value);
              }
              return Cell.text(
                  StringUtils.abbreviate(column.getString(r), ELLIPSIS, MAX_CHARACTERS));
            })
        .toList();
  }

  private static boolean isWhole(double value) {
    return Double.isNaN(value) || (value == Math.rint(value) && Math.abs(value) < 1e15);
  }

  private static String count(int number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
