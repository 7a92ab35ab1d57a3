package io.panelkit.engine.leastsquares;

import io.panelkit.base.Dropped;
import io.panelkit.result.model.Findings;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The measures of fit that Stata prints above a table. An estimator adds those that suit it. */
public record FitStatistics(Solution solution, RegressionVariance variance, Findings result) {
  /** R², its adjusted form, the root mean squared error and the likelihood. */
  public FitStatistics leastSquares() {
    return leastSquares(solution.regression.totalSquares());
  }

  FitStatistics leastSquares(double totalSquares) {
    Regression regression = solution.regression;
    boolean centred = regression.equation.hasConstant();
    double unexplained = regression.residualSquares() / totalSquares;
    result
        .share("r2", centred ? "R²" : "R², uncentred", 1 - unexplained)
        .stat(
            "r2_adjusted",
            1 - unexplained * (regression.rows() - (centred ? 1 : 0)) / solution.residualDf());
    return rootMeanSquare("Root MSE").likelihood();
  }

  public FitStatistics rootMeanSquare(String label) {
    result.estimate("rmse", label, Math.sqrt(solution.residualVariance()));
    return this;
  }

  /** The same figure under a name of its own, which the table does not show. */
  public FitStatistics residualDeviation(String name) {
    result.stat(name, Math.sqrt(solution.residualVariance()));
    return this;
  }

  public FitStatistics likelihood() {
    Regression regression = solution.regression;
    if (!regression.equation.isInstrumented()) {
      result.stat("loglik", logLikelihood(regression.residualSquares(), regression.rows()));
    }
    return this;
  }

  /** The squared correlations of x′b with y: within units, between them, and overall. */
  public FitStatistics correlations() {
    return correlations(solution.levels.deviations().compress());
  }

  /** The same, given the compressed columns of the equation in deviations. */
  public FitStatistics correlations(double[][] deviations) {
    Comoments within = Comoments.ofFit(solution.regression, deviations);
    result.share("r2_within", "R² within", within.squaredCorrelation(noise()));
    betweenAndOverall(solution.regression.meanIndex(solution.levels), within);
    return this;
  }

  /** σᵤ, σₑ, ρ and θ of a fit with random effects. */
  public FitStatistics components() {
    ErrorComponents variances = Objects.requireNonNull(solution.components);
    components(Math.max(0, variances.effect()), variances.error());
    shares(DoubleStream.of(variances.theta(solution.levels.layout())).summaryStatistics());
    if (variances.effect() <= 0) {
      result.warning(
          "The estimate of σ_u² is "
              + (variances.effect() < 0 ? "negative and was set to zero" : "zero")
              + ", so θ is zero and the rows are pooled.");
    }
    return this;
  }

  /** The share θ of a unit's mean that GLS takes out, or its range over units. */
  public void shares(DoubleSummaryStatistics theta) {
    if (theta.getMin() == theta.getMax()) {
      result
          .share("theta", "θ", theta.getMin())
          .stat("theta_min", theta.getMin())
          .stat("theta_max", theta.getMax());
    } else {
      result
          .share("theta_min", "θ, smallest", theta.getMin())
          .share("theta_max", "θ, largest", theta.getMax());
    }
  }

  /** Counts the rows and units that the transformation has used up, with the reason for each. */
  public FitStatistics usedUp(String whyRows, String whyUnits) {
    UnitRows before = solution.levels.layout();
    UnitRows after = solution.regression.equation.layout();
    int emptied =
        (int) IntStream.range(0, after.units()).filter(unit -> after.size(unit) == 0).count();
    result
        .rowsPerUnit(after.units(), after::size)
        .dropped(
            Dropped.of(
                Dropped.Kind.ROWS,
                whyRows,
                before.rows() - before.borrowed.cardinality() - after.rows()))
        .dropped(Dropped.of(Dropped.Kind.UNITS, whyUnits, emptied));
    return this;
  }

  public FitStatistics note(String note) {
    result.note(note);
    return this;
  }

  /** The Gaussian log likelihood at its maximum over the variance. */
  public static double logLikelihood(double squares, int rows) {
    return -0.5 * rows * (Math.log(2 * Math.PI * squares / rows) + 1);
  }

  /** The last two of the {@link #correlations()}, given x̄′b and the moments within units. */
  public void betweenAndOverall(double[] meanIndex, Comoments within) {
    UnitRows layout = solution.levels.layout();
    double[] y = layout.means(solution.levels.outcome());
    result
        .share("r2_between", "R² between", Comoments.of(meanIndex, y).squaredCorrelation(noise()))
        .share(
            "r2_overall",
            "R² overall",
            Comoments.of(meanIndex, y, layout.means.masses())
                .plus(within)
                .squaredCorrelation(noise()));
  }

  void components(double effectVariance, double errorVariance) {
    result
        .estimate("sigma_u", "σ_u", Math.sqrt(effectVariance))
        .estimate("sigma_e", "σ_e", Math.sqrt(errorVariance))
        .share(
            "rho",
            "ρ, the share of variance due to u",
            effectVariance / (effectVariance + errorVariance));
  }

  /** The square of the outcome's rounding error, summed over the rows. */
  double noise() {
    return solution.levels.layout().rows() * Math.pow(solution.levels.outcome().noise, 2);
  }
}
