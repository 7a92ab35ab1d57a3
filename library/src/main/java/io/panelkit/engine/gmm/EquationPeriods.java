package io.panelkit.engine.gmm;

import io.panelkit.frame.Sample;
import io.panelkit.frame.Timeline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The rows that any unit can have: one slot for each equation and period. Clustered data have no
 * periods, and use a row's place in its cluster.
 */
final class EquationPeriods {
  private final List<Transform> equations;
  private final int[] rowPeriods;
  private final long[] positions;
  private final boolean[] used;
  private final Map<Transform, BitSet> leftOut = new EnumMap<>(Transform.class);

  EquationPeriods(MomentSystem system) {
    Sample sample = system.sample();
    this.equations = system.equations();
    for (Transform equation : Transform.values()) {
      leftOut.put(equation, system.leftOut(equation));
    }
    int[] starts = sample.unitStarts();
    if (sample.frame().time().isPresent()) {
      Timeline timeline = sample.index().timeline();
      rowPeriods = sample.periods();
      positions = new long[timeline.periods()];
      Arrays.setAll(positions, timeline::position);
    } else {
      rowPeriods =
          IntStream.range(0, sample.units())
              .flatMap(unit -> IntStream.range(0, starts[unit + 1] - starts[unit]))
              .toArray();
      positions =
          IntStream.rangeClosed(0, IntStream.of(rowPeriods).max().orElse(0))
              .asLongStream()
              .toArray();
    }
    used = new boolean[equations.size() * periods()];
    for (int e = 0; e < equations.size(); e++) {
      mark(equations.get(e), e * periods(), starts);
    }
  }

  private void mark(Transform equation, int offset, int[] starts) {
    BitSet lacking = leftOut(equation);
    if (equation == Transform.MEANS) {
      used[offset + periods() - 1] = true;
      return;
    }
    for (int unit = 0; unit + 1 < starts.length; unit++) {
      int end = starts[unit + 1] - (equation == Transform.DEVIATIONS ? 1 : 0);
      for (int row = starts[unit]; row < end; row++) {
        int p = rowPeriods[row];
        if (!used[offset + p]
            && (equation != Transform.DIFFERENCES
                || (row > starts[unit] && rowPeriods[row - 1] == p - 1 && follows(p)))) {
          used[offset + p] = !lacking.get(row);
        }
      }
    }
  }

  int count() {
    return used.length;
  }

  int periods() {
    return positions.length;
  }

  /** The period of each row of the sample. */
  int[] rowPeriods() {
    return rowPeriods;
  }

  /** The rows of the sample that an equation leaves out. */
  BitSet leftOut(Transform equation) {
    return Objects.requireNonNull(leftOut.get(equation));
  }

  /** Whether some unit has this row. */
  boolean isUsed(int slot) {
    return used[slot];
  }

  Transform equation(int slot) {
    return equations.get(slot / periods());
  }

  int period(int slot) {
    return slot % periods();
  }

  int slot(Transform equation, int period) {
    return equations.indexOf(equation) * periods() + period;
  }

  long position(int period) {
    return positions[period];
  }

  /** The position that a row's instruments are lagged from. */
  long date(int slot) {
    return positions[period(slot)] + (equation(slot) == Transform.DEVIATIONS ? 1 : 0);
  }

  /** Whether a period comes straight after the one before it. */
  boolean follows(int period) {
    return period > 0 && positions[period] - positions[period - 1] == 1;
  }

  /** The period at a position, or a negative number. */
  int periodAt(long position) {
    return Arrays.binarySearch(positions, position);
  }

  /** Receives an entry of a row. */
  interface Link {
    void accept(int place, double entry);
  }

  /** H's diagonal in a row: the variance of a transformed error, in units of σ². */
  double variance(int slot, MomentSystem.Weight weight) {
    return weight != MomentSystem.Weight.IDENTITY && equation(slot) == Transform.DIFFERENCES
        ? 2
        : 1;
  }

  /** H's entries off the diagonal in a row. Each symmetric pair is given once. */
  void links(int slot, MomentSystem.Weight weight, Link link) {
    if (weight == MomentSystem.Weight.IDENTITY) {
      return;
    }
    if (equation(slot) == Transform.DIFFERENCES) {
      link.accept(slot - 1, -1);
    }
    if (weight == MomentSystem.Weight.FULL
        && equations.contains(Transform.LEVELS)
        && equation(slot).removesEffect()) {
      transformation(slot, (period, entry) -> link.accept(slot(Transform.LEVELS, period), entry));
    }
  }

  /**
   * A transformed row of M, by period. As in xtabond2, it is that of a unit seen in every period.
   */
  void transformation(int slot, Link link) {
    int p = period(slot);
    if (equation(slot) == Transform.DIFFERENCES) {
      link.accept(p, 1);
      link.accept(p - 1, -1);
      return;
    }
    double later = (double) (positions[periods() - 1] - positions[p]);
    link.accept(p, Math.sqrt(later / (later + 1)));
    for (int q = p + 1; q < periods(); q++) {
      link.accept(q, -1 / Math.sqrt(later * (later + 1)));
    }
  }
}
