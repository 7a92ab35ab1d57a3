package io.panelkit.engine.leastsquares;

import io.panelkit.numeric.Products;
import io.panelkit.result.model.Findings;
import io.panelkit.spec.ModelSpec;
import java.util.function.Consumer;

/** The statistics of a fit that sweeps out effects, as xtreg or areg gives them. */
public final class FixedEffectStatistics {
  private final FitStatistics fit;
  private final FixedEffects swept;
  private final Regression regression;
  private final LinearEquation levels;
  private final UnitRows groups;
  private final Findings result;

  private FixedEffectStatistics(FitStatistics fit) {
    this.fit = fit;
    swept = fit.solution().fixedEffects().orElseThrow();
    regression = swept.regression;
    levels = swept.levels;
    groups = swept.groups;
    result = fit.result();
  }

  /** The three R², the variances of the unit effects and the errors, and corr(u, Xb). */
  public static Consumer<FitStatistics> asXtreg(ModelSpec model) {
    return fit -> new FixedEffectStatistics(fit).unitEffects().effects(model);
  }

  /** The R² of the regression with dummies, and that within the effects. */
  public static Consumer<FitStatistics> asAreg(ModelSpec model) {
    return fit -> new FixedEffectStatistics(fit).dummies().effects(model);
  }

  private FixedEffectStatistics dummies() {
    LinearEquation mean =
        LinearEquation.of(levels.layout(), levels.outcome(), levels.regressors().subList(0, 1));
    fit.leastSquares(Regression.of(mean).residualSquares());
    result.share(
        "r2_within", "R² within", 1 - regression.residualSquares() / regression.totalSquares());
    fit.residualDeviation("sigma_e");
    return this;
  }

  /** Any period effects are part of x′b, as their dummies would be. */
  private FixedEffectStatistics unitEffects() {
    double[] meanIndex = regression.meanIndex(levels);
    Comoments within;
    if (groups.factors.isEmpty()) {
      within =
          Comoments.ofFit(
              regression,
              regression.equation.columns().stream()
                  .map(regression::vector)
                  .map(FixedEffects::withoutMean)
                  .toArray(double[][]::new));
    } else {
      // Within units the index is y − e, and e is orthogonal to the period effects in y.
      swept.absorption.addMeans(swept.levelEffects()[0], meanIndex);
      double shared =
          Products.dot(
              FixedEffects.withoutMean(regression.residual()),
              FixedEffects.withoutMean(regression.vector(regression.equation.outcome())));
      double squares = swept.outcomeSquares;
      within =
          new Comoments(
              squares - 2 * shared + regression.residualSquares(), squares - shared, squares);
    }
    double explained = 1 - regression.residualSquares() / within.bb();
    result.share(
        "r2_within",
        "R² within",
        levels.isInstrumented() && explained < 0 ? Double.NaN : Math.max(0, explained));
    fit.betweenAndOverall(meanIndex, within);
    double[] effects = groups.means(levels.outcome()).clone();
    Products.addScaled(effects, -1, meanIndex);
    fit.components(
        Comoments.of(effects, effects).aa() / (effects.length - 1),
        fit.solution().residualVariance());
    Comoments overRows =
        Comoments.of(effects, meanIndex, groups.means.masses())
            .plus(new Comoments(0, 0, within.aa()));
    result.share(
        "corr_u_xb",
        "corr(u, Xb)",
        Math.signum(overRows.ab()) * Math.sqrt(overRows.squaredCorrelation(fit.noise())));
    fit.likelihood();
    return this;
  }

  private void effects(ModelSpec model) {
    if (model.errors().isDefault()) {
      result.test("f_effects", swept.test());
    }
    model
        .periods()
        .ifPresent(
            time ->
                result.note(
                    "The time effects are absorbed: _cons is the average of all effects, and the model test covers the slopes alone. To see them, put i.%s in the formula instead."
                        .formatted(time.name())));
    if (!swept.absorption.isRankExact()) {
      result.note(
          "Redundant effects are found among pairs of factors. Any others are counted as"
              + " parameters, which errs towards larger standard errors.");
    }
  }
}
