package io.panelkit.frame;

import io.panelkit.io.DateSpelling;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads codes whose year is short or comes last: 1912 and 122019 for December 2019, or 31122019.
 * Such numbers may also count periods, so a layout is taken only if it makes the steps more even.
 */
enum DigitTime {
  MONTH_YEAR("MMuuuu", "122019 for December 2019"),
  DAY_MONTH_YEAR("ddMMuuuu", "31122019 for 31 December 2019"),
  MONTH_DAY_YEAR("MMdduuuu", "12312019 for 31 December 2019"),
  SHORT_YEAR_MONTH("uuMM", "1912 for December 2019"),
  MONTH_SHORT_YEAR("MMuu", "1219 for December 2019"),
  SHORT_YEAR_MONTH_DAY("uuMMdd", "191231 for 31 December 2019");

  /** The turn of a year is a jump of more than this in every layout. */
  private static final int LEAST_JUMP = 80;

  private final String layout;
  private final String example;

  DigitTime(String layout, String example) {
    this.layout = layout;
    this.example = example;
  }

  /** Whether whole numbers from {@code min} to {@code max} may be in one of the layouts. */
  static boolean mayHold(double min, double max) {
    return max - min > LEAST_JUMP
        && Stream.of(values()).anyMatch(each -> each.dates(new double[] {min, max}) != null);
  }

  /** The most even reading of distinct numbers in ascending order, which may be the usual one. */
  static TimeColumn mostEven(String column, double[] sorted, TimeColumn usual) {
    TimeColumn best = usual;
    for (DigitTime each : values()) {
      TimeColumn time = each.read(column, sorted);
      if (time != null && evenSteps(time) > evenSteps(best)) {
        best = time;
      }
    }
    return best;
  }

  private @Nullable TimeColumn read(String column, double[] sorted) {
    List<LocalDate> dates = dates(sorted);
    if (dates == null) {
      return null;
    }
    boolean shortYear = !layout.contains("uuuu");
    if (!layout.contains("dd")) {
      int[] months = dates.stream().mapToInt(LocalDate::getMonthValue).distinct().toArray();
      boolean years = dates.stream().map(LocalDate::getYear).distinct().count() > 1;
      if (months.length == 1) {
        return null;
      }
      if (!shortYear && years && IntStream.of(months).allMatch(month -> month <= 4)) {
        // 42019 before 12020 may be quarters.
        double[] codes =
            dates.stream().mapToDouble(d -> d.getYear() * 10 + d.getMonthValue()).toArray();
        return labelled(NumericTime.read(column, codes), sorted);
      }
    }
    TimeColumn time = CalendarTime.regular(dates);
    if (time == null || (shortYear && !turnsTheYear(dates, time))) {
      return null;
    }
    DateTimeFormatter digits = DateTimeFormatter.ofPattern(layout, Locale.ROOT);
    String warning =
        "The time column %s is read as dates with no century, like %s. If it holds other numbers, number its periods 1, 2, 3 in a column of their own."
            .formatted(column, example);
    return new TimeColumn(
        time.ticks(),
        time.frequency(),
        tick ->
            Long.toString(Long.parseLong(LocalDate.parse(time.label().apply(tick)).format(digits))),
        shortYear ? List.of(warning) : List.of());
  }

  private static TimeColumn labelled(TimeColumn time, double[] sorted) {
    return time.asWritten(Arrays.stream(sorted).mapToObj(NumericTime::plain).toList());
  }

  /** Whether the shortest step also leads from one year into the next. */
  private static boolean turnsTheYear(List<LocalDate> dates, TimeColumn time) {
    List<LocalDate> inOrder = dates.stream().sorted().toList();
    double[] steps = steps(time);
    double within =
        IntStream.range(0, steps.length)
            .filter(i -> inOrder.get(i).getYear() == inOrder.get(i + 1).getYear())
            .mapToDouble(i -> steps[i])
            .min()
            .orElse(0);
    // Trading days turn the year over a holiday, and need only stay within their months.
    return time.frequency().equals("daily")
        || IntStream.range(0, steps.length)
            .anyMatch(
                i ->
                    inOrder.get(i).getYear() != inOrder.get(i + 1).getYear() && steps[i] == within);
  }

  /** How many steps are as short as the shortest. */
  private static long evenSteps(TimeColumn time) {
    double[] steps = steps(time);
    double least = Arrays.stream(steps).min().orElse(0);
    return Arrays.stream(steps).filter(step -> step == least).count();
  }

  private static double[] steps(TimeColumn time) {
    double[] ticks = Arrays.stream(time.ticks()).sorted().toArray();
    return IntStream.range(1, ticks.length).mapToDouble(i -> ticks[i] - ticks[i - 1]).toArray();
  }

  /** The codes as dates, or null unless all of them are. */
  private @Nullable List<LocalDate> dates(double[] codes) {
    if (codes[0] < 1 || codes[codes.length - 1] >= Math.pow(10, layout.length())) {
      return null;
    }
    int[] years = Arrays.stream(codes).mapToInt(code -> field(code, 'u')).toArray();
    if (layout.contains("uuuu")
        && IntStream.of(years).anyMatch(year -> year < 1700 || year > 2200)) {
      return null;
    }
    IntUnaryOperator century = DateSpelling.century(years);
    List<LocalDate> dates = new ArrayList<>();
    for (int i = 0; i < codes.length; i++) {
      int month = field(codes[i], 'M');
      int day = layout.contains("dd") ? field(codes[i], 'd') : 1;
      int year = century.applyAsInt(years[i]);
      if (month < 1 || month > 12 || !YearMonth.of(year, month).isValidDay(day)) {
        return null;
      }
      dates.add(LocalDate.of(year, month, day));
    }
    return dates;
  }

  private int field(double code, char letter) {
    int last = layout.lastIndexOf(letter);
    long shifted = (long) code / (long) Math.pow(10, layout.length() - 1 - last);
    return (int) (shifted % (long) Math.pow(10, last - layout.indexOf(letter) + 1));
  }
}
