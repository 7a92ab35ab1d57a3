package io.panelkit.engine.gmm;

import io.panelkit.base.Option;
import io.panelkit.engine.Estimator;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Findings;
import io.panelkit.spec.Specification;
import java.util.Set;

/** An estimator that describes its moments. The engine gives its errors, tests and explanation. */
public interface GmmEstimator<S extends Specification> extends Estimator<S, GmmEstimator.Result> {
  /** What a fit keeps. */
  record Result(Estimation estimation, HypothesisTest sargan, HypothesisTest hansen) {}

  GmmProblem problem(S spec);

  /** Adds the estimator's own figures and tests to the result. */
  default void describe(S spec, GmmSolution solution, Findings result) {}

  @Override
  default Set<Option> options() {
    return Set.of(Option.IV, Option.TIME_EFFECTS, Option.CLUSTERS, Option.RESAMPLING);
  }

  @Override
  default Result estimate(S spec) {
    GmmSolution solution = new GmmSolution(problem(spec));
    Findings result = GmmReport.of(solution);
    describe(spec, solution, result);
    return new Result(result.build(), solution.sargan(), solution.hansen());
  }
}
