package io.panelkit.result;

/** A confidence interval. */
public record Interval(double lower, double upper) {
  /** Whether a value lies in the interval, ends included. */
  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }
}
