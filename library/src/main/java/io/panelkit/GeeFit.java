package io.panelkit;

import io.panelkit.display.Report;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.mixed.Gee;
import io.panelkit.explain.MixedDiagnosis;
import io.panelkit.explain.MixedExplanation;
import io.panelkit.result.Diagnosis;
import tech.tablesaw.api.Table;

/**
 * A population-averaged model, fitted by generalised estimating equations.
 *
 * <pre>{@code
 * m.cluster().gee(WorkingCorrelation.AR1).stat("alpha")
 * }</pre>
 */
public final class GeeFit extends Fit {
  private final Gee model;

  GeeFit(Gee model) {
    super(model.estimation());
    this.model = model;
  }

  @Override
  public Table residuals() {
    return model.fitted().residualTable();
  }

  @Override
  public Table fitted() {
    return model.fitted().fittedTable();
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
