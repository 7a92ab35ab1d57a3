package io.panelkit.estimate.moments;

import io.panelkit.engine.gmm.GmmEstimator;
import io.panelkit.engine.gmm.GmmProblem;

/** Chamberlain (1982): every period's regressors instrument each transformed equation. */
public record Chamberlain() implements GmmEstimator<MomentSpec> {
  @Override
  public String call() {
    return "chamberlain()";
  }

  @Override
  public GmmProblem problem(MomentSpec spec) {
    MomentSpec strict = PanelGmm.strictlyExogenous(spec, call());
    return PanelGmm.problem(
        strict, "Chamberlain's fixed-effects GMM in " + strict.transform().words());
  }
}
