package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** Finds the cells that keep a column of numbers from being one. */
public final class StrayWords {
  /** With more distinct numbers than this, a column is hardly meant as categories. */
  private static final int FEW_LEVELS = 12;

  private static final int MANY_CODES = 100;
  private static final int REMEMBERED = 20;
  private static final int MANY_SUFFIXED = 30;
  private static final Pattern SUFFIXED = Pattern.compile("([-−]?\\d[\\d.,]*) ?[\\p{L}*]{1,3}");

  private StrayWords() {}

  /** Why a text column that is meant as numbers holds none, or nothing if it is meant as text. */
  public static Optional<String> in(StringColumn column) {
    Map<String, int[]> counts = new LinkedHashMap<>();
    for (String value : column) {
      counts.computeIfAbsent(value, v -> new int[1])[0]++;
    }
    counts.remove("");
    List<String> values = List.copyOf(counts.keySet());
    int[] rowsOf = counts.values().stream().mapToInt(count -> count[0]).toArray();
    int[] strays = strays(values, null);
    IntFunction<String> place = i -> place(column, values.get(i));
    if (strays.length == 0) {
      return areMeasurements(values)
          ? Optional.of(
              ("Column %s holds numbers as text, such as \"%s\" (%s). To use them as numbers, read"
                      + " the file with Data.options().numbers(\"%s\").read(path).")
                  .formatted(column.name(), values.get(0), place.apply(0), column.name()))
          : Optional.empty();
    }
    double share =
        Arrays.stream(strays).mapToDouble(i -> rowsOf[i]).sum() / Arrays.stream(rowsOf).sum();
    int numbers = values.size() - strays.length;
    boolean meantAsNumbers =
        share <= 0.1 || (numbers > strays.length && (numbers > FEW_LEVELS || share < 0.5));
    if (areSuffixed(values, strays)) {
      return Optional.of(
          ("Column %s, %s: \"%s\" is a number with a unit or a flag, as many of its cells are."
                  + " Remove these in the file, so that the numbers stand alone.")
              .formatted(
                  column.name(), place.apply(strays[0]), TableBounds.brief(values.get(strays[0]))));
    }
    return meantAsNumbers
        ? Optional.of(describe(column.name(), values, strays, place))
        : Optional.empty();
  }

  /** Gapminder writes 1.2k and Eurostat 3.1 p. A few such values may be codes, like 10a. */
  private static boolean areSuffixed(List<String> values, int[] strays) {
    return SUFFIXED.matcher(values.get(strays[0])).matches()
        && Arrays.stream(strays)
                .mapToObj(i -> SUFFIXED.matcher(values.get(i)))
                .filter(Matcher::matches)
                .map(number -> number.group(1))
                .distinct()
                .count()
            > Math.max(MANY_SUFFIXED, strays.length / 10);
  }

  /** Fractions and percentages are. Whole numbers are codes, unless there are very many. */
  private static boolean areMeasurements(List<String> numbers) {
    return numbers.size() > 2
        && (numbers.stream().anyMatch(value -> value.matches(".*[.,%].*"))
            || (numbers.size() > MANY_CODES
                && numbers.stream().noneMatch(value -> value.matches("0\\d+"))));
  }

  /** Where {@code value} first stands: its line in the file if that is known, or else its row. */
  private static String place(Column<?> column, String value) {
    String line = ColumnNotes.of(column).places().get(value);
    if (line != null) {
      return line;
    }
    int row = 0;
    while (row < column.size() && !column.getUnformattedString(row).strip().equals(value.strip())) {
      row++;
    }
    return "row " + (row + 1);
  }

  static PanelException notNumbers(
      String column, List<String> values, @Nullable DecimalMark mark, IntFunction<String> place) {
    return new PanelException(describe(column, values, strays(values, mark), place));
  }

  /** The values whose line a later message may need: the first few, and the first few strays. */
  static IntStream suspects(List<String> values) {
    IntStream first = IntStream.range(0, Math.min(REMEMBERED, values.size()));
    if (!mostlyStartWithDigits(values)) {
      return first;
    }
    IntStream words =
        IntStream.range(0, values.size()).filter(i -> !startsWithDigit(values.get(i)));
    return IntStream.concat(
        IntStream.concat(first, words.limit(REMEMBERED)),
        Arrays.stream(strays(values, null)).limit(REMEMBERED));
  }

  static boolean mostlyStartWithDigits(List<String> values) {
    return 2 * values.stream().filter(StrayWords::startsWithDigit).count() > values.size();
  }

  private static boolean startsWithDigit(String value) {
    int at = value.length() > 1 && "-+.$".indexOf(value.charAt(0)) >= 0 ? 1 : 0;
    return !value.isEmpty() && Character.isDigit(value.charAt(at));
  }

  /** The values that are no numbers with the {@code stated} mark, or with that which reads most. */
  private static int[] strays(List<String> values, @Nullable DecimalMark stated) {
    if (stated != null) {
      return unread(values, stated).toArray();
    }
    int[] point = unread(values, DecimalMark.POINT).toArray();
    int[] comma = unread(values, DecimalMark.COMMA).limit(point.length).toArray();
    return comma.length < point.length ? comma : point;
  }

  private static IntStream unread(List<String> values, DecimalMark mark) {
    return IntStream.range(0, values.size())
        .filter(i -> !values.get(i).isEmpty())
        .filter(i -> mark.normalise(WrittenNumbers.withoutPercent(values.get(i).strip())) == null);
  }

  private static String describe(
      String column, List<String> values, int[] strays, IntFunction<String> place) {
    String word = values.get(strays[0]);
    List<String> others = Arrays.stream(strays).skip(1).mapToObj(values::get).toList();
    return ("Column %s, %s: \"%s\" is not a number%s. Correct it, or if it marks a missing value,"
            + " read the file with Data.options().missing(\"%s\").read(path).")
        .formatted(
            column,
            place.apply(strays[0]),
            TableBounds.brief(word),
            DecimalMark.isNumber(word)
                ? " with the column's decimal mark"
                : others.isEmpty() ? "" : " (nor is " + TableBounds.quote(others) + ")",
            TableBounds.brief(word));
  }
}
