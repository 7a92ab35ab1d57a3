package io.panelkit.io;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * Eurostat's TSV downloads. The first column joins the codes of a series, under a name such as
 * {@code freq,unit,geo\TIME_PERIOD}. Each other cell is a value and its flags: {@code 12.3 p}.
 */
final class EurostatLayout {
  static final Pattern KEY = Pattern.compile("(?i)(\\w[\\w,]{0,300})\\\\time(_period)?");

  private static final Pattern FLAGGED =
      Pattern.compile("(:|-?[\\d.]+(?:[eE][-+]?\\d+)?) *(?:[a-z]+|@[A-Z]+)");

  /** The dimensions that say what is measured, and not where or for whom. */
  private static final Pattern MEASURE =
      Pattern.compile("(?i)unit|na_item|s_adj|currency|indic\\w*");

  private EurostatLayout() {}

  static boolean isKey(String name) {
    return KEY.matcher(name).matches();
  }

  static RawColumn.Words withoutFlags(RawColumn.Words words) {
    List<String> values = words.values().stream().map(EurostatLayout::withoutFlags).toList();
    return new RawColumn.Words(words.codes(), values, words.lines(), words.exact());
  }

  private static String withoutFlags(String cell) {
    Matcher flagged = FLAGGED.matcher(cell);
    return flagged.matches() ? flagged.group(1) : cell;
  }

  /** A column for each dimension that {@code key} joins, if it is such a key. */
  static List<Column<?>> dimensions(Column<?> key) {
    Matcher name = KEY.matcher(key.name());
    if (!name.matches()) {
      return List.of();
    }
    List<StringColumn> parts =
        Stream.of(name.group(1).split(",")).map(StringColumn::create).toList();
    for (int row = 0; row < key.size(); row++) {
      String[] codes = key.getUnformattedString(row).split(",", -1);
      for (int p = 0; p < parts.size(); p++) {
        parts.get(p).append(p < codes.length ? codes[p] : "");
      }
    }
    return List.copyOf(parts);
  }

  /** A warning for each dimension in which the series measure different things. */
  static Stream<String> warnings(List<Column<?>> dimensions) {
    return dimensions.stream()
        .filter(part -> MEASURE.matcher(part.name()).matches() && part.countUnique() > 1)
        .map(
            part ->
                ("The file's series differ in %s, and each series counts as a unit. If they measure"
                        + " different things, fit one at a time, as with where(\"%s == '%s'\").")
                    .formatted(part.name(), part.name(), part.getString(0)));
  }
}
