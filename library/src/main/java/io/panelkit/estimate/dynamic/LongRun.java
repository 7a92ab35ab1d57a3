package io.panelkit.estimate.dynamic;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.engine.OutcomeLags;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Linearised;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.TermLineage;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Long-run effects: a variable's coefficients over all its lags, divided by 1 − Σρ. */
public final class LongRun {
  private LongRun() {}

  public static Estimation of(Estimation fit, ModelSpec model) {
    Formula formula = model.formula();
    Coefficients coefficients = fit.coefficients();
    Linearised one = Linearised.constant(1, coefficients.size());
    Map<String, Linearised> sums = new LinkedHashMap<>();
    for (Term term : formula.terms()) {
      if (TermLineage.feedsBack(model.frame(), term, formula.outcome())
          && !TermLineage.isOutcomeLag(term, formula)) {
        throw PanelException.of(
            "The outcome feeds back through %s, so there is no single long-run effect. Compute the"
                + " one that you mean with combination(…).",
            term.name());
      }
    }
    Map<String, String> bases = new HashMap<>();
    Map<Expression, String> series = new HashMap<>();
    for (Term term : formula.terms()) {
      term.plain()
          .map(TermLineage::undated)
          .ifPresent(
              base ->
                  bases.put(
                      term.name(),
                      series.computeIfAbsent(unwrapped(model.frame(), base), key -> base.name())));
    }
    // a:b and b:a are one variable.
    Map<List<String>, String> spellings = new HashMap<>();
    String dummies = model.timeEffects() ? "." + model.frame().time().orElseThrow() : " ";
    for (int j = 0; j < coefficients.size(); j++) {
      String name = coefficients.terms().get(j);
      if (!name.equals(Formula.CONSTANT) && (bases.containsKey(name) || !name.endsWith(dummies))) {
        String base = bases.getOrDefault(name, name.replaceAll("(?<=^|[.:])[LF]\\d+\\.", ""));
        sums.merge(
            spellings.computeIfAbsent(
                Stream.of(base.split(":", -1)).sorted().toList(), key -> base),
            coefficients.coefficient(j),
            Linearised::plus);
      }
    }
    Linearised persistence =
        Optional.ofNullable(sums.remove(TermLineage.undated(formula.outcome()).name()))
            .orElse(Linearised.constant(0, coefficients.size()));
    if (sums.isEmpty()) {
      throw PanelException.of(
          "The model %s has no regressor but the outcome's lags, so nothing has a long-run effect."
              + " For the persistence, use combination(…) on the lags.",
          formula);
    }
    List<Linearised> effects =
        sums.values().stream().map(sum -> sum.over(one.minus(persistence))).toList();
    double root = OutcomeLags.of(fit, model).largestRoot();
    String sum = String.format(Locale.ROOT, "%.4f", persistence.value());
    return fit.derive(
        "Long-run effects",
        coefficients.functions(List.copyOf(sums.keySet()), effects),
        List.of(
            "Each is the sum of a variable's coefficients, divided by one less the sum on the"
                + " outcome's lags ("
                + sum
                + "). Standard errors: delta method."),
        root < 1
            ? List.of()
            : List.of(
                "The largest root of the outcome's lags has modulus "
                    + Names.decimals(root, 3)
                    + ", so it never settles, and these figures have no meaning."));
  }

  /**
   * A column that {@code with} made as the lag of another is that other; anything else is itself.
   */
  private static Expression unwrapped(Frame frame, Expression column) {
    Set<Expression> parts = frame.ingredients(column);
    return column instanceof Expression.Reference
            && parts.stream()
                .allMatch(
                    part ->
                        part instanceof Expression.Reference
                            || (part instanceof Expression.Shift shift && shift.differences() == 0))
        ? parts.stream()
            .filter(Expression.Reference.class::isInstance)
            .reduce((outer, inner) -> inner)
            .orElse(column)
        : column;
  }
}
