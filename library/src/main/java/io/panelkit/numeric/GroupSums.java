package io.panelkit.numeric;

/** Sums over short groups of adjacent rows, such as a panel's units. */
public final class GroupSums {
  private GroupSums() {}

  /**
   * Adds each group's weighted sum of each column to {@code sums[column][group + shift]}, for the
   * groups {@code from} up to {@code to}. With no weights, each row counts once. The columns are
   * taken three at a time, since it costs more to start and end a group's loop than to run it.
   */
  public static void add(
      double[][] columns,
      double[] weights,
      int[] starts,
      int from,
      int to,
      double[][] sums,
      int shift) {
    for (int j = 0; j < columns.length; j += 3) {
      addThree(columns, j, weights, starts, from, to, sums, shift);
    }
  }

  private static void addThree(
      double[][] columns,
      int j,
      double[] weights,
      int[] starts,
      int from,
      int to,
      double[][] sums,
      int shift) {
    int k = Math.min(j + 1, columns.length - 1);
    int l = Math.min(j + 2, columns.length - 1);
    double[] a = columns[j];
    double[] b = columns[k];
    double[] c = columns[l];
    double[] sumsA = sums[j];
    double[] sumsB = sums[k];
    double[] sumsC = sums[l];
    for (int group = from; group < to; group++) {
      double sumA = sumsA[group + shift];
      double sumB = sumsB[group + shift];
      double sumC = sumsC[group + shift];
      for (int row = starts[group], end = starts[group + 1]; row < end; row++) {
        double weight = weights.length == 0 ? 1 : weights[row];
        sumA += weight * a[row];
        sumB += weight * b[row];
        sumC += weight * c[row];
      }
      sumsA[group + shift] = sumA;
      sumsB[group + shift] = sumB;
      sumsC[group + shift] = sumC;
    }
  }
}
