package io.panelkit.display.chart;

import io.panelkit.numeric.Places;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Chooses what to draw when there is too much. The same input always gives the same choice. */
final class Sampling {
  private Sampling() {}

  /** At most {@code limit} of the items, drawn at random, in their order (Knuth's Algorithm S). */
  static int[] random(int[] items, int limit) {
    SplittableRandom random = new SplittableRandom(1);
    int[] chosen = new int[Math.min(limit, items.length)];
    for (int i = 0, n = 0; n < chosen.length; i++) {
      if (random.nextInt(items.length - i) < chosen.length - n) {
        chosen[n++] = items[i];
      }
    }
    return chosen;
  }

  /** At most {@code limit} evenly spaced positions below {@code size}, with the first and last. */
  static int[] even(int size, int limit) {
    return size <= limit
        ? Places.all(size)
        : IntStream.range(0, limit).map(i -> (int) ((size - 1L) * i / (limit - 1))).toArray();
  }

  /** A sentence such as "A random 60 of 595 units are drawn. ", or nothing if all are. */
  static String note(int drawn, int all, String what) {
    return drawn == all
        ? ""
        : String.format(Locale.ROOT, "A random %,d of %,d %s are drawn. ", drawn, all, what);
  }
}
