package io.panelkit.frame;

import io.panelkit.numeric.Products;
import java.util.BitSet;

/**
 * A variable's values, which may be the user's own array, and what one pass over them found.
 *
 * @param squares the sum of their squares; NaN if one is missing
 */
record Numbers(double[] values, double squares) {
  private static final int BLOCK = 1_024;

  static Numbers of(double[] values) {
    return new Numbers(values, Products.dot(values, values));
  }

  /** The rows that hold NaN. */
  BitSet missing() {
    BitSet missing = new BitSet();
    for (int from = 0; Double.isNaN(squares) && from < values.length; from += BLOCK) {
      int to = Math.min(values.length, from + BLOCK);
      // One NaN spoils a sum, which is quicker to take than a test of each value.
      if (Double.isNaN(Products.dot(values, values, from, to))) {
        for (int row = from; row < to; row++) {
          if (Double.isNaN(values[row])) {
            missing.set(row);
          }
        }
      }
    }
    return missing;
  }
}
