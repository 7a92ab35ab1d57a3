package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.base.VarianceComponents;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A model with its estimator: all that a fit needs to keep in order to be made again.
 *
 * @param components how random-effects GLS finds its variances
 * @param correlated the terms that Hausman and Taylor's estimator lets correlate with the effect
 */
public record StaticSpec(
    ModelSpec model, Method method, VarianceComponents components, List<Term> correlated) {
  /** An estimator with Stata's defaults. */
  public static StaticSpec of(ModelSpec model, Method method) {
    return new StaticSpec(
        model,
        method,
        model.iv().isEmpty() ? VarianceComponents.HARMONIC : VarianceComponents.SWAMY_ARORA,
        List.of());
  }

  public StaticSpec withComponents(VarianceComponents others) {
    return new StaticSpec(model, method, others, correlated);
  }

  /**
   * Marks as correlated with the effect each term that has one of these names or is built from one.
   */
  public StaticSpec withCorrelated(List<String> names) {
    Frame frame = model.frame();
    List<Term> terms = model.formula().terms();
    Set<Term> marked = new LinkedHashSet<>();
    for (String name : names) {
      boolean isTerm =
          !frame.names().contains(name)
              && terms.stream().anyMatch(term -> term.name().equals(name));
      Predicate<Term> matches =
          isTerm
              ? term -> term.name().equals(name)
              : term ->
                  term.atoms().stream()
                      .anyMatch(
                          atom ->
                              frame.ingredients(atom.expression()).contains(frame.column(name)));
      if (terms.stream().noneMatch(matches)) {
        throw new PanelException(
            method.call()
                + " names "
                + name
                + ", which is in no regressor of "
                + model.formula()
                + ". Add it to the formula, or leave it out.");
      }
      terms.stream().filter(matches).forEach(marked::add);
    }
    if (marked.isEmpty()) {
      throw new PanelException(
          method.call()
              + " needs the variables that are correlated with the effect. Name them, or use"
              + " randomEffects().");
    }
    return new StaticSpec(model, method, components, List.copyOf(marked));
  }

  /** Whether the period effects are swept out, and so have no coefficients. */
  public boolean absorbsPeriods() {
    return model.timeEffects() && sweeps();
  }

  /** Whether the estimator sweeps out effects and restores the grand mean. */
  boolean sweeps() {
    return method.is(Method.WITHIN, Method.LSDV) || !model.absorbed().isEmpty();
  }

  /** The result's title. */
  public String title() {
    return method.title(model) + (model.timeEffects() ? ", with time effects" : "");
  }
}
