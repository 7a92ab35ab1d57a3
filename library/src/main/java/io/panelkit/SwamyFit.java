package io.panelkit;

import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.mixed.Swamy;
import io.panelkit.explain.MixedDiagnosis;
import io.panelkit.explain.MixedExplanation;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.HypothesisTest;
import tech.tablesaw.api.Table;

/**
 * Swamy's random coefficients. The coefficients are the means over units.
 *
 * <pre>{@code
 * SwamyFit fit = Panel.of(Datasets.grunfeld()).model("inv ~ value + capital").swamy();
 * fit.constancy();
 * fit.unitCoefficients()
 * }</pre>
 */
public final class SwamyFit extends Fit {
  private final Swamy model;

  SwamyFit(Swamy model) {
    super(model.estimation());
    this.model = model;
  }

  /** The residuals at the mean coefficients, keyed by unit and time. */
  @Override
  public Table residuals() {
    return model.fitted().residualTable();
  }

  /** The fitted values at the mean coefficients, keyed by unit and time. */
  @Override
  public Table fitted() {
    return model.fitted().fittedTable();
  }

  /** The test that all units have the same coefficients, intercept included. */
  public HypothesisTest constancy() {
    return model.constancy();
  }

  /**
   * Each unit's predicted coefficients, which draw its OLS estimates towards the mean: a row for
   * each unit and term, with coef, se, lower and upper.
   */
  public Table unitCoefficients() {
    return new GroupEffects(model.unitCoefficients()).table(model.spec().frame(), "coef");
  }

  /** A caterpillar plot of the units' predicted coefficients on a term. */
  public Plot plotUnitCoefficients(String term) {
    return new GroupEffects(model.unitCoefficients())
        .plot("Predicted coefficients", term, "95% intervals.");
  }

  @Override
  ModelSpec model() {
    return model.spec();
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
