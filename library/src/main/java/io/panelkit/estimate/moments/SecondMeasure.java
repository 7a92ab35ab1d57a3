package io.panelkit.estimate.moments;

import io.panelkit.base.PanelException;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.gmm.GmmOptions;
import io.panelkit.estimate.gmm.GmmProblem;
import io.panelkit.estimate.gmm.GmmReport;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Instrumenting;
import io.panelkit.formula.Operator;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.Covariance;

/** A second noisy measure as the instrument, and what the pair reveals about both errors. */
public final class SecondMeasure {
  private final MomentSpec spec;
  private final Expression first;
  private final Expression second;

  public SecondMeasure(MomentSpec spec, List<Expression> mismeasured, Expression second) {
    if (mismeasured.size() != 1) {
      throw new PanelException(
          "secondMeasure(…) serves one mismeasured variable, and "
              + mismeasured.size()
              + " are named. For several, use iv(\"a + b ~ a2 + b2\").");
    }
    this.spec = spec.with(GmmOptions.ONE_STEP);
    this.first = mismeasured.get(0);
    this.second = second;
    Formula formula = spec.model().formula();
    spec.model().refuse("secondMeasure(…)", ModelSpec.Option.IV);
    ErrorsInVariables.requireAlone(spec.model(), first, "secondMeasure(…)");
    if (formula.terms().contains(Term.of(second)) || formula.outcome().equals(second)) {
      throw new PanelException(
          second.name() + " is in the model already. The second measure must be another variable.");
    }
  }

  public GmmProblem problem() {
    GmmProblem problem = instrumenting(first, second);
    String sentence =
        first.name()
            + " and "
            + second.name()
            + " measure one variable in the same units, with errors that are independent of each"
            + " other and of everything else.";
    return problem.assuming(
        Stream.concat(Stream.of(sentence), problem.assumptions().stream()).toList());
  }

  /**
   * Adds the implied variances, the estimate with the roles swapped, and the test that the two
   * agree.
   */
  public void report(GmmSolution solution, Estimation.Builder result) {
    Sample sample = solution.problem().system().sample();
    Covariance moments = new Covariance();
    double[] x = sample.values(first);
    double[] z = sample.values(second);
    double signal = moments.covariance(x, z);
    double noise = moments.covariance(x, x) - signal;
    double secondNoise = moments.covariance(z, z) - signal;
    Estimation reverse = GmmReport.of(new GmmSolution(instrumenting(second, first))).build();
    result
        .stat("var_true", "Variance of the true " + first.name(), Cell.Style.ESTIMATE, signal)
        .stat("var_error", "Error variance of " + first.name(), Cell.Style.ESTIMATE, noise)
        .stat(
            "var_error_second",
            "Error variance of " + second.name(),
            Cell.Style.ESTIMATE,
            secondNoise)
        .stat(
            "reliability",
            "Reliability of " + first.name(),
            Cell.Style.PROPORTION,
            signal / (signal + noise))
        .stat(
            "coef_reverse",
            "Slope with the measures swapped",
            Cell.Style.ESTIMATE,
            new Estimates(reverse).coef(second.name()))
        .test("measures_agree", agreement());
    if (Math.min(signal, Math.min(noise, secondNoise)) < 0) {
      result.warning(
          "An implied variance is negative. The two measures may be in different units, or their"
              + " errors correlated.");
    }
  }

  /** The two slopes are equal exactly when the gap between the measures does not covary with y. */
  private HypothesisTest agreement() {
    Formula formula = spec.model().formula();
    Expression gap = new Expression.Binary(Operator.MINUS, first, second);
    ModelSpec auxiliary =
        spec.model().withFormula(new Formula(gap, replaced(formula.outcome()), formula.constant()));
    Coefficients fit =
        GmmReport.of(new GmmSolution(PanelGmm.problem(spec.with(auxiliary))))
            .build()
            .coefficients();
    String nullHypothesis = "either measure as instrument gives the same slope";
    OptionalInt outcome = fit.indexOf(formula.outcome().name());
    return outcome.isEmpty()
        ? HypothesisTest.unavailable("Two measures", nullHypothesis, "the fit is exact")
        : fit.wald("Two measures", nullHypothesis, List.of(fit.coefficient(outcome.getAsInt())));
  }

  private GmmProblem instrumenting(Expression regressor, Expression instrument) {
    Formula formula = spec.model().formula();
    ModelSpec model =
        spec.model()
            .withFormula(new Formula(formula.outcome(), replaced(regressor), formula.constant()))
            .withIv(new Instrumenting(List.of(Term.of(regressor)), List.of(Term.of(instrument))));
    return PanelGmm.problem(
        spec.with(model), "Second measure as instrument, in " + spec.transform().words());
  }

  private List<Term> replaced(Expression regressor) {
    return spec.model().formula().terms().stream()
        .map(term -> term.equals(Term.of(first)) ? Term.of(regressor) : term)
        .toList();
  }
}
