package io.panelkit.estimate.linear;

import io.panelkit.display.table.Cell;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Estimation;
import java.util.function.IntToDoubleFunction;

/** The measures of fit that Stata prints above a table. */
final class FitStatistics {
  private FitStatistics() {}

  /** The sums of squares and products of two series about their means. */
  record Comoments(double aa, double ab, double bb) {
    static Comoments of(double[] a, double[] b, IntToDoubleFunction weight) {
      double mass = 0;
      double sumA = 0;
      double sumB = 0;
      for (int i = 0; i < a.length; i++) {
        double w = weight.applyAsDouble(i);
        mass += w;
        sumA += w * a[i];
        sumB += w * b[i];
      }
      double aa = 0;
      double ab = 0;
      double bb = 0;
      for (int i = 0; i < a.length; i++) {
        double w = weight.applyAsDouble(i);
        double da = a[i] - sumA / mass;
        double db = b[i] - sumB / mass;
        aa += w * da * da;
        ab += w * da * db;
        bb += w * db * db;
      }
      return new Comoments(aa, ab, bb);
    }

    /** The moments of two compressed columns. */
    static Comoments of(double[] a, double[] b) {
      return new Comoments(Products.dot(a, a), Products.dot(a, b), Products.dot(b, b));
    }

    Comoments plus(Comoments other) {
      return new Comoments(aa + other.aa, ab + other.ab, bb + other.bb);
    }

    /** NaN if either series varies by less than {@code noise}, a sum of squares. */
    double squaredCorrelation(double noise) {
      return aa > noise && bb > noise ? ab / aa * ab / bb : Double.NaN;
    }
  }

  /** R², its adjusted form and the root mean squared error. */
  static void leastSquares(Estimation.Builder result, Solution solution, double totalSquares) {
    Regression regression = solution.regression();
    double unexplained = regression.residualSquares() / totalSquares;
    int rows = regression.rows() - (regression.equation.hasConstant() ? 1 : 0);
    result
        .stat(
            "r2",
            regression.equation.hasConstant() ? "R²" : "R², uncentred",
            Cell.Style.PROPORTION,
            1 - unexplained)
        .stat("r2_adjusted", 1 - unexplained * rows / solution.residualDf())
        .stat("rmse", "Root MSE", Cell.Style.ESTIMATE, Math.sqrt(solution.residualVariance()));
    likelihood(result, regression);
  }

  static void likelihood(Estimation.Builder result, Regression regression) {
    if (!regression.equation.isInstrumented()) {
      result.stat("loglik", logLikelihood(regression.residualSquares(), regression.rows()));
    }
  }

  /** The Gaussian log likelihood at its maximum over the variance. */
  static double logLikelihood(double squares, int rows) {
    return -0.5 * rows * (Math.log(2 * Math.PI * squares / rows) + 1);
  }

  /** The moments of x′b and y within units, from the columns of the equation in deviations. */
  static Comoments within(Regression regression, double[][] deviations) {
    double[] b = regression.allCoefficients();
    double[] index = new double[deviations[0].length];
    for (int j = 0; j < b.length; j++) {
      Products.addScaled(index, b[j], deviations[j]);
    }
    return Comoments.of(index, deviations[deviations.length - 1]);
  }

  /** The three squared correlations of x′b with y, given the units' means of x′b. */
  static void correlations(
      Estimation.Builder result, LinearEquation levels, double[] meanIndex, Comoments within) {
    result.stat(
        "r2_within", "R² within", Cell.Style.PROPORTION, within.squaredCorrelation(noise(levels)));
    betweenAndOverall(result, levels, meanIndex, within);
  }

  static void betweenAndOverall(
      Estimation.Builder result, LinearEquation levels, double[] meanIndex, Comoments within) {
    UnitRows layout = levels.layout();
    double[] y = layout.means(levels.outcome());
    result
        .stat(
            "r2_between",
            "R² between",
            Cell.Style.PROPORTION,
            Comoments.of(meanIndex, y, unit -> 1).squaredCorrelation(noise(levels)))
        .stat(
            "r2_overall",
            "R² overall",
            Cell.Style.PROPORTION,
            Comoments.of(meanIndex, y, layout::mass).plus(within).squaredCorrelation(noise(levels)));
  }

  static void components(Estimation.Builder result, double effectVariance, double errorVariance) {
    result
        .stat("sigma_u", "σ_u", Cell.Style.ESTIMATE, Math.sqrt(effectVariance))
        .stat("sigma_e", "σ_e", Cell.Style.ESTIMATE, Math.sqrt(errorVariance))
        .stat(
            "rho",
            "ρ, the share of variance due to u",
            Cell.Style.PROPORTION,
            effectVariance / (effectVariance + errorVariance));
  }

  /** The square of the outcome's rounding error, summed over the rows. */
  static double noise(LinearEquation levels) {
    return levels.layout().rows() * levels.outcome().noise * levels.outcome().noise;
  }
}
