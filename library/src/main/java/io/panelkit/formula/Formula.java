package io.panelkit.formula;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An outcome, its regressors, and whether there is a constant. */
public record Formula(Expression outcome, List<Term> terms, boolean constant) {
  /** The constant's name among the terms of a result. */
  public static final String CONSTANT = "_cons";

  public Formula {
    terms = List.copyOf(new LinkedHashSet<>(terms));
  }

  /** The same model with the outcome's first {@code lags} lags in front. */
  public Formula withLags(int lags) {
    Stream<Term> lagged = IntStream.rangeClosed(1, lags).mapToObj(lag -> Term.of(outcome.lag(lag)));
    return new Formula(outcome, Stream.concat(lagged, terms.stream()).toList(), constant);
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
