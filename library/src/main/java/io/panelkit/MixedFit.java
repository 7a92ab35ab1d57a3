package io.panelkit;

import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.mixed.LikelihoodRatio;
import io.panelkit.estimate.mixed.Mixed;
import io.panelkit.explain.MixedDiagnosis;
import io.panelkit.explain.MixedExplanation;
import io.panelkit.formula.Formula;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.HypothesisTest;
import tech.tablesaw.api.Table;

/**
 * A fitted linear mixed model. Its variance components are statistics.
 *
 * <pre>{@code
 * MixedFit fit = m.mixed().slopes("id", "exp").ml();
 * fit.stat("id:corr(_cons,exp)");
 * fit.stat("se:id:sd(exp)");
 * fit.plotEffects("id", "exp")
 * }</pre>
 */
public final class MixedFit extends Fit {
  private final Mixed model;

  MixedFit(Mixed model) {
    super(model.estimation());
    this.model = model;
  }

  /** The residuals after the predicted random effects, keyed by unit and time. */
  @Override
  public Table residuals() {
    return model.fitted().residualTable();
  }

  /** The fitted values with the predicted random effects, keyed by unit and time. */
  @Override
  public Table fitted() {
    return model.fitted().fittedTable();
  }

  /**
   * The predicted random effects of one level: a row for each group and term, with effect, se,
   * lower and upper. The errors take the coefficients and the variances as known.
   */
  public Table effects(String group) {
    return new GroupEffects(model.effects())
        .of(group)
        .table(model.spec().model().frame(), "effect");
  }

  /** A caterpillar plot of one level's random intercepts. */
  public Plot plotEffects(String group) {
    return plotEffects(group, Formula.CONSTANT);
  }

  /** A caterpillar plot of one level's random slopes on a term. */
  public Plot plotEffects(String group, String term) {
    return new GroupEffects(model.effects())
        .of(group)
        .plot(
            "Predicted random effects",
            term,
            "95% intervals, with the coefficients and variances taken as known.");
  }

  /** The likelihood-ratio test against OLS, which has no random effects. */
  public HypothesisTest likelihoodRatio() {
    return model.againstOls();
  }

  /**
   * The likelihood-ratio test between this fit and another on the same rows. Either may be the
   * smaller model.
   *
   * <pre>{@code
   * m.mixed().slopes("id", "exp").ml().likelihoodRatio(m.mixed().intercept("id").ml())
   * }</pre>
   */
  public HypothesisTest likelihoodRatio(MixedFit other) {
    return LikelihoodRatio.of(model, other.model);
  }

  @Override
  ModelSpec model() {
    return model.spec().model();
  }

  @Override
  public Report explain() {
    return MixedExplanation.of(model);
  }

  @Override
  public Diagnosis diagnose() {
    return MixedDiagnosis.of(model);
  }
}
