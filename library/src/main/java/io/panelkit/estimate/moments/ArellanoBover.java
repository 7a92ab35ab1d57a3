package io.panelkit.estimate.moments;

import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmAccount;
import io.panelkit.engine.gmm.GmmEstimator;
import io.panelkit.engine.gmm.GmmProblem;
import io.panelkit.engine.gmm.GmmSolution;
import io.panelkit.engine.gmm.Instruments;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.engine.gmm.Instruments.Window;
import io.panelkit.engine.gmm.MomentSystem;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Arellano and Bover (1995): Chamberlain's equations, and the equation in unit means instrumented
 * by whatever is uncorrelated with the effect. When everything is, it is random-effects GMM.
 */
public record ArellanoBover(List<Term> correlated) implements GmmEstimator<MomentSpec> {
  @Override
  public String call() {
    return correlated.isEmpty() ? "randomEffects()" : "arellanoBover(…)";
  }

  /**
   * For random effects, adds the incremental Sargan test, which refits both steps without the means
   * equation's windows.
   */
  @Override
  public Consumer<Findings> ownFigures(MomentSpec spec, GmmSolution full) {
    if (!correlated.isEmpty()) {
      return result -> {};
    }
    MomentSystem system = full.problem().system();
    List<Instruments> fewer =
        system.instruments().stream()
            .filter(block -> !block.groups().contains(Instruments.LEVEL))
            .toList();
    GmmSolution fixed = new GmmSolution(full.problem().withSystem(system.withInstruments(fewer)));
    double without = fixed.overidentifying() == 0 ? 0 : fixed.hansen().statistic();
    double increment = full.hansen().statistic() - without;
    int df = full.instruments() - fixed.instruments();
    HypothesisTest test =
        HypothesisTest.chiSquared(
            "Incremental Sargan", "the regressors are uncorrelated with the effect", increment, df);
    return result ->
        result
            .test(
                "incremental_sargan",
                increment < 0
                    ? test.withNote(
                        "The incremental Sargan statistic is negative, as can happen when each fit"
                            + " has its own weight. It is no evidence against the null.")
                    : test)
            .stat("incremental_sargan_df", df)
            .stat("hansen_correlated", without);
  }

  @Override
  public GmmProblem problem(MomentSpec options) {
    MomentSpec spec = PanelGmm.strictlyExogenous(options, call());
    Formula formula = spec.model().formula();
    if (spec.options().isHomoskedastic()) {
      throw PanelException.of(
          "%s has two equations with different variances, so one step has no classical errors."
              + " Remove classical() or oneStep().",
          call());
    }
    for (Term term : correlated) {
      if (formula.terms().stream().noneMatch(regressor -> involves(spec, regressor, term))) {
        throw PanelException.of(
            "%s is named as correlated with the effect, but no regressor of %s is built from it."
                + " Add it to the formula, or remove it here.",
            term.name(), formula);
      }
    }
    Sample sample = spec.model().sample(List.of());
    List<Variable> regressors = spec.regressors(sample, Transform.MEANS);
    List<Instruments> inDeviations = new ArrayList<>();
    List<Instruments> inMeans = new ArrayList<>();
    for (Variable variable : spec.exogenous(sample, regressors)) {
      if (!MomentSystem.isTimeInvariant(sample, variable)) {
        inDeviations.add(PanelGmm.instrument(spec, sample, variable));
      }
      if (correlated.stream().noneMatch(term -> involves(spec, variable.term(), term))) {
        inMeans.add(
            spec.hasHistory(sample, variable)
                ? Window.of(sample, variable, Transform.MEANS, -Instruments.OPEN, Instruments.OPEN)
                : Standard.of(variable, Transform.MEANS));
      }
    }
    MomentSystem system =
        MomentSystem.of(
            sample,
            formula.outcome(),
            regressors,
            List.of(spec.transform(), Transform.MEANS),
            Stream.concat(inDeviations.stream(), inMeans.stream()).toList(),
            MomentSystem.Weight.BLOCK_DIAGONAL);
    String effect =
        correlated.isEmpty()
            ? "No regressor is correlated with the effect ηᵢ."
            : "The effect ηᵢ may be correlated with "
                + Term.list(correlated)
                + ", but with no other regressor.";
    GmmAccount account =
        new GmmAccount(correlated.isEmpty() ? "Random-effects GMM" : "Arellano–Bover GMM")
            .withoutSargan("the two equations have different variances")
            .assuming(
                () ->
                    List.of(
                        PanelGmm.independence(spec),
                        "The instruments are uncorrelated with the errors vᵢₜ of every period.",
                        effect))
            .remarking(List.of(effect), spec.warnings());
    return new GmmProblem(spec.model(), system, spec.options(), account);
  }

  private static boolean involves(MomentSpec spec, Term regressor, Term named) {
    return regressor.equals(named)
        || named.plain().filter(variable -> spec.model().uses(regressor, variable)).isPresent();
  }
}
