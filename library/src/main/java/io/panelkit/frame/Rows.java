package io.panelkit.frame;

import io.panelkit.numeric.Parallel;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Picks rows out of arrays. A null selection stands for every row, and costs no copy. */
final class Rows {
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
