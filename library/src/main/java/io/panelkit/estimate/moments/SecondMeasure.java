package io.panelkit.estimate.moments;

import io.panelkit.base.Option;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmEstimator;
import io.panelkit.engine.gmm.GmmOptions;
import io.panelkit.engine.gmm.GmmProblem;
import io.panelkit.engine.gmm.GmmReport;
import io.panelkit.engine.gmm.GmmSolution;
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
import io.panelkit.result.model.Findings;
import io.panelkit.spec.ModelSpec;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.Covariance;

/** A second noisy measure as the instrument, and what the pair reveals about both errors. */
public record SecondMeasure(Expression first, Expression second)
    implements GmmEstimator<MomentSpec> {
  @Override
  public String call() {
    return "secondMeasure(…)";
  }

  @Override
  public Set<Option> options() {
    return Set.of(Option.TIME_EFFECTS, Option.CLUSTERS, Option.RESAMPLING);
  }

  @Override
  public GmmProblem problem(MomentSpec spec) {
    Formula formula = spec.model().formula();
    ErrorsInVariables.requireAlone(spec.model(), first, call());
    if (formula.terms().contains(Term.of(second)) || formula.outcome().equals(second)) {
      throw new PanelException(
          second.name() + " is in the model already. The second measure must be another variable.");
    }

    GmmProblem problem = instrumenting(spec, first, second);
    String sentence =
        first.name()
            + " and "
            + second.name()
            + " measure one variable in the same units, with errors that are independent of each"
            + " other and of everything else.";
    List<String> others = problem.account().assumptions();
    problem.account().assuming(() -> Stream.concat(Stream.of(sentence), others.stream()).toList());
    return problem;
  }

  /**
   * Adds the implied variances, the estimate with the roles swapped, and the test that the two
   * agree.
   */
  @Override
  public Consumer<Findings> ownFigures(MomentSpec spec, GmmSolution solution) {
    Sample sample = solution.problem().system().sample();
    Covariance moments = new Covariance();
    double[] x = sample.values(first);
    double[] z = sample.values(second);
    double signal = moments.covariance(x, z);
    double noise = moments.covariance(x, x) - signal;
    double secondNoise = moments.covariance(z, z) - signal;
    Estimation reverse = GmmReport.of(new GmmSolution(instrumenting(spec, second, first))).build();
    double swapped = new Estimates(reverse).coef(second.name());
    HypothesisTest agreement = agreement(spec);
    return result -> {
      result
          .estimate("var_true", "Variance of the true " + first.name(), signal)
          .estimate("var_error", "Error variance of " + first.name(), noise)
          .estimate("var_error_second", "Error variance of " + second.name(), secondNoise)
          .share("reliability", "Reliability of " + first.name(), signal / (signal + noise))
          .estimate("coef_reverse", "Slope with the measures swapped", swapped)
          .test("measures_agree", agreement);
      if (Math.min(signal, Math.min(noise, secondNoise)) < 0) {
        result.warning(
            "An implied variance is negative. The two measures may be in different units, or their"
                + " errors correlated.");
      }
    };
  }

  /** The two slopes are equal exactly when the gap between the measures does not covary with y. */
  private HypothesisTest agreement(MomentSpec spec) {
    Formula formula = spec.model().formula();
    Expression gap = new Expression.Binary(Operator.MINUS, first, second);
    ModelSpec auxiliary =
        spec.model()
            .withFormula(
                new Formula(gap, replaced(formula, formula.outcome()), formula.constant()));
    Coefficients fit =
        new PanelGmm().fit(spec.with(auxiliary).with(GmmOptions.ONE_STEP)).coefficients();
    String nullHypothesis = "either measure as instrument gives the same slope";
    OptionalInt outcome = fit.indexOf(formula.outcome().name());
    return outcome.isEmpty()
        ? HypothesisTest.unavailable("Two measures", nullHypothesis, "the fit is exact")
        : fit.wald("Two measures", nullHypothesis, List.of(fit.coefficient(outcome.getAsInt())), 0);
  }

  private GmmProblem instrumenting(MomentSpec spec, Expression regressor, Expression instrument) {
    Formula formula = spec.model().formula();
    ModelSpec model =
        spec.model()
            .withFormula(
                new Formula(formula.outcome(), replaced(formula, regressor), formula.constant()))
            .withIv(new Instrumenting(List.of(Term.of(regressor)), List.of(Term.of(instrument))));
    return PanelGmm.problem(
        spec.with(model).with(GmmOptions.ONE_STEP),
        "Second measure as instrument, in " + spec.transform().words());
  }

  private List<Term> replaced(Formula formula, Expression regressor) {
    return formula.terms().stream()
        .map(term -> term.equals(Term.of(first)) ? Term.of(regressor) : term)
        .toList();
  }
}
