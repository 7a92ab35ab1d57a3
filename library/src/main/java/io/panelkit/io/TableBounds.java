package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the table among a file's rows: its header below any title, and its end above any notes. */
final class TableBounds {
  /** As many as Stata allows. */
  static final int MAX_COLUMNS = 120_000;

  /** How many rows at the top of a file decide its layout. */
  static final int SAMPLE = 200;

  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|average|mean):?");

  private static final Pattern COMMENT = Pattern.compile("(?s)#+( .*)?");
  private static final Pattern NOTE = Pattern.compile("(?is)```|#\\s.*|(sources?|notes?)\\s*:.*");
  private static final Pattern YEAR =
      Pattern.compile("(1[7-9]|20)\\d\\d(-\\d{4}|([-.]?\\d\\d?){0,2})");

  /** What a row of units says under measurements. */
  static final Pattern UNIT =
      Pattern.compile(
          "(?i)[(\\[]?(?:in )?(?:per"
              + " ?cent|pct|thousands?|[mbt]r?illions?|[mb]n|usd|eur|gbp|jpy|cny|chf|inr|dollars|euros?|pounds|persons|people|tonne?s|tons|kg|km|k?m2|[kmg]wh|[%$€£]|\\d{4}"
              + " ?= ?100)(?:[ _/)\\]].*)?");

  /** What it says under the other columns. These are also usual as names. */
  static final Pattern KIND =
      Pattern.compile(
          "(?i)name|code|id|text|string|years?|date|months?|days|hours|index|number|count|ratio|rate|share|units?");

  /** A row of cells, and its number in the file. */
  record Row(int line, List<String> cells) {
    int filled() {
      return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    int numbers() {
      return (int) cells.stream().filter(TableBounds::looksNumeric).count();
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** A row of data may start with a hash sign too, but then it has further cells. */
    boolean isMarkedAsNote() {
      return NOTE.matcher(first()).matches() && (filled() == 1 || !first().startsWith("#"));
    }

    String first() {
      return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    }
  }

  private TableBounds() {}

  /** The place of the header among the first {@code rows} of a file, none of which is empty. */
  static int header(List<Row> rows) {
    if (EurostatLayout.isKey(rows.get(0).cell(0))) {
      return 0;
    }
    int[] filled = rows.stream().mapToInt(Row::filled).toArray();
    // The second fullest row, since one row with a cell too many must not set the standard.
    int[] sorted = Arrays.stream(filled).sorted().toArray();
    int full = sorted[sorted.length - (sorted.length > 2 ? 2 : 1)];
    int at = 0;
    while (filled[at] < full && (filled[at] < 3 || filled[at] < 0.6 * full)) {
      at++;
    }
    while (at + 1 < rows.size()
        && COMMENT.matcher(rows.get(at).first()).matches()
        && (!isData(rows, at + 1) || COMMENT.matcher(rows.get(at + 1).first()).matches())) {
      at++;
    }
    if (at > 0 && filled[at - 1] > 1 && isUnder(rows.get(at - 1), rows, at)) {
      return at - 1;
    }
    while (at + 2 < rows.size()
        && isAboveHeader(rows.get(at), rows.get(at + 1))
        && !areUnitsOf(rows.get(at), rows.get(at + 1))
        && namesNumbers(rows.get(at + 1), rows.subList(at + 2, rows.size()))) {
      at++;
    }
    return at;
  }

  /** Whether the first full row is data, under a {@code sparse} header that lacks some names. */
  private static boolean isUnder(Row sparse, List<Row> rows, int at) {
    Row row = rows.get(at);
    return isData(rows, at)
        || (row.numbers() > years(row) && sparse.numbers() == 0 && row.line() == sparse.line() + 1);
  }

  /** A title in several cells, or names of groups of columns, over the names themselves. */
  private static boolean isAboveHeader(Row row, Row next) {
    boolean names =
        distinct(next) == next.filled()
            && next.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .allMatch(
                    cell ->
                        Character.isLetter(cell.codePointAt(0))
                            && !MissingWords.amongNumbers(cell, ReadSettings.NONE));
    if (!names || distinct(row) < next.filled()) {
      return names;
    }
    boolean apart = next.line() > row.line() + 1 && next.filled() == next.cells().size();
    boolean prose = phrases(row) > 0 && phrases(next) == 0 && next.filled() == next.cells().size();
    return row.cells().size() > next.cells().size() || apart || prose;
  }

  /** Whether {@code next} gives the units of the columns that {@code names} names. */
  private static boolean areUnitsOf(Row names, Row next) {
    long units = next.cells().stream().filter(UNIT.asMatchPredicate()).count();
    long kinds = next.cells().stream().filter(KIND.asMatchPredicate()).count();
    return next.line() == names.line() + 1
        && distinct(names) == names.filled()
        && names.filled() >= next.filled()
        && (kinds == next.filled() || (units > 0 && 2 * (units + kinds) >= next.filled()));
  }

  /** Whether two words of {@code row} stand over numbers. One may be a stray word in the data. */
  private static boolean namesNumbers(Row row, List<Row> below) {
    return IntStream.range(0, row.cells().size())
            .filter(c -> !row.cell(c).isEmpty())
            .filter(c -> below.stream().anyMatch(next -> looksNumeric(next.cell(c))))
            .limit(2)
            .count()
        == 2;
  }

  private static long phrases(Row row) {
    return row.cells().stream().filter(cell -> cell.contains(" ")).count();
  }

  private static long years(Row row) {
    return row.cells().stream()
        .filter(TableBounds::looksNumeric)
        .filter(YEAR.asMatchPredicate())
        .count();
  }

  static long distinct(Row row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count();
  }

  /** Whether a row holds values. A header may hold years, but no measurements. */
  static boolean isData(List<Row> rows, int at) {
    Row row = rows.get(at);
    if (row.numbers() == 0) {
      return false;
    }
    boolean repeated =
        at + 1 < rows.size()
            && !row.cell(0).isEmpty()
            && row.cell(0).equals(rows.get(at + 1).cell(0));
    long years = years(row);
    if (years == row.numbers()) {
      return repeated;
    }
    return repeated
        || (years == 1
            && !(at + 1 < rows.size() && areAscending(row) && years(rows.get(at + 1)) == 0))
        || (row.numbers() == row.filled() && !row.cell(0).isEmpty())
        || row.cells().stream().anyMatch(cell -> cell.matches("-?\\d*[.,]\\d+"));
  }

  /** Whether the numbers are whole and grow, as the years 1500, 1600 and 1700 of a header do. */
  private static boolean areAscending(Row row) {
    List<String> numbers = row.cells().stream().filter(TableBounds::looksNumeric).toList();
    return numbers.stream().allMatch(number -> number.matches("\\d{1,4}"))
        && IntStream.range(1, numbers.size())
            .allMatch(i -> Integer.parseInt(numbers.get(i)) > Integer.parseInt(numbers.get(i - 1)));
  }

  /**
   * How many of a file's last {@code rows}, empty ones included, are notes under the table. A note
   * is a sentence alone in its row, set off by an empty row or marked as a note.
   */
  static int footer(List<Row> rows) {
    int notes = 0;
    for (int at = rows.size() - 1; at >= 0; at--) {
      Row row = rows.get(at);
      String text = row.first();
      boolean marked = row.isMarkedAsNote();
      boolean sentence = text.contains(" ") && text.chars().anyMatch(Character::isLetter);
      if (!marked && (row.filled() > 1 || (row.filled() == 1 && !sentence))) {
        break;
      }
      if (row.filled() == 0 || marked) {
        notes = rows.size() - at;
      }
    }
    return notes;
  }

  /** Refuses a last row of totals, which would pass for one more unit. */
  static void checkTotals(
      List<String> names, List<RawColumn> columns, String unit, ReadSettings settings) {
    for (int c = 0; c < Math.min(3, columns.size()); c++) {
      if (columns.get(c) instanceof RawColumn.Words words && words.codes().length > 2) {
        int[] codes = words.codes();
        int last = codes[codes.length - 1];
        if (last >= 0
            && TOTAL.matcher(words.values().get(last)).matches()
            && !settings.wantsText(names.get(c))
            && Arrays.stream(codes).filter(code -> code == last).count() == 1) {
          throw new PanelException(
              ("Column %s, %s %d: \"%s\" seems to start a row of totals. Leave it out with"
                      + " Data.options().skipLines(%d).read(path), or keep it with"
                      + " Data.options().text(\"%s\").read(path).")
                  .formatted(
                      names.get(c),
                      unit,
                      words.lines()[last],
                      words.values().get(last),
                      words.lines()[last],
                      names.get(c)));
        }
      }
    }
  }

  /** A quick test that is good enough to tell a header from data. */
  static boolean looksNumeric(String cell) {
    boolean digit = false;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digit = true;
      } else if (".,-+".indexOf(c) < 0 && !(digit && (c == 'e' || c == 'E'))) {
        return false;
      }
    }
    return digit && !Character.isLetter(cell.charAt(cell.length() - 1));
  }

  /** The first few of {@code cells}, for a message. */
  static String quote(List<String> cells) {
    String some =
        cells.stream().limit(8).map(c -> '"' + brief(c) + '"').collect(Collectors.joining(", "));
    return cells.size() > 8 ? some + " and " + (cells.size() - 8) + " more" : some;
  }

  static String brief(String cell) {
    String line = cell.length() > 60 ? cell.substring(0, 60) + "…" : cell;
    return line.replaceAll("\\p{Cntrl}", " ");
  }
}
