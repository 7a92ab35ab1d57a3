package io.panelkit.frame;

import io.panelkit.io.ColumnNotes;
import io.panelkit.io.DottedCodes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * The table's rows by unit, and each row's period on the time axis if there is one.
 *
 * @param namedUnits whether the units are text, which may be spelled in several ways
 * @param warnings doubts about how the times were read
 */
record RowKeys(
    UnitOrder units,
    boolean namedUnits,
    @Nullable Timeline timeline,
    int[] periods,
    String timeName,
    List<String> warnings) {
  /** How the times were read, and each row's tick as a code. */
  private record Times(TimeColumn reading, Coding.Coded ticks) {
    static Times of(TimeColumn reading) {
      return new Times(reading, Coding.ofWholeNumbers(reading.ticks()));
    }

    static Times of(Column<?> time, @Nullable Factor units) {
      ColumnNotes notes = ColumnNotes.of(time);
      List<String> doubts = notes.reading().warnings();
      if (!(time instanceof IntColumn integers)) {
        return of(TimeColumn.read(time, units).warning(doubts));
      }
      // The commonest times are read from their distinct values, which spares passes over the rows.
      Coding.Coded rows = Coding.ofIntegers(integers);
      double[] distinct = new double[rows.values().length];
      Arrays.setAll(distinct, code -> rows.values()[code]);
      Times read = of(TimeColumn.ofNumbers(time.name(), distinct, notes).warning(doubts));
      return new Times(
          read.reading,
          new Coding.Coded(Coding.renumber(rows.codes(), read.ticks.codes()), read.ticks.values()));
    }
  }

  static RowKeys of(Column<?> unit, @Nullable Column<?> time, long step) {
    refuseMergedUnits(unit);
    if (time == null) {
      return new RowKeys(
          order(unit, null, new int[0], 0),
          unit instanceof StringColumn,
          null,
          new int[0],
          "",
          List.of());
    }
    // Only dates need the units first.
    Factor units = time instanceof NumericColumn ? null : Coding.of(unit);
    return of(unit, units, time.name(), Times.of(time, units), step);
  }

  /** For times that have been read already. */
  static RowKeys of(Column<?> unit, String timeName, TimeColumn time, long step) {
    refuseMergedUnits(unit);
    return of(unit, null, timeName, Times.of(time), step);
  }

  private static RowKeys of(
      Column<?> unit, @Nullable Factor units, String timeName, Times times, long step) {
    Timeline timeline = new Timeline(timeName, times.ticks.values(), step, times.reading);
    return new RowKeys(
        order(unit, units, times.ticks.codes(), timeline.periods()),
        unit instanceof StringColumn,
        timeline,
        times.ticks.codes(),
        timeName,
        times.reading.warnings());
  }

  /** {@code coded} is the column as a factor, if it has been needed as one already. */
  private static UnitOrder order(
      Column<?> unit, @Nullable Factor coded, int[] periods, int periodCount) {
    UnitOrder given =
        unit instanceof IntColumn numbers ? UnitOrder.ifSorted(numbers, periods) : null;
    return given != null
        ? given
        : UnitOrder.of(coded != null ? coded : Coding.of(unit), periods, periodCount);
  }

  /** The units, unless reading them as numbers has merged two. */
  static Factor units(Column<?> column) {
    refuseMergedUnits(column);
    return Coding.of(column);
  }

  private static void refuseMergedUnits(Column<?> column) {
    DottedCodes.Twins twins = ColumnNotes.of(column).reading().twins();
    if (twins != null) {
      throw twins.refusal(column.name());
    }
  }
}
