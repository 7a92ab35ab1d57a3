package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.io.DateSpelling;
import io.panelkit.io.DottedCodes;
import io.panelkit.io.Frequency;
import io.panelkit.io.WrittenPeriod;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads text as time: 2019Q3, 2019m7, 2019-07, Jul 2019, 2019/20, or "wave 3". */
final class TextTime {
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,18}(\\.\\d{1,18})?");
  private static final Pattern NUMBERED = Pattern.compile("(\\p{L}[\\p{L} _.]*)(\\d{1,9})");

  private TextTime() {}

  /** A tick for each of the distinct {@code values}. */
  static TimeColumn read(String column, List<String> values, IntFunction<String> place) {
    if (DottedCodes.arePeriods(values)) {
      return dotted(column, values).asWritten(values);
    }
    if (values.stream().allMatch(NUMBER.asMatchPredicate())) {
      return NumericTime.read(column, values.stream().mapToDouble(Double::parseDouble).toArray());
    }
    return Optional.ofNullable(spans(values))
        .or(() -> Optional.ofNullable(isoWeeks(values)))
        .or(() -> Optional.ofNullable(periods(column, values)))
        .or(() -> Optional.ofNullable(numbered(column, values)))
        .map(time -> time.asWritten(values))
        .orElseThrow(() -> unreadable(column, values, place));
  }

  /** In 2019.9, 2019.10 the digits after the point count months or weeks. */
  private static TimeColumn dotted(String column, List<String> values) {
    int[] numbers = values.stream().mapToInt(v -> Integer.parseInt(v.substring(5))).toArray();
    double[] codes = new double[numbers.length];
    Arrays.setAll(codes, i -> Integer.parseInt(values.get(i).substring(0, 4)) * 100 + numbers[i]);
    TimeColumn time = NumericTime.read(column, codes);
    return time.relabelled(
        code -> code.substring(0, 4) + "." + Integer.parseInt(code.substring(4)));
  }

  private static @Nullable TimeColumn periods(String column, List<String> values) {
    List<WrittenPeriod> periods = new ArrayList<>();
    for (String value : values) {
      WrittenPeriod period = WrittenPeriod.in(value);
      if (period == null
          || (!periods.isEmpty() && period.frequency() != periods.get(0).frequency())) {
        return null;
      }
      periods.add(period);
    }
    Frequency frequency = periods.get(0).frequency();
    String first = values.get(0);
    if (first.matches("\\d{4}[-/_]\\d+")
        && periods.stream().allMatch(period -> period.number() <= 4)
        && periods.stream().map(WrittenPeriod::year).distinct().count() > 1
        && values.stream().allMatch(value -> value.length() == 6)) {
      // 2019-4 before 2020-1 raises the same question as 20194 before 20201.
      return NumericTime.read(
          column, periods.stream().mapToDouble(p -> p.year() * 10 + p.number()).toArray());
    }
    IntUnaryOperator century =
        DateSpelling.century(periods.stream().mapToInt(WrittenPeriod::year).toArray());
    return new TimeColumn(
        periods.stream()
            .mapToDouble(p -> (double) frequency.tick(century.applyAsInt(p.year()), p.number()))
            .toArray(),
        frequency.word(),
        tick -> spellLike(first, frequency, tick));
  }

  private static String spellLike(String example, Frequency frequency, double tick) {
    Matcher shape = Pattern.compile("\\d{4}(\\D+)(\\d\\d?)").matcher(example);
    if (!shape.matches()) {
      return frequency.spell(tick);
    }
    boolean padded = shape.group(2).length() == 2 && !shape.group(1).matches("[mw]");
    int period = frequency.period(tick);
    return frequency.year(tick) + shape.group(1) + (padded && period < 10 ? "0" : "") + period;
  }

  /** School years and averages over several years, 2019/20 or 1990-1994, go by their first year. */
  private static @Nullable TimeColumn spans(List<String> values) {
    int[] starts = new int[values.size()];
    Set<Integer> lengths = new HashSet<>();
    for (int i = 0; i < starts.length; i++) {
      Matcher span = WrittenPeriod.SPAN.matcher(values.get(i));
      if (!span.matches()) {
        return null;
      }
      starts[i] = Integer.parseInt(span.group(1));
      lengths.add(WrittenPeriod.length(span));
    }
    int length = lengths.iterator().next();
    // A lone 2010-11 is more often a month.
    if (lengths.size() > 1
        || length > 10
        || (starts.length == 1 && WrittenPeriod.in(values.get(0)) != null)) {
      return null;
    }
    double[] ticks =
        IntStream.of(starts).map(DateSpelling.century(starts)).asDoubleStream().toArray();
    return new TimeColumn(ticks, "yearly", tick -> (long) tick + "-" + ((long) tick + length));
  }

  private static @Nullable TimeColumn isoWeeks(List<String> values) {
    double[] ticks = new double[values.size()];
    LocalDate monday = LocalDate.of(1970, 1, 5);
    for (int i = 0; i < ticks.length; i++) {
      Matcher week = WrittenPeriod.ISO_WEEK.matcher(values.get(i));
      if (!week.matches()) {
        return null;
      }
      try {
        String start = week.group(1) + "-W" + week.group(2) + "-1";
        LocalDate date = LocalDate.parse(start, DateTimeFormatter.ISO_WEEK_DATE);
        ticks[i] = (date.toEpochDay() - monday.toEpochDay()) / 7.0;
      } catch (DateTimeException e) {
        return null;
      }
    }
    return new TimeColumn(
        ticks,
        "weekly",
        tick ->
            monday.plusWeeks((long) tick).format(DateTimeFormatter.ISO_WEEK_DATE).substring(0, 8));
  }

  private static @Nullable TimeColumn numbered(String column, List<String> values) {
    double[] numbers = new double[values.size()];
    Set<String> prefixes = new HashSet<>();
    for (int i = 0; i < numbers.length; i++) {
      Matcher match = NUMBERED.matcher(values.get(i));
      if (!match.matches()) {
        return null;
      }
      prefixes.add(match.group(1));
      numbers[i] = Integer.parseInt(match.group(2));
    }
    if (prefixes.size() > 1) {
      return null;
    }
    String prefix = prefixes.iterator().next();
    return NumericTime.read(column, numbers).relabelled(number -> prefix + number);
  }

  /** Points at the first value that is not of the column's commonest kind. */
  private static PanelException unreadable(
      String column, List<String> values, IntFunction<String> place) {
    List<String> kinds = values.stream().map(TextTime::kind).toList();
    Map<String, Long> counts =
        kinds.stream()
            .filter(kind -> !kind.isEmpty())
            .collect(Collectors.groupingBy(k -> k, LinkedHashMap::new, Collectors.counting()));
    String usual =
        counts.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    int odd =
        IntStream.range(0, kinds.size())
            .filter(i -> !kinds.get(i).equals(usual))
            .findFirst()
            .orElse(0);
    String cell =
        "The time column %s, %s: \"%s\" is not "
            .formatted(column, place.apply(odd), values.get(odd));
    if (kinds.get(odd).equals(usual)) {
      return new PanelException(
          cell
              + "a time. Write time as a number (2019), a quarter (2019Q3), a month (2019-07) or a"
              + " date (2019-07-31). If the data have no time, use Panel.of(data, unit).");
    }
    return new PanelException(
        cell
            + "%s, as \"%s\" is. Correct it, or if it marks a missing value, read the file with"
                .formatted(usual, values.get(kinds.indexOf(usual)))
            + " Data.options().missing(\"%s\").read(path).".formatted(values.get(odd)));
  }

  private static String kind(String value) {
    if (NUMBER.matcher(value).matches()) {
      return "a number";
    }
    WrittenPeriod period = WrittenPeriod.in(value);
    if (period != null) {
      return "a " + period.frequency().word() + " period";
    }
    return DateSpelling.isDate(value) ? "a date" : "";
  }
}
