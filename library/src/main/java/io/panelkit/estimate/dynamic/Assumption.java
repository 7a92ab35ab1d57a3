package io.panelkit.estimate.dynamic;

import io.panelkit.base.Equation;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import java.util.Optional;

/** One thing that the user said about a variable of a dynamic model. */
public sealed interface Assumption {
  /** It may respond to past errors, and to this period's too if {@code firstLag} is 2. */
  record Role(Expression variable, int firstLag) implements Assumption {
    public static final int PREDETERMINED = 1;
    public static final int ENDOGENOUS = 2;
  }

  /** These of its lags are instruments. */
  record Lags(Expression variable, long from, long to) implements Assumption {}

  /** Its instruments have one column for each lag. */
  record Collapsed(Expression variable) implements Assumption {}

  /** It is uncorrelated with the unit effect. */
  record Uncorrelated(Term term) implements Assumption {}

  /** It is a standard instrument: in the given equations, or where the convention puts it. */
  record Instrument(Term term, Optional<Equation> equation) implements Assumption {}
}
