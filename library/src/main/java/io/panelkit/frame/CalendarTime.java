package io.panelkit.frame;

import io.panelkit.io.Frequency;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/** Finds the frequency of dates. */
final class CalendarTime {
  /** How far weekends and holidays can move a month's first or last working day. */
  private static final int DRIFT_DAYS = 6;

  private CalendarTime() {}

  /** A tick for each of {@code moments}. */
  static TimeColumn read(String column, List<LocalDateTime> moments) {
    List<LocalDate> dates = moments.stream().map(LocalDateTime::toLocalDate).toList();
    List<LocalDate> sorted = dates.stream().distinct().sorted().toList();
    if (sorted.isEmpty()) {
      return new TimeColumn(new double[0], "", tick -> "");
    }
    if (sorted.size() < moments.stream().distinct().count()) {
      return withinDays(column, moments);
    }
    TimeColumn time = regular(dates);
    if (time == null) {
      throw TimeColumn.irregular(
          column,
          Arrays.stream(steps(sorted)).mapToObj(step -> step + " days"),
          "it starts " + sorted.get(0) + ", " + sorted.get(1) + ", " + sorted.get(2));
    }
    return time;
  }

  /**
   * Whether some days have several times of day, though no unit has two rows on one day. The clock
   * then says only when a day's row was recorded.
   */
  static boolean isOnceADay(List<LocalDateTime> moments, int[] codes, Factor units) {
    int[] days =
        moments.stream().mapToInt(moment -> (int) moment.toLocalDate().toEpochDay()).toArray();
    if (IntStream.of(days).distinct().count() == days.length) {
      return false;
    }
    LongOpenHashSet seen = new LongOpenHashSet();
    for (int row = 0; row < codes.length; row++) {
      long unit = units.codes()[row];
      if (unit >= 0 && codes[row] >= 0 && !seen.add((unit << Integer.SIZE) + days[codes[row]])) {
        return false;
      }
    }
    return seen.size() > units.levels();
  }

  /** A tick for each of {@code dates}, or null if they keep to no frequency. */
  static @Nullable TimeColumn regular(List<LocalDate> dates) {
    List<LocalDate> sorted = dates.stream().distinct().sorted().toList();
    long[] steps = steps(sorted);
    long common = gcd(steps);
    boolean weeks = common % 7 == 0;
    int drift =
        Math.min(spread(sorted, LocalDate::getDayOfMonth), spread(sorted, CalendarTime::left));
    boolean oneEachMonth = sorted.stream().map(YearMonth::from).distinct().count() == sorted.size();
    // Last Fridays are months, but a date every 28 days is not.
    boolean evenWeeks = weeks && Arrays.stream(steps).allMatch(step -> step == 28);
    if (oneEachMonth && (drift == 0 || (drift <= DRIFT_DAYS && !evenWeeks))) {
      return inMonths(dates, sorted);
    }
    if (weeks) {
      return inDays(dates, sorted.get(0), 7, "weekly");
    }
    long single = Arrays.stream(steps).filter(step -> step == common).count();
    return 2 * single >= steps.length ? inDays(dates, LocalDate.EPOCH, 1, "daily") : null;
  }

  private static TimeColumn inMonths(List<LocalDate> dates, List<LocalDate> sorted) {
    long months = gcd(steps(sorted.stream().mapToLong(CalendarTime::month).toArray()));
    Frequency frequency =
        months % 12 == 0
            ? Frequency.YEARLY
            : months % 3 == 0 ? Frequency.QUARTERLY : Frequency.MONTHLY;
    int length = 12 / frequency.perYear();
    Map<Long, LocalDate> seen = new HashMap<>();
    sorted.forEach(date -> seen.put(Math.floorDiv(month(date), length), date));
    LocalDate first = sorted.get(0);
    int day = sorted.stream().allMatch(date -> left(date) == 0) ? 31 : first.getDayOfMonth();
    return new TimeColumn(
        dates.stream().mapToDouble(date -> (double) Math.floorDiv(month(date), length)).toArray(),
        frequency.word(),
        tick -> {
          long ahead = (long) tick - Math.floorDiv(month(first), length);
          YearMonth month = YearMonth.from(first).plusMonths(ahead * length);
          LocalDate usual = month.atDay(Math.min(day, month.lengthOfMonth()));
          return seen.getOrDefault((long) tick, usual).toString();
        });
  }

  private static TimeColumn inDays(List<LocalDate> dates, LocalDate origin, int days, String word) {
    long zero = origin.toEpochDay();
    return new TimeColumn(
        dates.stream().mapToDouble(date -> (date.toEpochDay() - zero) / (double) days).toArray(),
        word,
        tick -> origin.plusDays(((long) tick) * days).toString());
  }

  private static TimeColumn withinDays(String column, List<LocalDateTime> moments) {
    long[] millis =
        moments.stream().mapToLong(m -> m.toInstant(ZoneOffset.UTC).toEpochMilli()).toArray();
    long[] steps = steps(Arrays.stream(millis).distinct().sorted().toArray());
    long step = Math.max(1, gcd(steps));
    LocalDateTime first = Collections.min(moments);
    if (Arrays.stream(steps).noneMatch(each -> each == step)) {
      throw TimeColumn.irregular(
          column,
          Arrays.stream(steps).mapToObj(each -> NumericTime.plain(each / 1000.0) + " seconds"),
          "it starts at " + first);
    }
    long zero = first.toInstant(ZoneOffset.UTC).toEpochMilli();
    return new TimeColumn(
        Arrays.stream(millis).mapToDouble(each -> (each - zero) / (double) step).toArray(),
        "",
        tick -> first.plus(Duration.ofMillis(((long) tick) * step)).toString());
  }

  private static long month(LocalDate date) {
    return Frequency.MONTHLY.tick(date.getYear(), date.getMonthValue());
  }

  private static int left(LocalDate date) {
    return date.lengthOfMonth() - date.getDayOfMonth();
  }

  private static int spread(List<LocalDate> dates, ToIntFunction<LocalDate> day) {
    var days = dates.stream().mapToInt(day).summaryStatistics();
    return days.getMax() - days.getMin();
  }

  private static long[] steps(List<LocalDate> sorted) {
    return steps(sorted.stream().mapToLong(LocalDate::toEpochDay).toArray());
  }

  private static long[] steps(long[] sorted) {
    return IntStream.range(1, sorted.length).mapToLong(i -> sorted[i] - sorted[i - 1]).toArray();
  }

  private static long gcd(long[] steps) {
    return Arrays.stream(steps).reduce(0, ArithmeticUtils::gcd);
  }
}
