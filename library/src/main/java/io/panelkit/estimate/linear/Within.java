package io.panelkit.estimate.linear;

import io.panelkit.display.table.Cell;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.linear.FitStatistics.Comoments;
import io.panelkit.frame.Factor;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Estimation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Least squares after sweeping out fixed effects. As in Stata, the grand means are restored, so the
 * constant is the average effect.
 */
final class Within implements Solution {
  private final LinearEquation levels;
  private final StaticSpec spec;
  private final UnitRows groups;
  private final Absorption absorption;
  private final double outcomeSquares;
  private final Regression regression;

  Within(LinearEquation levels, StaticSpec spec) {
    this.levels = levels;
    this.spec = spec;
    UnitRows layout = levels.layout();
    groups =
        spec.method() == Method.POOLED
            ? new UnitRows(
                new int[] {0, layout.rows()}, layout.periods, layout.weights, layout.factors)
            : layout;
    absorption = new Absorption(groups);
    List<Series> columns = levels.columns();
    columns.stream().filter(x -> !x.isConstant()).forEach(groups::means);
    List<Absorption.Swept> swept =
        Parallel.map(columns.size(), j -> absorption.sweep(columns.get(j)));
    outcomeSquares = swept.get(swept.size() - 1).squares();
    regression =
        Regression.of(
            levels.replace(layout, swept.stream().map(Absorption.Swept::series).toList()));
  }

  @Override
  public Regression regression() {
    return regression;
  }

  @Override
  public int absorbed() {
    return groups.units() - 1 + absorption.factorRank();
  }

  /**
   * Like xtreg, within() does not count effects that lie inside clusters; like areg, lsdv() does.
   */
  @Override
  public int counted(List<Grouping> clusters) {
    if (spec.method() != Method.WITHIN) {
      return absorbed();
    }
    int factors = absorption.factorRank();
    for (int f = 0; f < groups.factors.size(); f++) {
      Factor factor = groups.factors.get(f);
      factors -= clusters.stream().anyMatch(c -> c.holds(factor, groups)) ? absorption.added(f) : 0;
    }
    return Math.max(0, factors)
        + (clusters.stream().anyMatch(c -> c.holdsUnits(groups)) ? 0 : groups.units() - 1);
  }

  @Override
  public double[] residuals() {
    return regression.residuals(regression.equation);
  }

  @Override
  public String whyVanished() {
    return groups.factors.isEmpty() ? "constant within units" : "absorbed by the effects";
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    if (spec.method() == Method.WITHIN && spec.model().absorbed().isEmpty()) {
      describeUnitEffects(result);
      FitStatistics.likelihood(result, regression);
    } else {
      LinearEquation mean =
          LinearEquation.of(levels.layout(), levels.outcome(), levels.regressors().subList(0, 1));
      FitStatistics.leastSquares(result, this, Regression.of(mean).residualSquares());
      result
          .stat(
              "r2_within",
              "R² within",
              Cell.Style.PROPORTION,
              1 - regression.residualSquares() / regression.totalSquares())
          .stat("sigma_e", Math.sqrt(residualVariance()));
    }
    if (spec.model().errors() instanceof Errors.Default) {
      result.test("f_effects", effectsTest());
    }
    if (spec.absorbsPeriods() && !groups.factors.isEmpty()) {
      result.note(
          "The time effects are absorbed: _cons is the average of all effects, and the model test"
              + " covers the slopes alone. To see them, put i."
              + spec.model().frame().time().orElseThrow()
              + " in the formula instead.");
    }
    if (!absorption.isRankExact()) {
      result.note(
          "Redundant effects are found among pairs of factors. Any others are counted as"
              + " parameters, which errs towards larger standard errors.");
    }
  }

