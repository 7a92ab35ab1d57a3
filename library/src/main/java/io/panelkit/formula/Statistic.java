package io.panelkit.formula;

import java.util.Locale;
import org.apache.commons.math3.util.KthSelector;

/** One number for a group of rows. */
public enum Statistic {
  MEAN,
  SD,
  MIN,
  MAX,
  SUM,
  COUNT,
  MEDIAN,
  FIRST,
  LAST;

  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The statistic of values of which none is missing. As in Stata, the sum of no values is 0. */
  public double of(double[] values) {
    if (values.length == 0) {
      return this == SUM || this == COUNT ? 0 : Double.NaN;
    }
    return switch (this) {
      case MEAN -> mean(values);
      case SD -> sd(values);
      case MIN, MAX -> extreme(values);
      case SUM -> sum(values);
      case COUNT -> values.length;
      case MEDIAN -> median(values.clone());
      case FIRST -> values[0];
      case LAST -> values[values.length - 1];
    };
  }

  /** The mean of equal values is exact, so that their deviations from it are zero. */
  private static double mean(double[] values) {
    for (double value : values) {
      if (value != values[0]) {
        return sum(values) / values.length;
      }
    }
    return values[0];
  }

  private static double sd(double[] values) {
    double mean = mean(values);
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return Math.sqrt(squares / (values.length - 1));
  }

  private double extreme(double[] values) {
    double extreme = values[0];
    for (double value : values) {
      extreme = (this == MIN ? value < extreme : value > extreme) ? value : extreme;
    }
    return extreme;
  }

  /** Neumaier's sum, which carries the digits that each addition loses. */
  private static double sum(double[] values) {
    double sum = 0;
    double lost = 0;
    for (double value : values) {
      double next = sum + value;
      lost += Math.abs(sum) >= Math.abs(value) ? (sum - next) + value : (value - next) + sum;
      sum = next;
    }
    return sum + lost;
  }

  private static double median(double[] values) {
    int middle = values.length / 2;
    double upper = new KthSelector().select(values, null, middle);
    if (values.length % 2 == 1) {
      return upper;
    }
    // The selection leaves the lower half in front.
    double lower = values[0];
    for (int i = 1; i < middle; i++) {
      lower = Math.max(lower, values[i]);
    }
    return lower / 2 + upper / 2;
  }
}
