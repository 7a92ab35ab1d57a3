package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.io.ColumnNotes;
import io.panelkit.io.DateOrder;
import io.panelkit.io.DateSpelling;
import io.panelkit.io.Frequency;
import io.panelkit.numeric.Interrupts;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/**
 * A time column as a count of periods.
 *
 * @param ticks a whole number for each row, such that consecutive periods differ by 1, or NaN
 * @param frequency "yearly", "half-yearly", "quarterly", "monthly", "weekly" or "daily", or nothing
 *     for plain numbers
 * @param label writes any tick, in the data or not, as the user would
 * @param warnings doubts about the reading, which fits should repeat
 */
public record TimeColumn(
    double[] ticks, String frequency, DoubleFunction<String> label, List<String> warnings) {
  /** Times whose reading leaves no doubt. */
  public TimeColumn(double[] ticks, String frequency, DoubleFunction<String> label) {
    this(ticks, frequency, label, List.of());
  }

  /** Recognises the periods in {@code column}, or says why it holds none. */
  public static TimeColumn read(Column<?> column) {
    return read(column, null);
  }

  /** The same. If each row's unit is known, it shows whether times of day tell periods apart. */
  static TimeColumn read(Column<?> column, @Nullable Factor units) {
    if (column instanceof NumericColumn<?> numbers) {
      return ofNumbers(column.name(), numbers.asDoubleArray(), ColumnNotes.of(column));
    }
    if (column instanceof BooleanColumn flags) {
      double[] ticks = new double[flags.size()];
      Arrays.setAll(ticks, row -> flags.isMissing(row) ? Double.NaN : flags.get(row) ? 1 : 0);
      return new TimeColumn(ticks, "", tick -> Boolean.toString(tick != 0));
    }
    if (column instanceof DateColumn dates) {
      return ofDates(dates, row -> dates.get(row).atStartOfDay(), null);
    }
    if (column instanceof DateTimeColumn moments) {
      return ofDates(moments, moments::get, units);
    }
    if (column instanceof InstantColumn instants) {
      return ofDates(
          instants, row -> LocalDateTime.ofInstant(instants.get(row), ZoneOffset.UTC), units);
    }
    if (column instanceof tech.tablesaw.api.TimeColumn clock) {
      TimeColumn time = ofDates(clock, row -> clock.get(row).atDate(LocalDate.EPOCH), null);
      return new TimeColumn(
          time.ticks(), "", tick -> time.label().apply(tick).replaceFirst(".*T", ""));
    }
    Distinct<String> text = Distinct.of(column, row -> column.getUnformattedString(row).strip());
    List<LocalDateTime> dates =
        DateSpelling.read(column.name(), text.values(), DateOrder.UNSTATED, text::place);
    return dates != null
        ? ofDates(column.name(), new Distinct<>(dates, text.codes()), units)
        : TextTime.read(column.name(), text.values(), text::place).spread(text.codes());
  }

  /** A tick for each of a column's {@code values}, which are overwritten. */
  static TimeColumn ofNumbers(String column, double[] values, ColumnNotes notes) {
    Frequency periods = notes.periods();
    return periods == null
        ? NumericTime.read(column, values)
        : new TimeColumn(values, periods.word(), periods::spellStata);
  }

  private static TimeColumn ofDates(
      Column<?> column, IntFunction<LocalDateTime> date, @Nullable Factor units) {
    return ofDates(column.name(), Distinct.of(column, date), units);
  }

  private static TimeColumn ofDates(
      String column, Distinct<LocalDateTime> dates, @Nullable Factor units) {
    List<LocalDateTime> moments = dates.values();
    if (units != null && CalendarTime.isOnceADay(moments, dates.codes(), units)) {
      moments = moments.stream().map(moment -> moment.toLocalDate().atStartOfDay()).toList();
    }
    return CalendarTime.read(column, moments).spread(dates.codes());
  }

  /** The same times, with {@code more} warnings. */
  TimeColumn warning(List<String> more) {
    return more.isEmpty()
        ? this
        : new TimeColumn(
            ticks, frequency, label, Stream.concat(warnings.stream(), more.stream()).toList());
  }

  /** The same times, with each label rewritten. */
  TimeColumn relabelled(UnaryOperator<String> rewrite) {
    return new TimeColumn(ticks, frequency, tick -> rewrite.apply(label.apply(tick)), warnings);
  }

  /** The same times, labelled by the {@code values} that they were read from where there is one. */
  TimeColumn asWritten(List<String> values) {
    Map<Double, String> written = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      written.putIfAbsent(ticks[i], values.get(i));
    }
    return new TimeColumn(
        ticks, frequency, tick -> written.getOrDefault(tick, label.apply(tick)), warnings);
  }

  /** From a tick for each distinct value to a tick for each row. A negative code is missing. */
  TimeColumn spread(int[] codes) {
    double[] byRow = new double[codes.length];
    for (int row = 0; row < codes.length; row++) {
      byRow[row] = codes[row] < 0 ? Double.NaN : ticks[codes[row]];
    }
    return new TimeColumn(byRow, frequency, label, warnings);
  }

  /** The refusal of times that keep to no frequency, given the steps between them. */
  static PanelException irregular(String column, Stream<String> steps, String example) {
    List<String> found = steps.distinct().limit(7).toList();
    return new PanelException(
        ("The time column %s has no regular frequency: its steps are %s%s (%s). Use a column that"
                + " numbers the periods, such as the year or the wave, or leave time out with"
                + " Panel.of(data, unit) if the model has no lags.")
            .formatted(
                column,
                String.join(", ", found.subList(0, Math.min(6, found.size()))),
                found.size() > 6 ? " and others" : "",
                example));
  }

  /** A column's distinct values, in order of appearance, and each row's place among them. */
  private record Distinct<T>(List<T> values, int[] codes) {
    static <T> Distinct<T> of(Column<?> column, IntFunction<T> value) {
      Map<T, Integer> seen = new LinkedHashMap<>();
      int[] codes = new int[column.size()];
      for (int row = 0; row < codes.length; row++) {
        if (row % 65_536 == 0) {
          Interrupts.check();
        }
        codes[row] =
            column.isMissing(row) ? -1 : seen.computeIfAbsent(value.apply(row), v -> seen.size());
      }
      return new Distinct<>(List.copyOf(seen.keySet()), codes);
    }

    String place(int code) {
      int row = 0;
      while (codes[row] != code) {
        row++;
      }
      return "row " + (row + 1);
    }
  }
}
