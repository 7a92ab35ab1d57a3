package io.panelkit.frame;

import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Rounding;
import java.util.Arrays;
import java.util.List;

/**
 * One numeric column of a sample. Its values may be shared, so leave them as they are.
 *
 * @param name the name that {@code coef} takes, such as {@code 2.race}
 * @param label the name that tables show
 * @param term the term of the model that gave it
 * @param parts what is multiplied: numeric atoms, and factors at one level each
 * @param precision the share of a value that can be error inherited from single precision, or 0
 * @param squares the sum of the values' squares, or NaN if it has not been taken
 */
public record Variable(
    String name,
    String label,
    Term term,
    double[] values,
    List<Term.Atom> parts,
    double precision,
    double squares) {
  public Variable(
      String name,
      String label,
      Term term,
      double[] values,
      List<Term.Atom> parts,
      double precision) {
    this(name, label, term, values, parts, precision, Double.NaN);
  }

  public Variable(String name, String label, Term term, double[] values) {
    this(name, label, term, values, List.of(), 0);
  }

  /** The constant's term. */
  public static final Term ONE = Term.of(new Expression.Constant(1));

  /** A column of ones. */
  public static Variable constant(int rows) {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return new Variable(Formula.CONSTANT, Formula.CONSTANT, ONE, ones);
  }

  /** The variable on some of its rows. */
  public Variable on(int[] rows) {
    return new Variable(name, label, term, Places.pick(values, rows), parts, precision);
  }

  public boolean isConstant() {
    return term.equals(ONE);
  }

  /** The place of the constant among some variables, or −1. */
  public static int constantAmong(List<Variable> variables) {
    int place = variables.size() - 1;
    while (place >= 0 && !variables.get(place).isConstant()) {
      place--;
    }
    return place;
  }

  /** A bound on the rounding error of a typical value. */
  public double noise() {
    double size =
        Double.isNaN(squares)
            ? Rounding.rootMeanSquare(values)
            : Math.sqrt(squares / values.length);
    double own = Rounding.of(name, values, size);
    return precision == 0 ? own : Math.max(own, precision * size);
  }
}
