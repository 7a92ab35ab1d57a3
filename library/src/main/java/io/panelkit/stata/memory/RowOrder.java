package io.panelkit.stata.memory;

import io.panelkit.frame.Factor;
import io.panelkit.frame.Groups;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Places;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Sorts rows as Stata does, except that ties keep their order. */
public final class RowOrder {
  private RowOrder() {}

  /** The rows in ascending order of the keys. */
  public static int[] of(List<DataVariable> keys, int rows) {
    return of(keys, Set.of(), rows);
  }

  /** The same, but downward in the keys with these names. Missing numbers come last either way. */
  public static int[] of(List<DataVariable> keys, Set<String> descending, int rows) {
    int[] order = Places.all(rows);
    if (descending.isEmpty() && isSorted(keys, rows)) {
      return order;
    }
    for (int k = keys.size() - 1; k >= 0; k--) {
      DataVariable key = keys.get(k);
      order = Groups.of(ranks(key, descending.contains(key.name())), order).rows();
    }
    return order;
  }

  /** Whether the rows already stand in ascending order of the keys. */
  public static boolean isSorted(List<DataVariable> keys, int rows) {
    DataVariable[] all = keys.toArray(DataVariable[]::new);
    for (int row = 1; row < rows; row++) {
      int order = 0;
      for (int k = 0; order == 0 && k < all.length; k++) {
        order = all[k].compare(row - 1, row);
      }
      if (order > 0) {
        return false;
      }
    }
    return true;
  }

  private static Factor ranks(DataVariable key, boolean descending) {
    Interrupts.check();
    Factor levels = key.levels();
    int count = levels.levels();
    int missing = key.isText() && !descending ? 0 : count + 1;
    int[] codes = levels.codes();
    Arrays.setAll(
        codes, row -> codes[row] < 0 ? missing : descending ? count - codes[row] : codes[row] + 1);
    return new Factor(codes, count + 2, Integer::toString, Integer::toString);
  }
}
