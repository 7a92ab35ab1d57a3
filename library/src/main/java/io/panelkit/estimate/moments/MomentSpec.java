package io.panelkit.estimate.moments;

import io.panelkit.base.Exogeneity;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmOptions;
import io.panelkit.engine.gmm.MomentSystem;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A static model that is estimated by GMM.
 *
 * @param exogeneity which periods' values are instruments; empty for one column each
 */
public record MomentSpec(
    ModelSpec model,
    Transform transform,
    Optional<Exogeneity> exogeneity,
    boolean collapsed,
    GmmOptions options)
    implements Specification {
  public static MomentSpec of(ModelSpec model) {
    return new MomentSpec(model, Transform.LEVELS, Optional.empty(), false, GmmOptions.TWO_STEP);
  }

  public MomentSpec with(ModelSpec other) {
    return new MomentSpec(other, transform, exogeneity, collapsed, options);
  }

  public MomentSpec with(Transform other) {
    if (transform != Transform.LEVELS && transform != other) {
      throw new PanelException(
          "differences() and orthogonal() both remove the unit effect. Keep one of them.");
    }
    if (other == Transform.DIFFERENCES) {
      model.frame().requireTime("differences()");
    }
    return new MomentSpec(model, other, exogeneity, collapsed, options);
  }

  public MomentSpec with(Exogeneity other) {
    return new MomentSpec(model, transform, Optional.of(other), collapsed, options);
  }

  public MomentSpec with(GmmOptions other) {
    return new MomentSpec(model, transform, exogeneity, collapsed, other);
  }

  public MomentSpec withCollapse() {
    return new MomentSpec(model, transform, exogeneity, true, options);
  }

  /** The sample of a model with one equation. */
  Sample sample() {
    return transform == Transform.DIFFERENCES
        ? model.sampleForDifferences(List.of())
        : model.sample(List.of());
  }

  /**
   * The regressors and any period dummies; with the constant last, if {@code equation} keeps it.
   */
  List<Variable> regressors(Sample sample, Transform equation) {
    Formula formula = model.formulaWithDummies();
    if (equation.removesEffect()) {
      return sample.variables(formula.terms());
    }
    return Stream.concat(
            sample.variables(formula).stream(),
            formula.constant() ? Stream.of(Variable.constant(sample.rows())) : Stream.empty())
        .toList();
  }

  /** The regressors that {@code iv} does not instrument, then the excluded instruments. */
  List<Variable> exogenous(Sample sample, List<Variable> regressors) {
    List<Term> excluded =
        model.iv().instruments().stream()
            .filter(term -> !model.formula().terms().contains(term))
            .toList();
    return Stream.concat(
            regressors.stream()
                .filter(regressor -> !model.iv().endogenous().contains(regressor.term())),
            sample.variables(excluded).stream())
        .toList();
  }

  /** Whether a variable differs across periods in a way that gives instruments of their own. */
  boolean hasHistory(Sample sample, Variable variable) {
    boolean dummy =
        sample.frame().time().isPresent() && variable.term().equals(model.periodDummies());
    return !dummy && !MomentSystem.isTimeInvariant(sample, variable);
  }

  List<String> warnings() {
    Formula formula = model.formula();
    return formula.terms().stream()
        .filter(
            term ->
                !model.iv().endogenous().contains(term)
                    && (transform.removesEffect()
                        || exogeneity.equals(Optional.of(Exogeneity.STRICT))))
        .filter(term -> model.uses(term, formula.outcome()))
        .map(
            term ->
                term.name()
                    + " is built from the outcome, so it cannot be exogenous here, and the"
                    + " estimates are inconsistent. Use dynamic().")
        .toList();
  }

  /** The options in use, as the user would write them. */
  public List<String> calls() {
    List<String> calls = new ArrayList<>();
    if (transform != Transform.LEVELS) {
      calls.add(transform == Transform.DIFFERENCES ? "differences()" : "orthogonal()");
    }
    exogeneity.ifPresent(kind -> calls.add("exogeneity(" + kind + ")"));
    calls.addAll(collapsed ? List.of("collapse()") : List.of());
    calls.addAll(options.calls(GmmOptions.Weighting.TWO_STEP));
    return calls;
  }
}
