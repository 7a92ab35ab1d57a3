package io.panelkit;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.base.SwamyRule;
import io.panelkit.base.WorkingCorrelation;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.dynamic.DynamicSpec;
import io.panelkit.estimate.mixed.Gee;
import io.panelkit.estimate.mixed.Swamy;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.FormulaParser;
import io.panelkit.formula.Instrumenting;
import io.panelkit.formula.Term;
import java.util.List;

/**
 * A model with its options. Each option returns a new model, and the last word of a chain names the
 * estimator.
 *
 * <pre>{@code
 * Model m = p.model("lwage ~ exp + exp^2 + wks + ed");
 * m.timeEffects().cluster().within()
 * }</pre>
 */
@CheckReturnValue
public final class Model {
  private final ModelSpec spec;

  Model(ModelSpec spec) {
    this.spec = spec;
  }

  /** Adds an effect for each period. */
  public Model timeEffects() {
    return new Model(spec.withTimeEffects());
  }

  /**
   * Instruments some of the regressors. The others instrument themselves.
   *
   * <pre>{@code
   * m.iv("wks ~ ms + union").within()
   * }</pre>
   */
  public Model iv(String regressorsAndInstruments) {
    Instrumenting iv =
        spec.iv().and(FormulaParser.instrumenting(regressorsAndInstruments, spec.frame().names()));
    Formula formula = spec.formula();
    for (Term term : iv.endogenous()) {
      boolean outcomeLag =
          term.plain()
              .filter(
                  e ->
                      e instanceof Expression.Shift lag
                          && e.equals(formula.outcome().lag(lag.lag())))
              .isPresent();
      if (!formula.terms().contains(term)) {
        throw new PanelException(
            "iv(…) instruments "
                + term.name()
                + ", which is not a regressor of "
                + formula
                + ". Add it to the model's formula"
                + (outcomeLag ? ", even if dynamic() would add it." : "."));
      }
    }
    for (Term term : iv.instruments()) {
      if (iv.endogenous().contains(term) || term.equals(Term.of(formula.outcome()))) {
        throw new PanelException(
            term.name()
                + " is endogenous, and cannot be an instrument. Remove it from the right of"
                + " iv(…).");
      }
    }
    return new Model(spec.withIv(iv));
  }

  /** Clusters the standard errors by unit. */
  public Model cluster() {
    return cluster(spec.frame().unit());
  }

  /** Clusters the standard errors by a column. */
  public Model cluster(String column) {
    return errors(new Errors.Clustered(List.of(spec.frame().column(column))));
  }

  /** Clusters the standard errors two ways. */
  public Model cluster(String first, String second) {
    List<Expression> by = List.of(spec.frame().column(first), spec.frame().column(second));
    if (by.get(0).equals(by.get(1))) {
      throw new PanelException(
          "cluster(…) names '" + first + "' twice. Name two different columns, or one.");
    }
    return errors(new Errors.Clustered(by));
  }

  /** Takes the standard errors from refits on units drawn with replacement. */
  public Model bootstrap(int replications, long seed) {
    return errors(new Errors.Bootstrap(replications, seed));
  }

  /** Adds lags of the outcome to the regressors, and offers the estimators that allow for them. */
  public DynamicModel dynamic() {
    return new DynamicModel(DynamicSpec.of(spec));
  }

  /**
   * Starts a linear mixed model, with random intercepts and slopes.
   *
   * <pre>{@code
   * m.mixed().intercept("id").intercept("t").ml()
   * }</pre>
   */
  public MixedModel mixed() {
    return new MixedModel(spec, List.of());
  }

  /** Fits by GEE with an exchangeable working correlation, like Stata's {@code xtgee}. */
  public GeeFit gee() {
    return gee(WorkingCorrelation.EXCHANGEABLE);
  }

  /**
   * Fits by generalised estimating equations. Errors are model-based unless they are clustered.
   *
   * <pre>{@code
   * m.cluster().gee(WorkingCorrelation.AR1)
   * }</pre>
   */
  public GeeFit gee(WorkingCorrelation correlation) {
    return new GeeFit(new Gee(spec, correlation));
  }

  /** Fits Swamy's model, in which each unit has its own coefficients, like Stata's {@code xtrc}. */
  public SwamyFit swamy() {
    return swamy(SwamyRule.STATA);
  }

  /** Fits Swamy's model, with a rule for the spread of the coefficients over units. */
  public SwamyFit swamy(SwamyRule rule) {
    return new SwamyFit(new Swamy(spec, rule));
  }

  private Model errors(Errors errors) {
    return new Model(spec.choosing(errors));
  }
}
