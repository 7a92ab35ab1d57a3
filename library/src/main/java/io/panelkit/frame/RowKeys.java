package io.panelkit.frame;

import io.panelkit.io.ColumnNotes;
import io.panelkit.io.DottedCodes;
import io.panelkit.numeric.Parallel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * Each table row's unit, and its period on the time axis if there is one.
 *
 * @param namedUnits whether the units are text, which may be spelled in several ways
 * @param warnings doubts about how the times were read
 */
record RowKeys(
    Factor units,
    boolean namedUnits,
    @Nullable Timeline timeline,
    int[] periods,
    String timeName,
    List<String> warnings) {
  static RowKeys of(Column<?> unit, @Nullable Column<?> time, long step) {
    if (time == null) {
      return new RowKeys(
          units(unit), unit instanceof StringColumn, null, new int[0], "", List.of());
    }
    Factor[] units = new Factor[1];
    TimeColumn[] times = new TimeColumn[1];
    // Only dates need the units first, so numbers are read beside them.
    boolean apart = time instanceof NumericColumn && unit.size() > Rows.GRAIN;
    Parallel.ranges(
        2,
        apart ? 1 : 2,
        (from, to) -> {
          if (from == 0) {
            units[0] = units(unit);
          }
          if (to == 2) {
            times[0] = TimeColumn.read(time, apart ? null : units[0]);
          }
        });
    return of(
        unit,
        units[0],
        time.name(),
        times[0].warning(ColumnNotes.of(time).reading().warnings()),
        step);
  }

  /** For times that have been read already. */
  static RowKeys of(Column<?> unit, String timeName, TimeColumn time, long step) {
    return of(unit, units(unit), timeName, time, step);
  }

  private static RowKeys of(
      Column<?> unit, Factor units, String timeName, TimeColumn time, long step) {
    Coding.Coded coded = Coding.ofWholeNumbers(time.ticks());
    Timeline timeline = new Timeline(timeName, coded.values(), step, time);
    return new RowKeys(
        units, unit instanceof StringColumn, timeline, coded.codes(), timeName, time.warnings());
  }

  /** The units, unless reading them as numbers has merged two. */
  static Factor units(Column<?> column) {
    DottedCodes.Twins twins = ColumnNotes.of(column).reading().twins();
    if (twins != null) {
      throw twins.refusal(column.name());
    }
    return Coding.of(column);
  }
}
