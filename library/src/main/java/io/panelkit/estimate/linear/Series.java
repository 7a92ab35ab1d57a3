package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.formula.Formula;
import io.panelkit.numeric.Products;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * A column of an equation, held as a sum of parts so that a transformation copies no rows. A part
 * that is empty is zero. Two series are equal only if they are the same object.
 */
final class Series {
  static final double[] NONE = {};

  private static final double DOUBLE_NOISE = 5e-13;
  private static final double SINGLE_NOISE = 0x1p-24;
  private static final int ROWS_INSPECTED = 500;

  final String name;
  final double offset;
  final double[] perRow;
  final double[] perUnit;

  /** A value for each level of each of the layout's factors. */
  final double[][] perLevel;

  /** A bound on the rounding error of a typical value. */
  final double noise;

  Series(
      String name,
      double offset,
      double[] perRow,
      double[] perUnit,
      double[][] perLevel,
      double noise) {
    this.name = name;
    this.offset = offset;
    this.perRow = perRow;
    this.perUnit = perUnit;
    this.perLevel = perLevel;
    this.noise = noise;
  }

  static Series constant() {
    return new Series(Formula.CONSTANT, 1, NONE, NONE, new double[0][], DOUBLE_NOISE);
  }

  static Series of(String name, double[] values) {
    double size = Math.sqrt(Products.dot(values, values) / values.length);
    if (size > 1e120 || (size < 1e-120 && DoubleStream.of(values).anyMatch(x -> x != 0))) {
      throw new PanelException(
          "The values of "
              + name
              + " are too "
              + (size > 1 ? "large" : "small")
              + " to be squared and summed. Rescale it, or set codes for missing values to"
              + " missing.");
    }
    double noise = size * (isSinglePrecision(values) ? SINGLE_NOISE : DOUBLE_NOISE);
    return new Series(name, 0, values, NONE, new double[0][], noise);
  }

  boolean isConstant() {
    return name.equals(Formula.CONSTANT);
  }

  /** The same variable with other values. */
  Series withRows(double[] values) {
    return new Series(name, 0, values, NONE, new double[0][], noise);
  }

  /** A series with this one's precision and a single value for each unit. */
  Series byUnit(String newName, double[] values) {
    return new Series(newName, 0, NONE, values, new double[0][], noise);
  }

  /** This series less {@code share(i)} times {@code values[i]} in each unit i. */
  Series less(double[] values, IntToDoubleFunction share) {
    double[] shifted = new double[values.length];
    for (int unit = 0; unit < shifted.length; unit++) {
      shifted[unit] =
          (perUnit.length > 0 ? perUnit[unit] : 0) - share.applyAsDouble(unit) * values[unit];
    }
    return new Series(name, offset, perRow, shifted, perLevel, noise);
  }

  /** Stata stores most variables as floats, whose exact dependences hold to seven digits only. */
  private static boolean isSinglePrecision(double[] values) {
    boolean everyBitUsed = false;
    for (int row = 0; row < values.length; row += 1 + values.length / ROWS_INSPECTED) {
      double x = values[row];
      if ((float) x != x) {
        return false;
      }
      everyBitUsed |= x != Math.rint(x) && (Float.floatToRawIntBits((float) x) & 1) == 1;
    }
    return everyBitUsed;
  }
}
