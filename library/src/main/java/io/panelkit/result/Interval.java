package io.panelkit.result;

import io.panelkit.base.Internal;

/** A confidence interval. */
public record Interval(double lower, double upper) {
  @Internal
  public Interval {}

  /** Whether a value lies in the interval, ends included. */
  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }
}
