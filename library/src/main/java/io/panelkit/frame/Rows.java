package io.panelkit.frame;

import io.panelkit.numeric.Parallel;
import java.util.BitSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Picks rows out of arrays. A null selection stands for every row, and costs no copy. */
public final class Rows {
  /** The fewest rows that are worth a task of their own. */
  static final int GRAIN = 32_768;

  private Rows() {}

  static double[] pick(double[] values, int @Nullable [] rows) {
    if (rows == null) {
      return values;
    }
    double[] picked = new double[rows.length];
    Parallel.ranges(
        rows.length,
        GRAIN,
        (from, to) -> {
          for (int r = from; r < to; r++) {
            picked[r] = values[rows[r]];
          }
        });
    return picked;
  }

  /** The same, with NaN for a row of −1. */
  static double[] pickOrMissing(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    Parallel.ranges(
        rows.length,
        GRAIN,
        (from, to) -> {
          for (int r = from; r < to; r++) {
            picked[r] = rows[r] < 0 ? Double.NaN : values[rows[r]];
          }
        });
    return picked;
  }

  static int[] pick(int[] values, int @Nullable [] rows) {
    if (rows == null) {
      return values;
    }
    int[] picked = new int[rows.length];
    Parallel.ranges(
        rows.length,
        GRAIN,
        (from, to) -> {
          for (int r = from; r < to; r++) {
            picked[r] = values[rows[r]];
          }
        });
    return picked;
  }

  /** Where some rows of the index stand in the table, in the table's order. */
  static int[] inTable(PanelIndex index, BitSet selection) {
    if (index.order() == null) {
      return of(selection);
    }
    BitSet rows = new BitSet();
    selection.stream().forEach(row -> rows.set(index.tableRow(row)));
    return of(rows);
  }

  /** A count with its noun, such as "4,360 rows". */
  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static int[] of(BitSet selection) {
    int[] rows = new int[selection.cardinality()];
    long[] words = selection.toLongArray();
    int count = 0;
    for (int w = 0; w < words.length; w++) {
      for (long word = words[w]; word != 0; word &= word - 1) {
        rows[count++] = w * Long.SIZE + Long.numberOfTrailingZeros(word);
      }
    }
    return rows;
  }
}
