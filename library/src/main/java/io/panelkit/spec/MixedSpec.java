package io.panelkit.spec;

import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import java.util.ArrayList;
import java.util.List;

/**
 * A linear mixed model.
 *
 * @param restricted whether the likelihood is REML's
 */
public record MixedSpec(ModelSpec model, List<RandomTerm> terms, boolean restricted)
    implements Specification {
  public MixedSpec {
    terms = List.copyOf(terms);
  }

  public Sample sample() {
    Expression unit = new Expression.Reference(model.frame().unit());
    List<Term> needed = new ArrayList<>();
    for (RandomTerm term : terms) {
      term.group().stream().filter(by -> !by.equals(unit)).map(Term::factor).forEach(needed::add);
      needed.addAll(term.slopes());
    }
    return model.sample(needed);
  }
}
