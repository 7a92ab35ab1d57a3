package io.panelkit.frame;

import io.panelkit.numeric.Parallel;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.strings.DictionaryMap;

/** A hash of a column, by which a change to it is noticed. */
final class Fingerprint {
  /** An odd number, whose multiples spread the rows' numbers over all 64 bits. */
  private static final long ROW_STEP = 0xD1B54A32D192ED03L;

  private long hash;
  private double squares;

  private Fingerprint(long hash, double squares) {
    this.hash = hash;
    this.squares = squares;
  }

  static long of(Column<?> column) {
    return summed(column.size(), (from, to) -> new Fingerprint(hash(column, from, to), 0)).hash;
  }

  /** The same hash from a column's own array, and in the same pass its {@link #squares}. */
  static Fingerprint withSquares(double[] values) {
    return summed(values.length, (from, to) -> withSquares(values, from, to));
  }

  long hash() {
    return hash;
  }

  double squares() {
    return squares;
  }

  private static Fingerprint summed(int rows, Parallel.Part<Fingerprint> part) {
    return Parallel.sum(
        rows,
        Rows.GRAIN,
        part,
        (total, next) -> {
          total.hash += next.hash;
          total.squares += next.squares;
        });
  }

  private static Fingerprint withSquares(double[] values, int from, int to) {
    long hash = 0;
    double squares = 0;
    long place = from * ROW_STEP;
    for (int row = from; row < to; row++, place += ROW_STEP) {
      hash += mix(place, Double.doubleToRawLongBits(values[row]));
      squares += values[row] * values[row];
    }
    return new Fingerprint(hash, squares);
  }

  private static long hash(Column<?> column, int from, int to) {
    if (column instanceof IntColumn integers) {
      return hash(integers, from, to);
    }
    long hash = 0;
    if (column instanceof DoubleColumn doubles) {
      for (int row = from; row < to; row++) {
        hash += mix(row * ROW_STEP, Double.doubleToRawLongBits(doubles.getDouble(row)));
      }
    } else if (column instanceof StringColumn text) {
      DictionaryMap dictionary = text.getDictionary();
      boolean keyed = Coding.hasKeys(text);
      for (int row = from; row < to; row++) {
        hash +=
            mix(row * ROW_STEP, keyed ? dictionary.getKeyForIndex(row) : text.get(row).hashCode());
      }
    } else {
      for (int row = from; row < to; row++) {
        hash += mix(row * ROW_STEP, column.valueHash(row));
      }
    }
    return hash;
  }

  private static long hash(IntColumn integers, int from, int to) {
    long hash = 0;
    long place = from * ROW_STEP;
    for (int row = from; row < to; row++, place += ROW_STEP) {
      hash += mix(place, integers.getInt(row));
    }
    return hash;
  }

  /** Depends on the row's place too, so that the sum changes when rows are reordered. */
  private static long mix(long place, long value) {
    long mixed = (value + place) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }
}
