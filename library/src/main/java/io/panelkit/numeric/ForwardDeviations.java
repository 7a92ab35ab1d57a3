package io.panelkit.numeric;

/**
 * Forward orthogonal deviations (Arellano and Bover 1995): √(m/(m + 1)) × (x − the mean of the m
 * later rows).
 */
public final class ForwardDeviations {
  private ForwardDeviations() {}

  /** The deviations of all rows but each unit's last, given each unit's first row. */
  public static double[] of(double[] x, int[] starts) {
    double[] deviations = new double[x.length - (starts.length - 1)];
    for (int unit = 0; unit + 1 < starts.length; unit++) {
      int last = starts[unit + 1] - 1;
      double sum = 0;
      for (int row = last - 1; row >= starts[unit]; row--) {
        int later = last - row;
        deviations[row - unit] =
            Math.sqrt(later / (later + 1.0)) * (x[row] - x[last] - sum / later);
        sum += x[row] - x[last];
      }
    }
    return deviations;
  }
}
