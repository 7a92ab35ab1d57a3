package io.panelkit.engine.gmm;

import io.panelkit.base.Option;
import io.panelkit.engine.Estimator;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Findings;
import io.panelkit.result.model.WriteUp;
import io.panelkit.spec.Specification;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** An estimator that describes its moments. The engine gives its errors, tests and explanation. */
public interface GmmEstimator<S extends Specification> extends Estimator<S, GmmEstimator.Result> {
  /** What a fit keeps. */
  record Result(Coefficients coefficients, Supplier<Tested> tested) {}

  /** Its {@link WriteUp}. */
  record Tested(Estimation estimation, HypothesisTest sargan, HypothesisTest hansen) {}

  GmmProblem problem(S spec);

  /**
   * Works out the estimator's own figures and tests, or refuses the solution. What it gives adds
   * them to the result.
   */
  default Consumer<Findings> ownFigures(S spec, GmmSolution solution) {
    return result -> {};
  }

  @Override
  default Set<Option> options() {
    return Set.of(Option.IV, Option.TIME_EFFECTS, Option.CLUSTERS, Option.RESAMPLING);
  }

  @Override
  default Result estimate(S spec) {
    GmmSolution solution = new GmmSolution(problem(spec));
    GmmReport report = new GmmReport(solution);
    Consumer<Findings> own = ownFigures(spec, solution);
    return new Result(
        report.coefficients(),
        WriteUp.of(
            () -> {
              Findings result = report.write();
              own.accept(result);
              return new Tested(result.build(), solution.sargan(), solution.hansen());
            }));
  }
}
