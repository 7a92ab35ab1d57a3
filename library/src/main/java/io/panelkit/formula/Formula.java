package io.panelkit.formula;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Collectors;

/** An outcome, its regressors, and whether there is a constant. */
public record Formula(Expression outcome, List<Term> terms, boolean constant) {
  /** The constant's name among the terms of a result. */
  public static final String CONSTANT = "_cons";

  public Formula {
    terms = List.copyOf(new LinkedHashSet<>(terms));
  }

  /** The same model with the outcome's first {@code lags} lags in front. */
  public Formula withLags(int lags) {
    List<Term> all = new ArrayList<>();
    for (int lag = 1; lag <= lags; lag++) {
      all.add(Term.of(outcome.lag(lag)));
    }
    all.addAll(terms);
    return new Formula(outcome, List.copyOf(all), constant);
  }

  public Formula withoutConstant() {
    return new Formula(outcome, terms, false);
  }

  @Override
  public String toString() {
    String right =
        terms.isEmpty() ? "1" : terms.stream().map(Term::name).collect(Collectors.joining(" + "));
    return outcome.name() + " ~ " + right + (constant ? "" : " - 1");
  }
}
