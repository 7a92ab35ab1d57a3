package io.panelkit;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.display.table.Document;
import io.panelkit.engine.gmm.GmmEstimator;
import io.panelkit.engine.gmm.GmmProblem;
import io.panelkit.engine.gmm.GmmSolution;
import io.panelkit.engine.gmm.Underidentification;
import io.panelkit.explain.GmmChecklist;
import io.panelkit.explain.GmmExplanation;
import io.panelkit.explain.InstrumentSweep;
import io.panelkit.frame.Sample;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.Sensitivity;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.Specification;
import io.panelkit.stata.script.GmmCommand;
import java.util.function.Supplier;
import tech.tablesaw.api.Table;

/**
 * A model fitted by GMM, with its tests.
 *
 * <pre>{@code
 * GmmFit fit = Panel.of(Datasets.psid()).dynamic().lags(2).gmm();
 * fit.serialCorrelation(2).pValue()
 * }</pre>
 */
public class GmmFit extends Fit {
  private final Supplier<GmmProblem> problem;
  private final Supplier<GmmEstimator.Tested> tested;

  /** The fit keeps the recipe for its problem and not the problem, which holds the sample. */
  GmmFit(GmmEstimator.Result result, Supplier<GmmProblem> problem) {
    super(result.coefficients(), () -> result.tested().get().estimation());
    this.problem = problem;
    this.tested = result.tested();
  }

  @Override
  public GmmFit level(double confidence) {
    return (GmmFit) super.level(confidence);
  }

  static <S extends Specification> GmmFit of(GmmEstimator<S> estimator, S spec) {
    return new GmmFit(estimator.fit(spec), () -> estimator.problem(spec));
  }

  /** Sargan's test of the overidentifying restrictions. It needs iid errors, unlike Hansen's. */
  public final HypothesisTest sargan() {
    return tested.get().sargan();
  }

  /**
   * Hansen's test of the overidentifying restrictions, from the second step even when the first is
   * reported. Stata's {@code estat sargan} prints this one after {@code twostep}.
   */
  public final HypothesisTest hansen() {
    return tested.get().hansen();
  }

  /**
   * Windmeijer's test of whether the instruments identify the model, for the regressor that they
   * identify worst. The null is that they do not, so a small p-value is good news.
   */
  public final HypothesisTest underidentification() {
    return Underidentification.of(solve());
  }

  /** The difference-in-Hansen test of every group of instruments. */
  public final Report differenceInHansen() {
    GmmSolution solution = solve();
    return Report.showing(
        new Document(
            "Difference-in-Hansen tests",
            HypothesisTest.table(
                solution.groups().stream().map(solution::differenceInHansen).toList())));
  }

  /**
   * The test of one group of instruments, given the others: {@code "level"} for the GMM-type ones
   * in levels, {@code "gmm_wks"} for all that are built from {@code wks}, {@code "iv"} for the
   * standard ones, or {@code "nonlinear"} for Ahn and Schmidt's moments.
   */
  public final HypothesisTest differenceInHansen(String group) {
    GmmSolution solution = solve();
    return solution.differenceInHansen(
        Names.find(group, solution.groups())
            .orElseThrow(
                () ->
                    new PanelException(
                        Names.unknown("instrument group", group, solution.groups()))));
  }

  /** Arellano and Bond's test that the differenced errors are uncorrelated at a lag. */
  public final HypothesisTest serialCorrelation(int order) {
    if (order < 1) {
      throw PanelException.of(
          "The order is %s. Serial correlation is tested at lag 1 or more.", order);
    }
    GmmSolution solution = solve();
    solution.problem().spec().frame().requireTime("serialCorrelation(…)");
    return solution.serialCorrelation(order).get(0);
  }

  /** The first coefficient, refitted over depths of instrument lags, with and without collapse. */
  public final Sensitivity sensitivity() {
    return sensitivity(terms().get(0));
  }

  /** The same for another coefficient. */
  public final Sensitivity sensitivity(String term) {
    return InstrumentSweep.of(problem.get(), this, term);
  }

  /** y − x′b in levels, which holds the unit effect, for each row that has every variable. */
  @Override
  public final Table residuals() {
    return solve().residuals().residualTable();
  }

  /** x′b in levels, for each row that has every variable. */
  @Override
  public final Table fitted() {
    return solve().residuals().fittedTable();
  }

  @Override
  Sample sample() {
    return problem.get().system().sample();
  }

  @Override
  ModelSpec model() {
    return problem.get().spec();
  }

  @Override
  public Report explain() {
    GmmSolution solution = solve();
    return GmmExplanation.of(
        solution, estimationOf(this), GmmCommand.ofStatic(solution.problem(), estimationOf(this)));
  }

  @Override
  public Diagnosis diagnose() {
    return GmmChecklist.ofStatic(solve(), estimationOf(this));
  }

  final GmmSolution solve() {
    return new GmmSolution(problem.get());
  }
}
