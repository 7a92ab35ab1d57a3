package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.io.TableBounds.Row;
import java.util.List;
import java.util.stream.IntStream;

/** Refuses the headers that would be misread: none at all, or one of two rows. */
final class HeaderChecks {
  private HeaderChecks() {}

  /** Checks the header at {@code at}. {@code unit} is what the file calls a row. */
  static void check(List<Row> rows, int at, String unit, ReadSettings settings) {
    Row header = rows.get(at);
    if (header.cells().size() > TableBounds.MAX_COLUMNS) {
      throw new PanelException(
          "The header has %d columns, and the limit is %d. Save only the columns that you need."
              .formatted(header.cells().size(), TableBounds.MAX_COLUMNS));
    }
    if (settings.headerLine == 0 && TableBounds.isData(rows, at)) {
      throw new PanelException(
          ("The file seems to have no header: %s %d holds %s. Add the columns' names above it, or"
                  + " say where they are with Data.options().headerLine(n).read(path).")
              .formatted(unit, header.line(), TableBounds.quote(header.cells())));
    }
    if (settings.headerLine == 0) {
      checkStacked(rows, at, unit);
    }
    if (at + 2 < rows.size() && !EurostatLayout.isKey(header.cell(0))) {
      checkUnits(rows, at, unit, settings);
    }
  }

  /** Refuses a row of units, or of further names, under the header. */
  private static void checkUnits(List<Row> rows, int at, String unit, ReadSettings settings) {
    Row header = rows.get(at);
    List<Row> below = rows.subList(at + 2, rows.size());
    Row second = rows.get(at + 1);
    List<String> words =
        IntStream.range(0, second.cells().size())
            .filter(
                c ->
                    TableBounds.looksNumeric(firstValue(below, c, settings))
                        && !settings.wantsText(header.cell(c)))
            .mapToObj(second::cell)
            .filter(
                cell ->
                    !MissingWords.amongNumbers(cell, settings)
                        && !TableBounds.looksNumeric(cell)
                        && !DecimalMark.isNumber(cell))
            .toList();
    boolean keyless =
        second.cell(0).isEmpty()
            && second.cell(1).isEmpty()
            && below.stream().noneMatch(row -> row.cell(0).isEmpty() || row.cell(1).isEmpty());
    boolean units =
        words.stream().anyMatch(TableBounds.UNIT.asMatchPredicate())
            || (words.size() > 1 && words.stream().allMatch(TableBounds.KIND.asMatchPredicate()));
    boolean wordy = second.numbers() == 0;
    if ((words.size() > 1 && wordy) || (!words.isEmpty() && (keyless || units))) {
      throw new PanelException(
          ("The header seems to take two rows: %s %d holds %s where numbers follow. Leave it out"
                  + " with Data.options().skipLines(%d).read(path), or make it the header with"
                  + " Data.options().headerLine(%d).read(path).")
              .formatted(
                  unit, second.line(), TableBounds.quote(words), second.line(), second.line()));
    }
  }

  /** A column's cell in the first of {@code rows}, or in the second if that one is missing. */
  private static String firstValue(List<Row> rows, int column, ReadSettings settings) {
    String first = rows.get(0).cell(column);
    return rows.size() > 1 && MissingWords.amongNumbers(first, settings)
        ? rows.get(1).cell(column)
        : first;
  }

  /** Refuses variables in one row and their periods in another, as a pivot table has them. */
  private static void checkStacked(List<Row> rows, int at, String unit) {
    for (int top = Math.max(0, at - 2); top <= at && top + 2 < rows.size(); top++) {
      Row upper = rows.get(top);
      Row lower = rows.get(top + 1);
      boolean namesAbove =
          upper.numbers() == 0
              && (top < at ? repeats(lower) && upper.filled() > 1 : repeats(upper))
              && isPeriods(lower)
              && (top < at || !isPeriods(rows.get(top + 2)));
      boolean spanning = repeats(upper) || (repeats(lower) && upper.filled() < lower.filled());
      boolean namesBelow =
          lower.numbers() == 0
              && lower.filled() > 2
              && (top < at ? repeats(lower) : spanning)
              && isPeriods(upper);
      if (namesAbove || namesBelow) {
        throw new PanelException(
            ("The header seems to take two rows: %s %d holds names, and %s %d their years. Join"
                    + " them in one row, as in gdp1960, or choose one with"
                    + " Data.options().headerLine(n).read(path).")
                .formatted(
                    unit,
                    (namesAbove ? upper : lower).line(),
                    unit,
                    (namesAbove ? lower : upper).line()));
      }
    }
  }

  private static boolean repeats(Row row) {
    return TableBounds.distinct(row) < row.filled();
  }

  /** Whether a row holds two periods or more, and no other number. */
  private static boolean isPeriods(Row row) {
    return row.cells().stream().filter(PeriodName::isPeriod).limit(2).count() == 2
        && row.cells().stream().filter(TableBounds::looksNumeric).allMatch(PeriodName::isPeriod);
  }
}
