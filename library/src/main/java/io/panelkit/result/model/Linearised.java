package io.panelkit.result.model;

import java.util.Arrays;

/** A function of the coefficients at the estimates: its value and its gradient. */
public record Linearised(double value, double[] gradient) {
  /** A number that depends on none of {@code size} coefficients. */
  public static Linearised constant(double value, int size) {
    return new Linearised(value, new double[size]);
  }

  public Linearised plus(Linearised other) {
    return combine(value + other.value, 1, other, 1);
  }

  public Linearised minus(Linearised other) {
    return combine(value - other.value, 1, other, -1);
  }

  public Linearised times(Linearised other) {
    return combine(value * other.value, other.value, other, value);
  }

  public Linearised over(Linearised other) {
    return combine(
        value / other.value, 1 / other.value, other, -value / (other.value * other.value));
  }

  private Linearised combine(double result, double slope, Linearised other, double otherSlope) {
    double[] chained = new double[gradient.length];
    Arrays.setAll(chained, j -> slope * gradient[j] + otherSlope * other.gradient[j]);
    return new Linearised(result, chained);
  }
}
