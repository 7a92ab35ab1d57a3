package io.panelkit.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds places in arrays, and picks out the entries at them. An empty vector stays empty. */
public final class Places {
  private Places() {}

  /** The places below {@code count} that pass a test, in ascending order. */
  public static int[] where(int count, IntPredicate test) {
    int[] places = new int[count];
    int found = 0;
    for (int place = 0; place < count; place++) {
      if (test.test(place)) {
        places[found++] = place;
      }
    }
    return found == count ? places : Arrays.copyOf(places, found);
  }

  /** The places from 0 up to {@code count}. */
  public static int[] all(int count) {
    int[] places = new int[count];
    for (int place = 0; place < count; place++) {
      places[place] = place;
    }
    return places;
  }

  public static double[] pick(double[] values, int[] places) {
    double[] picked = new double[values.length == 0 ? 0 : places.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[places[i]];
    }
    return picked;
  }

  public static int[] pick(int[] values, int[] places) {
    int[] picked = new int[values.length == 0 ? 0 : places.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[places[i]];
    }
    return picked;
  }

  /** Some rows of a matrix, which are not copied. */
  public static double[][] pick(double[][] rows, int[] places) {
    double[][] picked = new double[rows.length == 0 ? 0 : places.length][];
    Arrays.setAll(picked, i -> rows[places[i]]);
    return picked;
  }

  public static <T> List<T> pick(List<T> items, int[] places) {
    List<T> picked = new ArrayList<>(places.length);
    for (int place : places) {
      picked.add(items.get(place));
    }
    return List.copyOf(picked);
  }

  /** The same rows and columns of a square matrix. */
  public static double[][] block(double[][] square, int[] places) {
    return SmallMatrices.byRow(pick(square, places), row -> pick(row, places));
  }

  /** Puts picked values back at their places, with zero elsewhere. */
  public static double[] spread(double[] picked, int[] places, int size) {
    double[] all = new double[size];
    for (int i = 0; i < places.length; i++) {
      all[places[i]] = picked[i];
    }
    return all;
  }

  /**
   * Where each of some runs starts among the {@code kept} places, which ascend; then their number.
   * A run with none is left out.
   */
  public static int[] startsAmong(int[] starts, int[] kept) {
    int[] found = new int[starts.length];
    int count = 0;
    for (int run = 0, place = 0; run + 1 < starts.length; run++) {
      while (place < kept.length && kept[place] < starts[run + 1]) {
        place++;
      }
      if (place > found[count]) {
        found[++count] = place;
      }
    }
    return Arrays.copyOf(found, count + 1);
  }
}
