package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.columns.Column;

/**
 * The table's rows sorted by unit and then by time. "Row" here means a place in that order. Rows
 * with no unit or no time are left out.
 */
public final class PanelIndex {
  private final int @Nullable [] order;
  private final int[] unitStart;
  private final IntFunction<String> unitLabel;
  private final int[] period;
  private final @Nullable Timeline timeline;

  /** The time axis, and each table row's period on it. */
  private record Times(Timeline timeline, int[] periods) {
    static Times of(Column<?> column, long step) {
      TimeColumn time = TimeColumn.read(column);
      Coding.Coded coded = Coding.ofWholeNumbers(time.ticks());
      return new Times(new Timeline(column.name(), coded.values(), step, time), coded.codes());
    }
  }

  PanelIndex(Column<?> unitColumn, @Nullable Column<?> timeColumn, long step) {
    Factor units;
    int[] periods = new int[0];
    if (timeColumn == null) {
      units = Coding.of(unitColumn);
      timeline = null;
    } else {
      Factor[] coded = new Factor[1];
      Times[] times = new Times[1];
      Parallel.ranges(
          2,
          unitColumn.size() > Rows.GRAIN ? 1 : 2,
          (from, to) -> {
            if (from == 0) {
              coded[0] = Coding.of(unitColumn);
            }
            if (to == 2) {
              times[0] = Times.of(timeColumn, step);
            }
          });
      units = coded[0];
      timeline = times[0].timeline();
      periods = times[0].periods();
    }
    order =
        isSorted(units.codes(), periods)
            ? null
            : sort(units, periods, timeline == null ? 0 : timeline.periods());
    period = timeline == null ? periods : Rows.pick(periods, order);
    Factor sorted = units.on(order);
    unitLabel = sorted.level();
    unitStart = new int[sorted.levels() + 1];
    int[] codes = sorted.codes();
    for (int row = 0; row < codes.length; row++) {
      unitStart[codes[row] + 1] = row + 1;
    }
    if (timeColumn != null && order != null) {
      refuseDuplicates(timeColumn.name());
    }
  }

  public int rows() {
    return unitStart[units()];
  }

  public int units() {
    return unitStart.length - 1;
  }

  /** A unit's first row; for {@code units()}, the number of rows. */
  public int start(int unit) {
    return unitStart[unit];
  }

  public String unitLabel(int unit) {
    return unitLabel.apply(unit);
  }

  /** A row's period on the {@link #timeline()}. */
  public int period(int row) {
    return period[row];
  }

  /** The time axis. Call {@link Frame#requireTime} first. */
  public Timeline timeline() {
    return Objects.requireNonNull(timeline);
  }

  /** Where a row stands in the user's table, counting from 0. */
  public int tableRow(int row) {
    return order == null ? row : order[row];
  }

  int @Nullable [] order() {
    return order;
  }

  int[] starts() {
    return unitStart;
  }

  int[] periods() {
    return period;
  }

  /** For each row, the same unit's row {@code lag} periods earlier, or −1. */
  int[] lagged(int lag) {
    Timeline time = timeline();
    int[] earlier = new int[time.periods()];
    Arrays.setAll(earlier, p -> time.periodAt(time.position(p) - lag));
    int[] source = new int[rows()];
    Parallel.ranges(
        units(),
        Rows.GRAIN / 8,
        (from, to) -> {
          for (int unit = from; unit < to; unit++) {
            int end = unitStart[unit + 1];
            int other = unitStart[unit];
            for (int row = other; row < end; row++) {
              int wanted = earlier[period[row]];
              while (other < end - 1 && period[other] < wanted) {
                other++;
              }
              source[row] = period[other] == wanted ? other : -1;
            }
          }
        });
    return source;
  }

  private static boolean isSorted(int[] units, int[] periods) {
    boolean timed = periods.length > 0;
    for (int row = 0; row < units.length; row++) {
      if (units[row] < 0 || (timed && periods[row] < 0)) {
        return false;
      }
      if (row > 0
          && (units[row] < units[row - 1]
              || (timed && units[row] == units[row - 1] && periods[row] <= periods[row - 1]))) {
        return false;
      }
    }
    return true;
  }

  private static int[] sort(Factor units, int[] periods, int periodCount) {
    int[] rows = new int[units.codes().length];
    Arrays.setAll(rows, row -> row);
    return countingSort(
        periods.length == 0 ? rows : countingSort(rows, periods, periodCount),
        units.codes(),
        units.levels());
  }

  /** A stable sort of rows by their code, which drops the rows whose code is missing. */
  private static int[] countingSort(int[] rows, int[] codes, int levels) {
    int[] keys = Rows.pick(codes, rows);
    int[] next = new int[levels + 1];
    for (int key : keys) {
      next[key + 1] += key < 0 ? 0 : 1;
    }
    for (int level = 0; level < levels; level++) {
      next[level + 1] += next[level];
    }
    int[] sorted = new int[next[levels]];
    for (int r = 0; r < rows.length; r++) {
      if (keys[r] >= 0) {
        sorted[next[keys[r]]++] = rows[r];
      }
    }
    return sorted;
  }

  private void refuseDuplicates(String time) {
    String first = "";
    List<String> others = new ArrayList<>();
    int count = 0;
    for (int unit = 0; unit < units(); unit++) {
      for (int row = unitStart[unit] + 1; row < unitStart[unit + 1]; row++) {
        if (period[row] == period[row - 1] && count++ < 6) {
          String when = timeline().label(period[row]);
          if (count == 1) {
            first =
                "Unit "
                    + unitLabel(unit)
                    + " has two rows for "
                    + time
                    + " "
                    + when
                    + " (rows "
                    + (tableRow(row - 1) + 1)
                    + " and "
                    + (tableRow(row) + 1);
          } else {
            others.add("unit " + unitLabel(unit) + " in " + when);
          }
        }
      }
    }
    if (count > 0) {
      String more =
          count == 1
              ? ""
              : "; "
                  + (count - 1)
                  + " more "
                  + (count == 2 ? "duplicate: " : "duplicates: ")
                  + String.join(", ", others)
                  + (count > 6 ? ", …" : "");
      throw new PanelException(
          first
              + more
              + "). Each unit needs one row a period: drop or aggregate them. If these are the"
              + " wrong columns, name the right ones with Panel.of(data, unit, time), or use"
              + " Panel.of(data, unit) for clustered data.");
    }
  }
}
