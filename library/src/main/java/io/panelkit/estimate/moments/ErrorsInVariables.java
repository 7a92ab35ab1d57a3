package io.panelkit.estimate.moments;

import io.panelkit.base.Names;
import io.panelkit.base.Option;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmEstimator;
import io.panelkit.engine.gmm.GmmOptions;
import io.panelkit.engine.gmm.GmmProblem;
import io.panelkit.engine.gmm.GmmSolution;
import io.panelkit.engine.gmm.MomentSystem;
import io.panelkit.engine.gmm.MomentSystem.Correction;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import io.panelkit.frame.Variable;
import io.panelkit.result.model.Findings;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Least squares corrected for known measurement error: b = (X′X − NΩ)⁻¹X′y, with Ω diagonal. */
public record ErrorsInVariables(List<Expression> mismeasured, Known known, double[] figures)
    implements GmmEstimator<MomentSpec> {
  /** What is known about each measurement error. */
  public enum Known {
    VARIANCES,
    /** The share of the observed variance, in levels, that is true. */
    RELIABILITIES
  }

  @Override
  public String call() {
    return known == Known.VARIANCES ? "knownVariances(…)" : "knownReliabilities(…)";
  }

  @Override
  public Set<Option> options() {
    return Set.of(Option.TIME_EFFECTS, Option.CLUSTERS, Option.RESAMPLING);
  }

  @Override
  public GmmProblem problem(MomentSpec spec) {
    check(spec.model());
    GmmProblem plain =
        PanelGmm.problem(
            spec.with(GmmOptions.ONE_STEP),
            "Errors-in-variables regression in " + spec.transform().words());
    MomentSystem system = plain.system();
    List<Correction> corrections = new ArrayList<>();
    List<String> described = new ArrayList<>();
    for (int j = 0; j < figures.length; j++) {
      Term term = Term.of(mismeasured.get(j));
      Variable regressor =
          system.regressors().stream()
              .filter(variable -> variable.term().equals(term))
              .findFirst()
              .orElseThrow();
      corrections.add(new Correction(regressor, noiseByUnit(system, regressor, known, figures[j])));
      described.add(
          term.name()
              + (known == Known.VARIANCES ? " has error variance " : " has reliability ")
              + Names.number(figures[j]));
    }
    String sentence =
        "Taken as known: "
            + String.join("; ", described)
            + ". The measurement errors are uncorrelated with each other, over time, and with"
            + " everything else.";
    plain
        .account()
        .assuming(
            () ->
                List.of(
                    sentence,
                    "The true regressors are exogenous. Each unit's score for a mismeasured one"
                        + " is corrected by its error variance times its coefficient.",
                    PanelGmm.independence(spec),
                    PanelGmm.effectInWords(spec.transform(), "regressors")))
        .remarking(List.of(sentence), List.of());
    return plain.withSystem(system.withCorrections(corrections));
  }

  /** Refuses a fit whose stated noise is more than the regressors' whole variation. */
  @Override
  public Consumer<Findings> ownFigures(MomentSpec spec, GmmSolution solution) {
    if (!solution.hasPositiveJacobian()) {
      throw PanelException.of(
          "The stated measurement error is as large as all the variation in %s that the other"
              + " regressors leave in %s. Give smaller variances, or higher reliabilities.",
          Names.list(
              solution.problem().system().corrections().stream()
                  .map(correction -> correction.regressor().name())
                  .toList()),
          solution.problem().system().first().words());
    }
    return result -> {};
  }

  /**
   * The error variance summed over each unit's rows; for a reliability, with the unit's influence
   * on it.
   */
  private static double[] noiseByUnit(
      MomentSystem system, Variable regressor, Known known, double figure) {
    Transform equation = system.first();
    double perRow = equation == Transform.DIFFERENCES ? 2 : 1;
    int[] starts = system.sample().unitStarts();
    double[] x = regressor.values();
    double mean = DoubleStream.of(x).average().orElseThrow();
    IntToDoubleFunction noise =
        row -> known == Known.VARIANCES ? figure : (1 - figure) * (x[row] - mean) * (x[row] - mean);
    double variance = IntStream.range(0, x.length).mapToDouble(noise).average().orElseThrow();
    int[] rows = system.rowsByUnit(equation);
    double share = (double) system.rows(equation) / x.length;
    return IntStream.range(0, system.sample().units())
        .mapToDouble(
            unit ->
                perRow
                    * (rows[unit] * variance
                        + share
                            * IntStream.range(starts[unit], starts[unit + 1])
                                .mapToDouble(row -> noise.applyAsDouble(row) - variance)
                                .sum()))
        .toArray();
  }

  private void check(ModelSpec model) {
    String estimator = call();
    if (figures.length != mismeasured.size()) {
      throw PanelException.of(
          "%s has %s figures for %s mismeasured variables. Give one for each, in the same order.",
          estimator, figures.length, mismeasured.size());
    }
    for (int j = 0; j < figures.length; j++) {
      requireAlone(model, mismeasured.get(j), estimator);
      if (known == Known.VARIANCES
          ? !(figures[j] >= 0 && Double.isFinite(figures[j]))
          : !(figures[j] > 0 && figures[j] <= 1)) {
        throw PanelException.of(
            "%s gives %s for %s%s",
            estimator,
            figures[j],
            mismeasured.get(j).name(),
            known == Known.VARIANCES
                ? ". A variance is 0 or more."
                : ". A reliability is above 0, and 1 at most.");
      }
    }
  }

  /** Refuses a variable whose error enters through any term but its own. */
  static void requireAlone(ModelSpec model, Expression variable, String estimator) {
    for (Term term : model.formula().terms()) {
      if (!term.equals(Term.of(variable)) && model.uses(term, variable)) {
        throw PanelException.of(
            "%s carries the measurement error of %s too, which %s cannot correct. Remove that"
                + " term.",
            term.name(), variable.name(), estimator);
      }
    }
  }
}
