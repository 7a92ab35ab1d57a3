package io.panelkit;

import io.panelkit.display.Report;
import io.panelkit.estimate.dynamic.DynamicSpec;
import io.panelkit.estimate.dynamic.LongRun;
import io.panelkit.estimate.gmm.GmmProblem;
import io.panelkit.estimate.gmm.GmmReport;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.explain.GmmDiagnosis;
import io.panelkit.explain.GmmExplanation;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Estimates;
import java.util.function.Supplier;

/** A dynamic model fitted by GMM or by Anderson and Hsiao's method. */
public final class DynamicFit extends GmmFit {
  private final DynamicSpec spec;

  private DynamicFit(DynamicSpec spec, Supplier<GmmProblem> problem, GmmSolution solution) {
    super(problem, solution, GmmReport.of(solution).build());
    this.spec = spec;
  }

  static DynamicFit of(DynamicSpec spec, Supplier<GmmProblem> problem) {
    return new DynamicFit(spec, problem, new GmmSolution(problem.get()));
  }

  /**
   * Each variable's effect once the outcome has adjusted, with errors by the delta method.
   *
   * <pre>{@code
   * fit.longRun().coef("wks")
   * }</pre>
   */
  public Estimates longRun() {
    return new Estimates(LongRun.of(estimationOf(this), spec.lagged()));
  }

  @Override
  public Report explain() {
    return Report.showing(GmmExplanation.of(solve(), spec));
  }

  @Override
  public Diagnosis diagnose() {
    return GmmDiagnosis.ofDynamic(solve(), this, spec);
  }
}
