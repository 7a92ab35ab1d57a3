package io.panelkit.estimate.moments;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.estimate.gmm.GmmOptions;
import io.panelkit.estimate.gmm.GmmProblem;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.estimate.gmm.Instruments;
import io.panelkit.estimate.gmm.Instruments.Standard;
import io.panelkit.estimate.gmm.Instruments.Window;
import io.panelkit.estimate.gmm.MomentSystem;
import io.panelkit.estimate.gmm.Transform;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Arellano and Bover (1995): Chamberlain's equations, and the equation in unit means instrumented
 * by whatever is uncorrelated with the effect. When everything is, it is random-effects GMM.
 */
public final class ArellanoBover {
  private ArellanoBover() {}

  public static GmmProblem randomEffects(MomentSpec spec) {
    return problem(spec, "randomEffects()", "Random-effects GMM", List.of());
  }

  public static GmmProblem hausmanTaylor(MomentSpec spec, List<Term> correlated) {
    return problem(spec, "arellanoBover(…)", "Arellano–Bover GMM", correlated);
  }

  /**
   * Adds the incremental Sargan test, which refits both steps without the means equation's windows.
   */
  public static void testCorrelatedEffects(GmmSolution full, Estimation.Builder result) {
    MomentSystem system = full.problem().system();
    List<Instruments> fewer =
        system.instruments().stream()
            .filter(block -> !block.groups().contains(Instruments.LEVEL))
            .toList();
    GmmSolution correlated =
        new GmmSolution(full.problem().withSystem(system.withInstruments(fewer)));
    double without = correlated.overidentifying() == 0 ? 0 : correlated.hansen().statistic();
    double increment = full.hansen().statistic() - without;
    int df = full.instruments() - correlated.instruments();
    HypothesisTest test =
        HypothesisTest.chiSquared(
            "Incremental Sargan", "the regressors are uncorrelated with the effect", increment, df);
    result
        .test(
            "incremental_sargan",
            increment < 0
                ? test.withNote(
                    "The incremental Sargan statistic is negative, as can happen when each fit has"
                        + " its own weight. It is no evidence against the null.")
                : test)
        .stat("incremental_sargan_df", df)
        .stat("hansen_correlated", without);
  }

  private static GmmProblem problem(
      MomentSpec options, String estimator, String title, List<Term> correlated) {
    MomentSpec spec = PanelGmm.strictlyExogenous(options, estimator);
    Formula formula = spec.model().formula();
    if (spec.options().classical() && spec.options().weighting() == GmmOptions.Weighting.ONE_STEP) {
      throw new PanelException(
          estimator
              + " has two equations with different variances, so one step has no classical errors."
              + " Remove classical() or oneStep().");
    }
    for (Term term : correlated) {
      if (formula.terms().stream().noneMatch(regressor -> involves(spec, regressor, term))) {
        throw new PanelException(
            term.name()
                + " is named as correlated with the effect, but no regressor of "
                + formula
                + " is built from it. Add it to the formula, or remove it here.");
      }
    }
    Sample sample = spec.sample(estimator, List.of());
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
                + Names.list(correlated.stream().map(Term::name).toList())
                + ", but with no other regressor.";
    return GmmProblem.of(title, spec.model(), system, spec.options())
        .withoutSargan("the two equations have different variances")
        .assuming(
            List.of(
                "Units are independent and many. Errors may be heteroskedastic, and correlated"
                    + " within a unit.",
                "The instruments are uncorrelated with the errors vᵢₜ of every period.",
                effect))
        .remarking(List.of(effect), spec.warnings());
  }

  private static boolean involves(MomentSpec spec, Term regressor, Term named) {
    return regressor.equals(named)
        || named
            .plain()
            .filter(variable -> MomentSpec.contains(spec.model(), regressor, variable))
            .isPresent();
  }
}
