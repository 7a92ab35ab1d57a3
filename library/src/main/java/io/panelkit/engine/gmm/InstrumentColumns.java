package io.panelkit.engine.gmm;

import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.engine.gmm.Instruments.Window;
import io.panelkit.frame.PanelIndex;
import io.panelkit.numeric.Places;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Numbers the columns of Z, and lists the few that each row can fill. It counts before it
 * allocates.
 */
final class InstrumentColumns {
  static final int MAX_INSTRUMENTS = 5_000;
  private static final int MAX_ENTRIES = 5_000_000;

  /** A standard instrument's {@code period}: it is taken from the row itself. */
  static final int OWN_ROW = -1;

  /** A place in Z that can be other than zero: a block's value in some period. */
  record Entry(int column, int block, int period) {}

  private final EquationPeriods slots;
  private final List<List<Entry>> entries = new ArrayList<>();
  private final int[] blockStart;
  private long entryCount;

  InstrumentColumns(MomentSystem system) {
    slots = new EquationPeriods(system);
    for (int slot = 0; slot < slots.count(); slot++) {
      entries.add(new ArrayList<>());
    }
    List<Instruments> blocks = system.instruments();
    List<Window> windows = system.windows();
    long span = windows.isEmpty() ? 0 : longestSpan(system.sample().index());
    List<Reach> reaches = new ArrayList<>();
    long count = (long) blocks.size() - windows.size();

    for (Window window : windows) {
      Reach reach = new Reach(window, observed(system.sample().index(), window), span);
      reaches.add(reach);
      count += reach.columns();
      entryCount += reach.entries();
    }
    refuseIfTooMany(system, count * system.outcomes().size(), entryCount);
    blockStart = new int[blocks.size() + 1];
    Iterator<Reach> next = reaches.iterator();
    for (int block = 0; block < blocks.size(); block++) {
      int width =
          blocks.get(block) instanceof Standard standard
              ? place(standard, block)
              : next.next().place(block);
      blockStart[block + 1] = blockStart[block] + width;
    }
  }

  EquationPeriods slots() {
    return slots;
  }

  int columns() {
    return blockStart[blockStart.length - 1];
  }

  /** A block's first column; for the number of blocks, the number of columns. */
  int firstColumn(int block) {
    return blockStart[block];
  }

  int width(int block) {
    return blockStart[block + 1] - blockStart[block];
  }

  List<Entry> entries(int slot) {
    return entries.get(slot);
  }

  long entryCount() {
    return entryCount;
  }

  private int place(Standard standard, int block) {
    for (int slot = 0; slot < slots.count(); slot++) {
      if (slots.isUsed(slot) && standard.enters(slots.equation(slot))) {
        boolean supplied = standard.isSuppliedIn(slots.equation(slot));
        entries
            .get(slot)
            .add(new Entry(blockStart[block], block, supplied ? slots.period(slot) : OWN_ROW));
        entryCount++;
      }
    }
    return 1;
  }

  private static void refuseIfTooMany(MomentSystem system, long columns, long entries) {
    if (columns > MAX_INSTRUMENTS) {
      throw PanelException.of(
          "The model has %s instruments, and the limit is %s. %s",
          columns, MAX_INSTRUMENTS, system.fewerInstruments());
    }
    if (entries > MAX_ENTRIES) {
      throw PanelException.of(
          "One unit's instrument matrix would have %s entries, and the limit is %s. %s",
          entries, MAX_ENTRIES, system.fewerInstruments());
    }
    // About eight L × L matrices are alive at the peak.
    long megabytes = (8 * columns * columns * Double.BYTES) >> 20;
    if (megabytes > Runtime.getRuntime().maxMemory() >> 20) {
      throw PanelException.of(
          "The model's %s instruments need about %s MB, more than Java has. %s",
          columns, megabytes, system.fewerInstruments());
    }
  }

  private long longestSpan(PanelIndex index) {
    long longest = 0;
    for (int unit = 0; unit < index.units(); unit++) {
      longest =
          Math.max(
              longest,
              slots.position(index.period(index.start(unit + 1) - 1))
                  - slots.position(index.period(index.start(unit))));
    }
    return longest;
  }

  /** The positions at which some unit has a value of the window's variable. */
  private long[] observed(PanelIndex index, Window window) {
    boolean[] seen = new boolean[slots.periods()];
    double[] series = window.series();
    int[] rowPeriods = index.periods();
    for (int row = 0, unseen = seen.length; row < series.length && unseen > 0; row++) {
      if (!seen[rowPeriods[row]] && !Double.isNaN(series[row])) {
        seen[rowPeriods[row]] = true;
        unseen--;
      }
    }
    int[] periods = Places.where(seen.length, p -> seen[p]);
    long[] positions = new long[periods.length];
    Arrays.setAll(positions, i -> slots.position(periods[i]));
    return positions;
  }

  /** The periods that a window reaches from each row. No lag is longer than the longest unit. */
  private final class Reach {
    private final Window window;
    private final long[] observed;
    private final long from;
    private final long to;
    private final int[] rows;

    Reach(Window window, long[] observed, long span) {
      this.window = window;
      this.observed = observed;
      boolean bounded = window.equation() != Transform.MEANS;
      this.from = bounded ? Math.max(window.from(), -span) : window.from();
      this.to = bounded ? Math.min(window.to(), span) : window.to();
      this.rows =
          Places.where(
              slots.count(), slot -> slots.isUsed(slot) && window.enters(slots.equation(slot)));
    }

    long entries() {
      long count = 0;
      for (int slot : rows) {
        count += Math.max(0, end(slot) - first(slot));
      }
      return count;
    }

    long columns() {
      return !window.collapsed() ? entries() : entries() > MAX_ENTRIES ? 0 : lags().length;
    }

    /** Adds the window's entries, oldest value first in each row, and returns its width. */
    int place(int block) {
      long[] lags = window.collapsed() ? lags() : new long[0];
      int width = lags.length;
      for (int slot : rows) {
        for (int q = first(slot); q < end(slot); q++) {
          int column =
              window.collapsed()
                  ? Arrays.binarySearch(lags, slots.date(slot) - observed[q])
                  : width++;
          entries
              .get(slot)
              .add(new Entry(blockStart[block] + column, block, slots.periodAt(observed[q])));
        }
      }
      return width;
    }

    private long[] lags() {
      Set<Long> lags = new HashSet<>();
      for (int slot : rows) {
        IntStream.range(first(slot), end(slot))
            .forEach(q -> lags.add(slots.date(slot) - observed[q]));
      }
      return lags.stream().mapToLong(Long::longValue).sorted().toArray();
    }

    private int first(int slot) {
      return before(slots.date(slot) - to);
    }

    private int end(int slot) {
      return before(slots.date(slot) - from + 1);
    }

    private int before(long position) {
      int found = Arrays.binarySearch(observed, position);
      return found >= 0 ? found : -found - 1;
    }
  }
}
