package io.panelkit.estimate.moments;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.gmm.GmmOptions;
import io.panelkit.estimate.gmm.GmmProblem;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.estimate.gmm.MomentSystem;
import io.panelkit.estimate.gmm.MomentSystem.Correction;
import io.panelkit.estimate.gmm.Transform;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import io.panelkit.frame.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Least squares corrected for known measurement error: b = (X′X − NΩ)⁻¹X′y, with Ω diagonal. */
public final class ErrorsInVariables {
  /** What is known about each measurement error. */
  public enum Known {
    VARIANCES,
    /** The share of the observed variance, in levels, that is true. */
    RELIABILITIES
  }

  private ErrorsInVariables() {}

  public static GmmProblem problem(
      MomentSpec spec, List<Expression> mismeasured, Known known, double[] figures) {
    check(spec.model(), mismeasured, known, figures);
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
    return plain
        .withSystem(system.withCorrections(corrections))
        .assuming(
            Stream.concat(
                    Stream.of(
                        sentence,
                        "The true regressors are exogenous. Each unit's score for a mismeasured one"
                            + " is corrected by its error variance times its coefficient."),
                    plain.assumptions().stream().filter(one -> !one.contains("instruments")))
                .toList())
        .remarking(List.of(sentence), plain.warnings());
  }

  /** Refuses a fit whose stated noise is more than the regressors' whole variation. */
  public static void requireSignal(GmmSolution solution) {
    if (!solution.hasPositiveJacobian()) {
      throw new PanelException(
          "The stated measurement error is as large as all the variation in "
              + Names.list(
                  solution.problem().system().corrections().stream()
                      .map(correction -> correction.regressor().name())
                      .toList())
              + " that the other regressors leave in "
              + solution.problem().system().equations().get(0).words()
              + ". Give smaller variances, or higher reliabilities.");
    }
  }

  /**
   * The error variance summed over each unit's rows; for a reliability, with the unit's influence
   * on it.
   */
  private static double[] noiseByUnit(
      MomentSystem system, Variable regressor, Known known, double figure) {
    Transform equation = system.equations().get(0);
    double perRow = equation == Transform.DIFFERENCES ? 2 : 1;
    int[] starts = system.sample().unitStarts();
    double[] x = regressor.values();
    double mean = DoubleStream.of(x).average().orElseThrow();
    IntToDoubleFunction noise =
        row -> known == Known.VARIANCES ? figure : (1 - figure) * (x[row] - mean) * (x[row] - mean);
    double variance = IntStream.range(0, x.length).mapToDouble(noise).average().orElseThrow();
    double share = (double) system.rows(equation) / x.length;
    return IntStream.range(0, system.sample().units())
        .mapToDouble(
            unit ->
                perRow
                    * (system.rows(equation, unit) * variance
                        + share
                            * IntStream.range(starts[unit], starts[unit + 1])
                                .mapToDouble(row -> noise.applyAsDouble(row) - variance)
                                .sum()))
        .toArray();
  }

  private static void check(
      ModelSpec model, List<Expression> mismeasured, Known known, double[] figures) {
    String estimator = known == Known.VARIANCES ? "knownVariances(…)" : "knownReliabilities(…)";
    model.refuse(estimator, ModelSpec.Option.IV);
    if (figures.length != mismeasured.size()) {
      throw new PanelException(
          estimator
              + " has "
              + figures.length
              + " figures for "
              + mismeasured.size()
              + " mismeasured variables. Give one for each, in the same order.");
    }
    for (int j = 0; j < figures.length; j++) {
      requireAlone(model, mismeasured.get(j), estimator);
      if (known == Known.VARIANCES
          ? !(figures[j] >= 0 && Double.isFinite(figures[j]))
          : !(figures[j] > 0 && figures[j] <= 1)) {
        throw new PanelException(
            estimator
                + " gives "
                + figures[j]
                + " for "
                + mismeasured.get(j).name()
                + (known == Known.VARIANCES
                    ? ". A variance is 0 or more."
                    : ". A reliability is above 0, and 1 at most."));
      }
    }
  }

  /** Refuses a variable whose error enters through any term but its own. */
  static void requireAlone(ModelSpec model, Expression variable, String estimator) {
    for (Term term : model.formula().terms()) {
      if (!term.equals(Term.of(variable)) && MomentSpec.contains(model, term, variable)) {
        throw new PanelException(
            term.name()
                + " carries the measurement error of "
                + variable.name()
                + " too, which "
                + estimator
                + " cannot correct. Remove that term.");
      }
    }
  }
}
