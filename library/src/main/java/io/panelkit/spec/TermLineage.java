package io.panelkit.spec;

import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/** Recognises one series at different dates, wherever its lags are written. */
public final class TermLineage {
  private TermLineage() {}

  /** The expression moved to the present: log(L1.x) and L2.log(x) are both log(x). */
  public static Expression undated(Expression expression) {
    return expression instanceof Expression.Reference
        ? expression
        : moved(expression, -leastLag(expression).orElse(0));
  }

  /** Whether a term contains a variable, at any lag and through derived columns too. */
  public static boolean contains(Frame frame, Term term, Expression variable) {
    for (Expression part : frame.ingredients(term)) {
      if (isShiftOf(part, variable)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a term uses the one column that a variable is made of, as L.y uses that of log(y). */
  public static boolean sharesSource(Frame frame, Term term, Expression variable) {
    Set<String> columns = frame.sourceColumns(variable);
    return columns.size() == 1
        && term.atoms().stream()
            .anyMatch(atom -> frame.sourceColumns(atom.expression()).containsAll(columns));
  }

  /** If the outcome is log(y) or D.y, then L.y is as endogenous as the outcome's own lag. */
  public static boolean feedsBack(Frame frame, Term term, Expression outcome) {
    return contains(frame, term, outcome) || sharesSource(frame, term, outcome);
  }

  /**
   * How many periods back a term first reads a variable, through derived columns too, if it does.
   */
  public static OptionalInt nearestLag(Frame frame, Term term, Expression variable) {
    return term.expressions().stream()
        .flatMapToInt(part -> lagsOf(variable, part, frame.definitions()))
        .min();
  }

  private static IntStream lagsOf(
      Expression variable, Expression part, List<Frame.Definition> definitions) {
    if (undated(part).equals(undated(variable))) {
      return IntStream.of(leastLag(part).orElse(0) - leastLag(variable).orElse(0));
    }
    for (int d = definitions.size() - 1; part instanceof Expression.Reference && d >= 0; d--) {
      if (definitions.get(d).name().equals(part.name())) {
        return lagsOf(variable, definitions.get(d).expression(), definitions.subList(0, d));
      }
    }
    int own = part instanceof Expression.Shift shift ? shift.lag() : 0;
    return part.parts().stream()
        .flatMapToInt(inner -> lagsOf(variable, inner, definitions))
        .map(lag -> lag + own);
  }

  private static boolean isShiftOf(Expression part, Expression variable) {
    if (variable instanceof Expression.Shift b) {
      return part instanceof Expression.Shift a
          && undated(a.of()).equals(undated(b.of()))
          && a.differences() >= b.differences();
    }
    return undated(part).equals(undated(variable));
  }

  /** The nearest lag at which an expression reads any column. */
  private static OptionalInt leastLag(Expression expression) {
    if (expression instanceof Expression.Shift shift) {
      OptionalInt inner = leastLag(shift.of());
      return inner.isEmpty() ? inner : OptionalInt.of(inner.getAsInt() + shift.lag());
    }
    return expression instanceof Expression.Reference
        ? OptionalInt.of(0)
        : expression.parts().stream().flatMapToInt(part -> leastLag(part).stream()).min();
  }

  /** The expression {@code lag} periods earlier, with every lag written on a column. */
  private static Expression moved(Expression expression, int lag) {
    if (expression instanceof Expression.Shift shift) {
      return moved(shift.of(), lag + shift.lag()).shift(0, shift.differences());
    }
    return expression instanceof Expression.Reference
        ? expression.lag(lag)
        : expression.map(part -> moved(part, lag));
  }

  public static boolean isOutcomeLag(Term term, Formula formula) {
    return term.plain().map(TermLineage::undated).equals(Optional.of(undated(formula.outcome())));
  }
}
