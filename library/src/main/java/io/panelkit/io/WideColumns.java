package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The columns of a wide table whose names hold a period.
 *
 * @param periods in order, as the names write them
 * @param byStub for each variable, its column in each period. Bare periods have an empty stub.
 */
record WideColumns(List<String> periods, Map<String, Map<String, Column<?>>> byStub) {
  private static final String CALENDAR =
      "(?:1[7-9]|2[01])\\d\\d(?:[-_ ]?[qQmMhH]\\d\\d?|[-_/]\\d\\d)?";

  // The World Bank's DataBank writes 1990 [YR1990].
  private static final Pattern DATED =
      Pattern.compile("(.*?)[-_. ]?(" + CALENDAR + ")(?: \\[.*])?");
  private static final Pattern NUMBERED = Pattern.compile("(.*?)[-_. ]?(\\d{1,9})");

  /** What stands before a bare year. R, for one, lets no name start with a digit. */
  private static final Set<String> PREFIXES = Set.of("", "X", "YR");

  /** Finds the columns of the variables {@code stubs}, or of all variables if none is named. */
  static WideColumns in(Table wide, List<String> stubs) {
    Map<String, Map<String, Column<?>>> found = match(wide, DATED, stubs);
    List<Column<?>> dated =
        wide.columns().stream().filter(column -> DateSpelling.isDate(column.name())).toList();
    if (dated.size() > 1) {
      return byDate(dated);
    }
    if (found.values().stream().allMatch(columns -> columns.size() < 2)) {
      found = match(wide, NUMBERED, stubs);
      if (stubs.isEmpty()) {
        found.values().removeIf(columns -> columns.size() < 2);
      }
    } else if (stubs.isEmpty()) {
      // A lone pop1990 describes the unit. It is no variable that is missing in all other years.
      found.values().removeIf(columns -> columns.size() < 2);
    }
    for (String stub : stubs) {
      if (!found.containsKey(stub) && !(stubs.size() == 1 && found.containsKey(""))) {
        throw new PanelException(
            "No column is named like %s1980 or %s1. The columns are %s."
                .formatted(stub, stub, TableBounds.quote(wide.columnNames())));
      }
    }
    if (found.isEmpty()) {
      throw new PanelException(
          "No columns are named after periods, like 1980 and 1981 or wage1980 and wage1981, so the"
              + " table may be long already. Its columns are "
              + TableBounds.quote(wide.columnNames())
              + ".");
    }
    return new WideColumns(
        found.values().stream()
            .flatMap(columns -> columns.keySet().stream())
            .distinct()
            .sorted(Comparator.comparing(WideColumns::order))
            .toList(),
        found);
  }

  private static WideColumns byDate(List<Column<?>> dated) {
    List<String> names = dated.stream().map(Column::name).toList();
    Map<String, Column<?>> columns = new LinkedHashMap<>();
    dated.forEach(column -> columns.put(column.name(), column));
    return new WideColumns(names, Map.of("", columns));
  }

  private static Map<String, Map<String, Column<?>>> match(
      Table wide, Pattern pattern, List<String> stubs) {
    Map<String, Map<String, Column<?>>> found = new LinkedHashMap<>();
    for (Column<?> column : wide.columns()) {
      Matcher name = pattern.matcher(column.name());
      if (!name.matches()) {
        continue;
      }

      String written = name.group(1);
      String stub =
          Stream.concat(stubs.stream(), found.keySet().stream())
              .filter(known -> known.replaceFirst("[-_. ]$", "").equalsIgnoreCase(written))
              .findFirst()
              .orElse(written);
      if (stubs.isEmpty() || stubs.contains(stub) || PREFIXES.contains(stub)) {
        String period = name.group(2).replaceFirst("^0+(?=\\d)", "");
        Column<?> rival = found.computeIfAbsent(stub, s -> new HashMap<>()).put(period, column);
        if (rival != null) {
          throw new PanelException(
              "The columns %s and %s both stand for period %s. Rename or drop one."
                  .formatted(rival.name(), column.name(), period));
        }
      }
    }
    if (stubs.stream().anyMatch(found::containsKey)) {
      found.keySet().retainAll(stubs);
    } else if (found.size() == 1 && pattern.equals(DATED) && PREFIXES.containsAll(found.keySet())) {
      return new HashMap<>(Map.of("", found.values().iterator().next()));
    }
    return found;
  }

  /** Pads the numbers in a period, so that 2019m2 sorts before 2019m10. */
  private static String order(String period) {
    return Pattern.compile("\\d+")
        .matcher(period)
        .replaceAll(digits -> "0".repeat(9 - digits.group().length()) + digits.group());
  }

  boolean areYears() {
    return periods.stream().allMatch(period -> period.matches("\\d{4}"));
  }
}
