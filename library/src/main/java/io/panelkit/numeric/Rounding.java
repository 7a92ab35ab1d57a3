package io.panelkit.numeric;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.PanelException;
import java.util.stream.DoubleStream;

/** How much of a column can be rounding error. {@link GramSchmidt} judges collinearity by it. */
public final class Rounding {
  /** The share of a value in double precision that can be error, after some arithmetic. */
  public static final double DOUBLE = 5e-13;

  /** The same for single precision. */
  public static final double SINGLE = 0x1p-24;

  private static final int ROWS_INSPECTED = 500;

  private Rounding() {}

  /** A bound on the error of a typical value. Values that cannot be squared are refused. */
  @CanIgnoreReturnValue
  public static double of(String name, double[] values) {
    return of(name, values, rootMeanSquare(values));
  }

  /** The same, given the values' root mean square. */
  public static double of(String name, double[] values, double size) {
    if (size > 1e120 || (size < 1e-120 && DoubleStream.of(values).anyMatch(x -> x != 0))) {
      throw PanelException.of(
          "The values of %s are too %s to be squared and summed, which would %s. Rescale it, or set"
              + " codes for missing values to missing.",
          name, size > 1 ? "large" : "small", size > 1 ? "overflow" : "underflow");
    }
    return size * (isSinglePrecision(values) ? SINGLE : DOUBLE);
  }

  public static double rootMeanSquare(double[] values) {
    return Math.sqrt(Products.dot(values, values) / values.length);
  }

  /** Stata stores most variables as floats, whose exact dependences hold to seven digits only. */
  public static boolean isSinglePrecision(double[] values) {
    boolean everyBitUsed = false;
    for (int row = 0; row < values.length; row += 1 + values.length / ROWS_INSPECTED) {
      double x = values[row];
      if (Double.isNaN(x)) {
        continue;
      }
      if ((float) x != x) {
        return false;
      }
      everyBitUsed |= x != Math.rint(x) && (Float.floatToRawIntBits((float) x) & 1) == 1;
    }
    return everyBitUsed;
  }
}
