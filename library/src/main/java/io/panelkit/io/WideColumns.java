package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.io.PeriodName.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The columns of a wide table whose names hold a period. A name may be read in several ways, so the
 * kind of period that explains the most columns is taken for all of them.
 *
 * @param periods in order, as the names write them
 * @param byStub for each variable, its column in each period. Bare periods have an empty stub.
 * @param strays the columns that seem to hold a period of one of the variables, but fit no period
 */
record WideColumns(
    List<String> periods, Map<String, Map<String, Column<?>>> byStub, List<String> strays) {
  /** What stands before a bare year. R, for one, lets no name start with a digit. */
  private static final Set<String> PREFIXES = Set.of("", "X", "YR");

  /** What may also stand before a period, if the user has named the variable. */
  private static final Pattern TIME_WORD =
      Pattern.compile("X|(?i:yr|[fc]y|year|wave|round|period|week|month)?");

  /** A column, and every reading of its name. */
  private record Named(Column<?> column, List<PeriodName> readings) {}

  private record Match(Column<?> column, PeriodName name) {}

  /** The columns that one kind of period explains, by variable. */
  private record Reading(Kind kind, Map<String, List<Match>> byStub) {
    Stream<Match> matches() {
      return byStub.values().stream().flatMap(List::stream);
    }

    long explained() {
      return byStub.values().stream().mapToInt(List::size).filter(size -> size > 1).sum();
    }

    /** Whether these may as well be variables: q1_2019, q2_2019, q1_2020, or mar1980, mar1981. */
    boolean isDoubtful() {
      int[] parts = matches().mapToInt(match -> match.name().part()).distinct().sorted().toArray();
      if (parts.length == 0
          || parts[0] == 0
          || matches().anyMatch(m -> m.name().period().matches(".*[- /].*"))) {
        return false;
      }
      return parts.length == 1
          || IntStream.range(1, parts.length)
              .anyMatch(i -> (parts[i] - parts[i - 1]) * parts.length != kind.perYear);
    }
  }

  /** Finds the columns of the variables {@code stubs}, or of all variables if none is named. */
  static WideColumns in(Table wide, List<String> stubs) {
    List<Named> named =
        wide.columns().stream().map(c -> new Named(c, PeriodName.readings(c.name()))).toList();
    Reading best = best(named, stubs);
    Map<String, List<Match>> found = best.byStub();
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
    Map<String, String> spellings = new LinkedHashMap<>();
    best.matches()
        .map(Match::name)
        .sorted(Comparator.comparingDouble(PeriodName::order))
        .forEach(name -> spellings.putIfAbsent(name.key(), name.period()));
    Map<String, Map<String, Column<?>>> byStub = new LinkedHashMap<>();
    found.forEach((stub, matches) -> byStub.put(stub, byPeriod(matches, spellings)));
    return new WideColumns(List.copyOf(spellings.values()), byStub, strays(wide, best));
  }

  boolean areYears() {
    return periods.stream().allMatch(period -> period.matches("\\d{1,4}"))
        && periods.stream().anyMatch(period -> period.length() == 4);
  }

  private static Reading best(List<Named> named, List<String> stubs) {
    Reading numbered = read(Kind.NUMBER, named, stubs);
    Reading best =
        Stream.of(Kind.values())
            .filter(kind -> kind != Kind.NUMBER)
            .map(kind -> read(kind, named, stubs))
            .min(
                Comparator.comparingLong((Reading reading) -> -reading.explained())
                    .thenComparing(Reading::isDoubtful)
                    .thenComparing(Reading::kind))
            .orElseThrow();
    boolean weak =
        best.explained() == 0
            || (best.isDoubtful()
                && numbered.explained() >= best.explained()
                && best.matches().noneMatch(m -> m.name().period().matches("\\d+")));
    return weak ? numbered : best;
  }

  private static Reading read(Kind kind, List<Named> named, List<String> stubs) {
    Map<String, List<Match>> found = new LinkedHashMap<>();
    Map<String, String> usual = new HashMap<>();
    for (Named each : named) {
      each.readings().stream()
          .filter(name -> name.kind() == kind)
          .flatMap(name -> variable(name.stub(), stubs).map(name::withStub).stream())
          .findFirst()
          .ifPresent(
              name -> {
                String stub = usual.computeIfAbsent(lower(name.stub()), key -> name.stub());
                found
                    .computeIfAbsent(stub, s -> new ArrayList<>())
                    .add(new Match(each.column(), name));
              });
    }
    if (kind == Kind.YEAR) {
      addOtherYears(named, stubs, found, usual);
    }
    found.values().forEach(WideColumns::dropMarkedRivals);
    if (stubs.isEmpty()) {
      // A lone pop1990 describes the unit. It is no variable that is missing in all other years.
      found.values().removeIf(matches -> matches.size() < 2);
    } else if (stubs.stream().anyMatch(found::containsKey)) {
      found.keySet().retainAll(stubs);
    }
    found.values().removeIf(List::isEmpty);
    boolean bare = found.size() == 1 && kind != Kind.NUMBER && PREFIXES.containsAll(found.keySet());
    return bare && stubs.stream().noneMatch(found::containsKey)
        ? new Reading(kind, Map.of("", found.values().iterator().next()))
        : new Reading(kind, found);
  }

  /** The variable that a name's stub stands for, given those that the user has named. */
  private static Optional<String> variable(String written, List<String> stubs) {
    if (stubs.isEmpty()) {
      return Optional.of(written);
    }
    return stubs.stream()
        .filter(
            stub -> {
              String start = stub.replaceFirst("[-_. ]$", "");
              String rest = written.substring(Math.min(start.length(), written.length()));
              return lower(written).startsWith(lower(start))
                  && (rest.isEmpty() || rest.matches("(?i)[-_. ]?(yr|fy|year|wave|round)"));
            })
        .max(Comparator.comparing(String::length))
        .or(() -> Optional.of("").filter(bare -> TIME_WORD.matcher(written).matches()));
  }

  /** Beside 1700 and 1800, the columns 1500 and 1600 are years too. */
  private static void addOtherYears(
      List<Named> named,
      List<String> stubs,
      Map<String, List<Match>> found,
      Map<String, String> usual) {
    for (Named each : named) {
      if (each.readings().stream().anyMatch(name -> name.kind() == Kind.YEAR)) {
        continue;
      }
      for (PeriodName name : each.readings()) {
        boolean year = name.order() < 3000 && (name.order() >= 100 || name.stub().isEmpty());
        if (name.kind() == Kind.NUMBER && year) {
          variable(name.stub(), stubs)
              .map(stub -> usual.get(lower(stub)))
              .map(found::get)
              .ifPresent(matches -> matches.add(new Match(each.column(), name)));
        }
      }
    }
  }

  /** Beside pop1990, pop1990f is another variable, and no forecast. */
  private static void dropMarkedRivals(List<Match> matches) {
    Map<String, Long> uses =
        matches.stream().collect(Collectors.groupingBy(m -> m.name().key(), Collectors.counting()));
    matches.removeIf(
        match -> match.name().marked() && uses.getOrDefault(match.name().key(), 0L) > 1);
  }

  private static Map<String, Column<?>> byPeriod(
      List<Match> matches, Map<String, String> spellings) {
    Map<String, Column<?>> columns = new HashMap<>();
    for (Match match : matches) {
      String period = spellings.getOrDefault(match.name().key(), "");
      Column<?> rival = columns.put(period, match.column());
      if (rival != null) {
        throw new PanelException(
            "The columns %s and %s both stand for period %s. Rename or drop one."
                .formatted(rival.name(), match.column().name(), period));
      }
    }
    return columns;
  }

  private static List<String> strays(Table wide, Reading reading) {
    Set<String> used = reading.matches().map(m -> m.column().name()).collect(Collectors.toSet());
    Set<String> stubs =
        reading.byStub().keySet().stream().map(WideColumns::lower).collect(Collectors.toSet());
    Pattern dated = Pattern.compile("(.*?)[-_. ]?(?:1[7-9]|20)\\d\\d");
    return wide.columnNames().stream()
        .filter(
            name -> {
              Matcher start = dated.matcher(name);
              return !used.contains(name)
                  && start.lookingAt()
                  && stubs.contains(lower(start.group(1)));
            })
        .toList();
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