  /**
   * The F test of all the effects, against pooled least squares on the regressors that were kept.
   */
  HypothesisTest effectsTest() {
    String name = "F for effects";
    String nullHypothesis =
        groups.factors.isEmpty()
            ? "all unit effects are equal"
            : "the model needs none of its effects";
    boolean meansSuffice = groups.factors.isEmpty();
    if (regression.isExact() || (levels.isInstrumented() && !meansSuffice)) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          regression.isExact()
              ? "the fit is exact"
              : "with instruments it is defined for unit effects alone");
    }
    List<Series> kept =
        IntStream.range(0, regression.rank())
            .mapToObj(j -> regression.original(j, levels))
            .toList();
    LinearEquation pooled = LinearEquation.of(levels.layout(), levels.outcome(), kept);
    double gain;
    if (meansSuffice) {
      // As in xtivreg, an endogenous regressor is replaced by its first-stage fit.
      double[][] deviations =
          Stream.concat(
                  regression.regressors.stream().map(this::firstStageFit),
                  Stream.of(regression.vector(regression.equation.outcome())))
              .map(Within::withoutMean)
              .toArray(double[][]::new);
      double[][] total = LinearEquation.stack(List.of(deviations, pooled.means(groups::mass).compress()));
      gain =
          Regression.of(pooled, total).residualSquares()
              - Regression.of(pooled, deviations).residualSquares();
    } else {
      gain = Regression.of(pooled).residualSquares() - regression.residualSquares();
    }
    return HypothesisTest.fisher(
        name,
        nullHypothesis,
        Math.max(0, gain) / absorbed() / residualVariance(),
        absorbed(),
        residualDf());
  }

  /** xtreg's statistics. Any period effects are part of x′b, as their dummies would be. */
  private void describeUnitEffects(Estimation.Builder result) {
    double[] meanIndex = regression.meanIndex(levels);
    Comoments within;
    if (groups.factors.isEmpty()) {
      within =
          FitStatistics.within(
              regression,
              regression.equation.columns().stream()
                  .map(regression::vector)
                  .map(Within::withoutMean)
                  .toArray(double[][]::new));
    } else {
      // Within units the index is y − e, and e is orthogonal to the period effects in y.
      absorption.addMeans(periodEffects(), meanIndex);
      double shared =
          Products.dot(
              withoutMean(regression.residual()),
              withoutMean(regression.vector(regression.equation.outcome())));
      within =
          new Comoments(
              outcomeSquares - 2 * shared + regression.residualSquares(),
              outcomeSquares - shared,
              outcomeSquares);
    }
    double explained = 1 - regression.residualSquares() / within.bb();
    result.stat(
        "r2_within",
        "R² within",
        Cell.Style.PROPORTION,
        levels.isInstrumented() && explained < 0 ? Double.NaN : Math.max(0, explained));
    FitStatistics.betweenAndOverall(result, levels, meanIndex, within);
    double[] effects = groups.means(levels.outcome()).clone();
    Products.addScaled(effects, -1, meanIndex);
    FitStatistics.components(
        result,
        Comoments.of(effects, effects, unit -> 1).aa() / (effects.length - 1),
        residualVariance());
    Comoments overRows =
        Comoments.of(effects, meanIndex, groups::mass).plus(new Comoments(0, 0, within.aa()));
    result.stat(
        "corr_u_xb",
        "corr(u, Xb)",
        Cell.Style.PROPORTION,
        Math.signum(overRows.ab())
            * Math.sqrt(overRows.squaredCorrelation(FitStatistics.noise(levels))));
  }

  private double[] periodEffects() {
    double[] effects = new double[groups.factors.get(0).levels()];
    Products.addScaled(effects, -1, regression.equation.outcome().perLevel[0]);
    for (int j = 1; j < regression.rank(); j++) {
      Products.addScaled(
          effects, regression.coefficients[j], regression.regressors.get(j).perLevel[0]);
    }
    return effects;
  }

  private double[] firstStageFit(Series regressor) {
    double[] fit = regression.vector(regressor).clone();
    Products.addScaled(fit, -1, regression.instrumentBasis.remainder(fit));
    return fit;
  }

  /** The triangle's first row belongs to the constant. */
  private static double[] withoutMean(double[] compressed) {
    return Arrays.copyOfRange(compressed, 1, compressed.length);
  }
}
