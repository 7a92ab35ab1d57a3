package io.panelkit.estimate.dynamic;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Linearised;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Long-run effects: a variable's coefficients over all its lags, divided by 1 − Σρ. */
public final class LongRun {
  private LongRun() {}

  public static Estimation of(Estimation fit, ModelSpec model) {
    Formula formula = model.formula();
    Coefficients coefficients = fit.coefficients();
    Linearised one = Linearised.constant(1, coefficients.size());
    Map<String, Linearised> sums = new LinkedHashMap<>();
    for (Term term : formula.terms()) {
      boolean feedback =
          term.atoms().stream()
              .anyMatch(
                  atom -> model.frame().ingredients(atom.expression()).contains(formula.outcome()));
      if (feedback && !isOutcomeLag(term, formula)) {
        throw new PanelException(
            "The outcome feeds back through "
                + term.name()
                + ", so there is no single long-run effect. Compute the one that you mean with"
                + " combination(…).");
      }
    }
    Map<String, String> bases = new HashMap<>();
    formula
        .terms()
        .forEach(
            term ->
                term.plain()
                    .ifPresent(expression -> bases.put(term.name(), undated(expression).name())));
    String dummies = model.timeEffects() ? "." + model.frame().time().orElseThrow() : " ";
    for (int j = 0; j < coefficients.size(); j++) {
      String name = coefficients.terms().get(j);
      if (!name.equals(Formula.CONSTANT) && (bases.containsKey(name) || !name.endsWith(dummies))) {
        sums.merge(
            bases.getOrDefault(name, name.replaceAll("(?<=^|[.:])[LF]\\d+\\.", "")),
            coefficients.coefficient(j),
            Linearised::plus);
      }
    }
    Linearised persistence =
        Optional.ofNullable(sums.remove(undated(formula.outcome()).name()))
            .orElse(Linearised.constant(0, coefficients.size()));
    if (sums.isEmpty()) {
      throw new PanelException(
          "The model "
              + formula
              + " has no regressor but the outcome's lags, so nothing has a long-run effect. For"
              + " the persistence, use combination(…) on the lags.");
    }
    List<Linearised> effects =
        sums.values().stream().map(sum -> sum.over(one.minus(persistence))).toList();
    String sum = String.format(Locale.ROOT, "%.4f", persistence.value());
    return fit.derive(
        "Long-run effects",
        coefficients.functions(List.copyOf(sums.keySet()), effects),
        List.of(
            "Each is the sum of a variable's coefficients, divided by one less the sum on the"
                + " outcome's lags ("
                + sum
                + "). Standard errors: delta method."),
        Math.abs(persistence.value()) < 1
            ? List.of()
            : List.of(
                "The outcome's lags sum to "
                    + sum
                    + ", so it never settles, and these figures have no meaning."));
  }

  /** The names of the terms that are lags of the outcome. */
  public static List<String> outcomeLags(Formula formula) {
    return formula.terms().stream()
        .filter(term -> isOutcomeLag(term, formula))
        .map(Term::name)
        .toList();
  }

  private static boolean isOutcomeLag(Term term, Formula formula) {
    return term.plain().map(LongRun::undated).equals(Optional.of(undated(formula.outcome())));
  }

  /** The expression without its lags: log(L1.x) and L2.log(x) are both log(x). */
  private static Expression undated(Expression expression) {
    if (expression instanceof Expression.Shift shift) {
      return undated(shift.of()).shift(0, shift.differences());
    }
    if (expression instanceof Expression.Call call) {
      return new Expression.Call(call.function(), undated(call.argument()));
    }
    return expression instanceof Expression.Binary binary
            && binary.right() instanceof Expression.Constant
        ? new Expression.Binary(binary.operator(), undated(binary.left()), binary.right())
        : expression;
  }
}
