package io.panelkit.estimate.linear;

import io.panelkit.engine.leastsquares.ErrorComponents;
import io.panelkit.engine.leastsquares.FitStatistics;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The Gaussian likelihood of random effects, profiled over λ = σᵤ²/σₑ². The data enter through one
 * triangle of deviations and one of means for each size of unit, so the search never returns to the
 * rows.
 */
public final class ProfileLikelihood {
  private final LinearEquation levels;
  private final double[][] deviations;
  private final List<Stratum> strata = new ArrayList<>();
  private final Regression regression;
  private final Point best;

  /** The units that have {@code size} rows, and their means times the root of that size. */
  private record Stratum(int size, int units, double[][] means) {}

  private record Point(double ratio, double squares, double logLikelihood, double slope) {}

  public ProfileLikelihood(LinearEquation levels) {
    this.levels = levels;
    UnitRows layout = levels.layout();
    deviations = levels.deviations().compress();
    ComponentMoments.within(levels, deviations);
    LinearEquation means = levels.unitMeans();
    for (int size :
        IntStream.range(0, layout.units()).map(layout::size).distinct().sorted().toArray()) {
      int[] units = Places.where(layout.units(), unit -> layout.size(unit) == size);
      double[][] compressed = means.onUnits(units).compress();
      strata.add(
          new Stratum(size, units.length, SmallMatrices.scaled(Math.sqrt(size), compressed)));
    }
    best = maximise(levels.regressors().size());
    regression =
        Regression.of(levels.quasiDeviations(components().theta(layout)), stacked(best.ratio()));
  }

  private ErrorComponents components() {
    double error = best.squares() / levels.layout().rows();
    return new ErrorComponents(best.ratio() * error, error);
  }

  public double logLikelihood() {
    return best.logLikelihood();
  }

  /** The fit at the maximum. Its classical errors come from the observed information. */
  public Solution solution() {
    double[][] covariance = Places.block(inverseInformation(), Places.all(regression.rank()));
    return Solution.of(levels, regression)
        .withRandomEffects(components())
        .withClassical(covariance)
        .reporting(this::describe);
  }

  private void describe(FitStatistics fit) {
    ErrorComponents components = components();
    Findings result = fit.components().result();
    int slopes = fit.solution().slopes().size();
    result.estimate("loglik", "Log likelihood", best.logLikelihood());
    if (fit.variance().clusters() > 0) {
      return;
    }
    double[][] inverse = inverseInformation();
    int k = regression.rank();
    result
        .estimate(
            "se_sigma_u",
            "Std. error of σ_u",
            best.ratio() > 0
                ? Math.sqrt(inverse[k + 1][k + 1] / components.effect()) / 2
                : Double.NaN)
        .estimate(
            "se_sigma_e", "Std. error of σ_e", Math.sqrt(inverse[k][k] / components.error()) / 2);
    if (slopes > 0) {
      double gain = best.logLikelihood() - maximise(levels.hasConstant() ? 1 : 0).logLikelihood();
      result.test(
          "lr",
          HypothesisTest.chiSquared("Likelihood ratio", "all slopes are zero", 2 * gain, slopes));
    }
    double gain = best.logLikelihood() - at(0, levels.regressors().size()).logLikelihood();
    result.test(
        "lr_sigma_u",
        HypothesisTest.boundary("Likelihood ratio for effects", "σ_u is zero", 2 * gain));
  }

  /**
   * The likelihood can have two peaks (Maddala 1971), so every rise and fall on a grid is tried.
   */
  private Point maximise(int regressors) {
    Point top = at(0, regressors);
    Point left = top;
    for (double ratio = 1e-7; ratio < 1e4 || (left.slope() > 0 && ratio < 1e30); ratio *= 2.5) {
      Point right = at(ratio, regressors);
      if (left.slope() > 0 && right.slope() <= 0) {
        Point peak =
            at(
                new BrentSolver(1e-14, 1e-20, 0)
                    .solve(1_000, x -> at(x, regressors).slope(), left.ratio(), ratio),
                regressors);
        top = peak.logLikelihood() > top.logLikelihood() ? peak : top;
      }
      left = right;
    }
    return top;
  }

  /** The profile likelihood of the model with the first few regressors, and its derivative. */
  private Point at(double ratio, int regressors) {
    Regression gls = Regression.of(levels, stacked(ratio));
    double[] residual =
        (regressors == levels.regressors().size()
                ? gls
                : gls.auxiliary(levels.outcome(), levels.regressors().subList(0, regressors)))
            .residual();
    double squares = Products.dot(residual, residual);
    int rows = levels.layout().rows();
    double logLikelihood = FitStatistics.logLikelihood(squares, rows);
    double slope = 0;
    int height = deviations.length;
    for (int s = 0; s < strata.size(); s++) {
      Stratum stratum = strata.get(s);
      double own = Products.dot(residual, residual, (s + 1) * height, (s + 2) * height);
      logLikelihood -= 0.5 * stratum.units() * Math.log1p(stratum.size() * ratio);
      slope +=
          0.5
              * stratum.size()
              / (1 + stratum.size() * ratio)
              * (rows * own / squares - stratum.units());
    }
    return new Point(ratio, squares, logLikelihood, slope);
  }

  private double[][] stacked(double ratio) {
    List<double[][]> parts = new ArrayList<>();
    parts.add(deviations);
    strata.forEach(
        s -> parts.add(SmallMatrices.scaled(1 / Math.sqrt(1 + s.size() * ratio), s.means())));
    return LinearEquation.stack(parts);
  }

  /** The inverse of the observed information in (γ, σₑ², σᵤ²); on the boundary, without σᵤ². */
  private double[][] inverseInformation() {
    int k = regression.rank();
    int height = deviations.length;
    ErrorComponents components = components();
    double error = components.error();
    double[] residual = regression.residual();
    double[][] basis = regression.instrumentBasis.vectors();
    double[][] information = SmallMatrices.diagonal(k + 2, 1 / error);
    information[k][k] = 0;
    information[k + 1][k + 1] = 0;
    // The deviations count as a stratum of size 0, with N − n degrees of freedom.
    for (int s = 0; s <= strata.size(); s++) {
      double size = s == 0 ? 0 : strata.get(s - 1).size();
      int count =
          s == 0 ? levels.layout().rows() - levels.layout().units() : strata.get(s - 1).units();
      double variance = error + size * components.effect();
      double squares = Products.dot(residual, residual, s * height, (s + 1) * height);
      double curvature = (squares / error - count / 2.0) / (variance * variance);
      information[k][k] += curvature;
      information[k + 1][k] += size * curvature;
      information[k + 1][k + 1] += size * size * curvature;
      for (int j = 0; j < k; j++) {
        double cross =
            Products.dot(basis[j], residual, s * height, (s + 1) * height) / (error * variance);
        information[k][j] += cross;
        information[k + 1][j] += size * cross;
      }
    }
    Products.mirror(information);
    information[k + 1][k + 1] *= best.ratio() > 0 ? 1 : 0;
    return SmallMatrices.byRow(
        SmallMatrices.diagonal(k + 2, 1), Cholesky.inOrder(information)::solve);
  }
}
