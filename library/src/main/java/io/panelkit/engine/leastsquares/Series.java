package io.panelkit.engine.leastsquares;

import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.Rounding;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A column of an equation, held as a sum of parts so that a transformation copies no rows. A part
 * that is empty is zero. Two series are equal only if they are the same object.
 */
public final class Series {
  static final double[] NONE = {};
  private static final double[][] NO_LEVELS = {};

  public final String name;

  /** The term of the model that it comes from. */
  public final Term term;

  /** A bound on the rounding error of a typical value. */
  final double noise;

  final double offset;
  final double[] perRow;

  /** The part that is subtracted. It is often the units' means themselves, and no copy. */
  final double[] lessByUnit;

  /** A value for each level of each absorbed factor. */
  final double[][] perLevel;

  private Series(
      String name,
      Term term,
      double noise,
      double offset,
      double[] perRow,
      double[] lessByUnit,
      double[][] perLevel) {
    this.name = name;
    this.term = term;
    this.noise = noise;
    this.offset = offset;
    this.perRow = perRow;
    this.lessByUnit = lessByUnit;
    this.perLevel = perLevel;
  }

  public static Series constant() {
    return new Series(Formula.CONSTANT, Variable.ONE, Rounding.DOUBLE, 1, NONE, NONE, NO_LEVELS);
  }

  public static Series of(Variable x) {
    return new Series(x.name(), x.term(), x.noise(), 0, x.values(), NONE, NO_LEVELS);
  }

  public static List<String> names(List<Series> columns) {
    return columns.stream().map(x -> x.name).toList();
  }

  public boolean isConstant() {
    return name.equals(Formula.CONSTANT);
  }

  /** The same variable with other values. */
  public Series withRows(double[] values) {
    return withParts(0, values, NONE, NO_LEVELS);
  }

  /** A series with this one's precision and a single value for each unit. */
  public Series byUnit(String newName, double[] values) {
    return new Series(newName, term, noise, 0, NONE, negated(values), NO_LEVELS);
  }

  Series withParts(double newOffset, double[] rows, double[] units, double[][] levels) {
    return new Series(name, term, noise, newOffset, rows, units, levels);
  }

  Series withMoreNoise(double more) {
    return new Series(name, term, noise + more, offset, perRow, lessByUnit, perLevel);
  }

  static double[] negated(double[] values) {
    double[] negated = new double[values.length];
    Products.addScaled(negated, -1, values);
    return negated;
  }

  /** This series less {@code values[i]} in each unit i. */
  Series less(double[] values) {
    return lessByUnit.length == 0
        ? withParts(offset, perRow, values, perLevel)
        : less(values, unit -> 1);
  }

  /** This series less {@code share(i)} times {@code values[i]} in each unit i. */
  Series less(double[] values, IntToDoubleFunction share) {
    double[] shifted = new double[values.length];
    for (int unit = 0; unit < shifted.length; unit++) {
      shifted[unit] =
          (lessByUnit.length > 0 ? lessByUnit[unit] : 0) + share.applyAsDouble(unit) * values[unit];
    }
    return withParts(offset, perRow, shifted, perLevel);
  }
}
