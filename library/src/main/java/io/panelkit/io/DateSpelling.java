package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a column of dates written as text. The whole column decides what one value leaves open. */
public final class DateSpelling {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:T|,? |(?<=\\d{4}):)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)? ?([ap]m)?"
              + " ?(Z|UTC|GMT|[+-]\\d\\d:?\\d\\d)?$");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})([-/. ]) ?(\\d{1,2}|\\p{L}{3,9})\\2 ?(\\d{1,2})\\.?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)");
  private static final String WEEKDAY = "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile(
          WEEKDAY + "(\\d{1,2})(?:st|nd|rd|th|\\.)?[-/ ]?([a-z]{3,9})\\.?,?[-/ ]?(\\d{4}|\\d\\d)");
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile(
          WEEKDAY + "([a-z]{3,9})\\.?[-/ ](\\d{1,2})(?:st|nd|rd|th)?(?:, ?|[-/ ])(\\d{4}|\\d\\d)");
  private static final int LONGEST = 60;

  /** Two-digit years that start at this value or later start in the 1900s, as in Excel. */
  private static final int CENTURY_PIVOT = 30;

  /** A date whose {@code month} and {@code day} may have to trade places if it is {@code open}. */
  private record Parts(int year, int month, int day, boolean open, LocalTime time) {
    @Nullable LocalDateTime on(int fullYear, DateOrder order) {
      boolean swap = open && order == DateOrder.DAY_FIRST;
      try {
        return LocalDate.of(fullYear, swap ? day : month, swap ? month : day).atTime(time);
      } catch (DateTimeException e) {
        return null;
      }
    }
  }

  private DateSpelling() {}

  /**
   * The dates that the distinct {@code values} of a column spell, or null unless all are dates. A
   * time zone is left off. {@code place} words where a value stands, such as "line 7".
   */
  public static @Nullable List<LocalDateTime> read(
      String column, List<String> values, DateOrder order, IntFunction<String> place) {
    List<Parts> parts = new ArrayList<>();
    for (String value : values) {
      Parts one = parts(value);
      if (one == null) {
        return null;
      }
      parts.add(one);
    }
    DateOrder settled = order == DateOrder.UNSTATED ? decide(column, values, parts, place) : order;
    IntUnaryOperator century = century(parts.stream().mapToInt(Parts::year).toArray());
    List<LocalDateTime> dates = new ArrayList<>();
    for (Parts one : parts) {
      LocalDateTime date = one.on(century.applyAsInt(one.year()), settled);
      if (date == null) {
        if (order != DateOrder.UNSTATED && one.open()) {
          throw new PanelException(
              "Column %s, %s: \"%s\" is no date with the %s first. Correct it, or change the option."
                  .formatted(
                      column,
                      place.apply(dates.size()),
                      values.get(dates.size()),
                      order == DateOrder.DAY_FIRST ? "day" : "month"));
        }
        return null;
      }
      dates.add(date);
    }
    return dates;
  }

  /** Whether {@code text} is a date on some reading. */
  public static boolean isDate(String text) {
    Parts parts = parts(text);
    return parts != null
        && (parts.on(parts.year(), DateOrder.DAY_FIRST) != null
            || parts.on(parts.year(), DateOrder.MONTH_FIRST) != null);
  }

  static boolean hasZone(String text) {
    Matcher clock = CLOCK.matcher(text);
    return clock.find() && clock.group(6) != null;
  }

  /** The number of an English month's name or its abbreviation, or 0. */
  public static int month(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    for (Month month : Month.values()) {
      if (upper.length() >= 3 && month.name().startsWith(upper)) {
        return month.getValue();
      }
    }
    return 0;
  }

  /** Completes two-digit years so that they span as few years as they can: 98, 99, 00, 01. */
  public static IntUnaryOperator century(int[] years) {
    int[] brief = Arrays.stream(years).filter(year -> year < 100).distinct().sorted().toArray();
    int first = 0;
    int widest = 0;
    for (int i = 0; i < brief.length; i++) {
      int gap = i == 0 ? brief[0] + 100 - brief[brief.length - 1] : brief[i] - brief[i - 1];
      if (gap > widest) {
        widest = gap;
        first = brief[i];
      }
    }
    int start = first + (first >= CENTURY_PIVOT ? 1900 : 2000);
    return year -> year < 100 ? start + Math.floorMod(year - start, 100) : year;
  }

  private static DateOrder decide(
      String column, List<String> values, List<Parts> parts, IntFunction<String> place) {
    int dayFirst = -1;
    int monthFirst = -1;
    int undecided = -1;
    for (int i = parts.size() - 1; i >= 0; i--) {
      Parts one = parts.get(i);
      if (one.open() && one.month() > 12 && one.day() <= 12) {
        dayFirst = i;
      } else if (one.open() && one.day() > 12 && one.month() <= 12) {
        monthFirst = i;
      } else if (one.open() && one.day() != one.month() && isDate(values.get(i))) {
        undecided = i;
      }
    }
    if (dayFirst >= 0 && monthFirst >= 0) {
      throw new PanelException(
          ("Column %s mixes two orders of dates: \"%s\" (%s) has the day first, and \"%s\" (%s) the"
                  + " month. Write them all one way, or keep them as text with"
                  + " Data.options().text(\"%s\").read(path).")
              .formatted(
                  column,
                  values.get(dayFirst),
                  place.apply(dayFirst),
                  values.get(monthFirst),
                  place.apply(monthFirst),
                  column));
    }
    if (monthFirst >= 0) {
      return DateOrder.MONTH_FIRST;
    }
    // Where dates are written with points, the day comes first.
    if (dayFirst >= 0 || undecided < 0 || values.get(undecided).matches("\\d+\\..*")) {
      return DateOrder.DAY_FIRST;
    }
    throw new PanelException(
        ("Column %s, %s: \"%s\" could have the day or the month first, and no other row decides."
                + " Read the file with Data.options().dayFirst().read(path) or"
                + " Data.options().monthFirst().read(path).")
            .formatted(column, place.apply(undecided), values.get(undecided)));
  }

  private static @Nullable Parts parts(String text) {
    if (text.length() > LONGEST) {
      return null;
    }
    Matcher clock = CLOCK.matcher(text);
    boolean timed = clock.find();
    LocalTime time = timed ? time(clock) : LocalTime.MIDNIGHT;
    if (time == null) {
      return null;
    }
    String date = timed ? text.substring(0, clock.start()) : text;
    Matcher m = YEAR_FIRST.matcher(date);
    if (m.matches()) {
      int month = Character.isDigit(m.group(3).charAt(0)) ? number(m, 3) : month(m.group(3));
      return number(m, 1) < 100 ? null : new Parts(number(m, 1), month, number(m, 4), false, time);
    }
    if (m.usePattern(YEAR_LAST).matches()) {
      // 20-01-31 may as well start with its year, and 1.2.10 is more often a code than a date.
      boolean doubtful =
          m.group(4).length() == 2
              && (m.group(2).equals("-") || (m.group(2).equals(".") && date.length() < 8));
      return doubtful ? null : new Parts(number(m, 4), number(m, 1), number(m, 3), true, time);
    }
    if (m.usePattern(DAY_THEN_NAME).matches()) {
      return new Parts(number(m, 3), month(m.group(2)), number(m, 1), false, time);
    }
    if (m.usePattern(NAME_THEN_DAY).matches()) {
      return new Parts(number(m, 3), month(m.group(1)), number(m, 2), false, time);
    }
    return null;
  }

  private static @Nullable LocalTime time(Matcher clock) {
    int hour = number(clock, 1);
    if (clock.group(5) != null) {
      hour = hour % 12 + (clock.group(5).equalsIgnoreCase("pm") ? 12 : 0);
    }
    int second = clock.group(3) == null ? 0 : number(clock, 3);
    String fraction = (clock.group(4) == null ? "" : clock.group(4)) + "000000000";
    return hour > 23 || number(clock, 2) > 59 || second > 59
        ? null
        : LocalTime.of(hour, number(clock, 2), second, Integer.parseInt(fraction, 0, 9, 10));
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }
}
