package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
  private final List<String> warnings;

  /** The first lag, which most dynamic models ask for several times. */
  private volatile int @Nullable [] previous;

  PanelIndex(Column<?> unitColumn, @Nullable Column<?> timeColumn, long step) {
    this(RowKeys.of(unitColumn, timeColumn, step));
  }

  /** For times that have been read already, whose frequency must not be guessed anew. */
  PanelIndex(Column<?> unitColumn, String timeName, TimeColumn time, long step) {
    this(RowKeys.of(unitColumn, timeName, time, step));
  }

  private PanelIndex(RowKeys keys) {
    Timeline axis = keys.timeline();
    order = keys.units().rows();
    unitStart = keys.units().starts();
    unitLabel = keys.units().label();
    period = axis == null ? keys.periods() : Rows.pick(keys.periods(), order);
    if (axis != null && order != null) {
      refuseDuplicates(keys.timeName(), axis);
    }
    List<String> doubts = new ArrayList<>(keys.warnings());
    if (keys.namedUnits()) {
      IndexDoubts.splitUnits(this).ifPresent(doubts::add);
    }
    if (axis != null) {
      IndexDoubts.restartingCodes(axis, keys.timeName()).ifPresent(doubts::add);
    }
    Optional<IndexDoubts.SkippedPeriods> skipped =
        axis == null ? Optional.empty() : IndexDoubts.skippedPeriods(this, axis, keys.timeName());
    // With no lag at all, a model that needs one stops and gives the advice.
    skipped.filter(found -> found.lags() > 0).ifPresent(found -> doubts.add(found.advice()));
    timeline =
        axis == null || skipped.isEmpty() ? axis : new Timeline(axis, skipped.get().advice());
    warnings = List.copyOf(doubts);
  }

  /** Doubts about the units or the times, which every fit on this panel should repeat. */
  public List<String> warnings() {
    return warnings;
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

  /** Each unit's first row, then the number of rows. Leave it as it is. */
  public int[] starts() {
    return unitStart;
  }

  /** Each row's period; empty for clustered data. Leave it as it is. */
  public int[] periods() {
    return period;
  }

  /** The units that have one of these rows. */
  int[] unitsWith(BitSet kept) {
    int[] units = new int[units()];
    int found = 0;
    int next = -1;
    for (int unit = 0; unit < units.length; unit++) {
      next = next >= start(unit) ? next : kept.nextSetBit(start(unit));
      if (next < 0) {
        break;
      }
      if (next < start(unit + 1)) {
        units[found++] = unit;
      }
    }
    return Arrays.copyOf(units, found);
  }

  /** For each row, the same unit's row {@code lag} periods earlier, or −1. Leave it as it is. */
  int[] lagged(int lag) {
    if (lag != 1) {
      return findLagged(lag);
    }
    int[] known = previous;
    if (known == null) {
      known = findLagged(1);
      previous = known;
    }
    return known;
  }

  private int[] findLagged(int lag) {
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

  private void refuseDuplicates(String time, Timeline axis) {
    String first = "";
    List<String> others = new ArrayList<>();
    int count = 0;
    for (int unit = 0; unit < units(); unit++) {
      for (int row = unitStart[unit] + 1; row < unitStart[unit + 1]; row++) {
        if (period[row] == period[row - 1] && count++ < 6) {
          String when = axis.label(period[row]);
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
