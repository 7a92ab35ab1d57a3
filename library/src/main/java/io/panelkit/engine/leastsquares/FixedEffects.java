package io.panelkit.engine.leastsquares;

import io.panelkit.frame.Factor;
import io.panelkit.frame.Partition;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Least squares after sweeping out fixed effects. As in Stata, the grand means are restored, so the
 * constant is the average effect.
 */
public final class FixedEffects {
  final LinearEquation levels;

  /** The units; or, if they have no effects, all the rows as one group. */
  final UnitRows groups;

  final Absorption absorption;
  final Regression regression;

  /** The outcome's sum of squares within groups, if there are factors. */
  final double outcomeSquares;

  private boolean countsNested = true;

  private FixedEffects(LinearEquation levels, UnitRows groups) {
    this.levels = levels;
    this.groups = groups;
    absorption = new Absorption(groups);
    List<Series> columns = levels.columns();
    groups.means.prepare(columns);
    List<Absorption.Swept> swept =
        Parallel.map(columns.size(), j -> absorption.sweep(columns.get(j)));
    outcomeSquares = swept.get(swept.size() - 1).squares();
    regression =
        Regression.of(
            levels.replace(levels.layout(), swept.stream().map(Absorption.Swept::series).toList()));
  }

  private FixedEffects(FixedEffects other, Series outcome) {
    levels = LinearEquation.of(other.levels.layout(), outcome, other.levels.regressors());
    groups = other.groups;
    absorption = other.absorption;
    Absorption.Swept swept = absorption.sweep(outcome);
    groups.means.forget(outcome);
    outcomeSquares = swept.squares();
    regression =
        Regression.of(
            LinearEquation.of(
                levels.layout(), swept.series(), other.regression.equation.regressors()));
  }

  /** Sweeps out the units' effects and the equation's factors. */
  public static FixedEffects ofUnits(LinearEquation levels) {
    return new FixedEffects(levels, levels.layout());
  }

  /** Sweeps out the equation's factors alone. */
  public static FixedEffects ofFactors(LinearEquation levels) {
    return new FixedEffects(levels, levels.layout().asOneUnit());
  }

  /** Leaves effects that lie inside clusters out of the small-sample factor, as xtreg does. */
  public FixedEffects freeInsideClusters() {
    countsNested = false;
    return this;
  }

  public Solution solution() {
    return Solution.of(levels, regression)
        .withFixedEffects(this)
        .dropping(isUnitsAlone() ? "constant within units" : "absorbed by the effects");
  }

  /** Least squares for other values of the outcome, with no new sweep of the regressors. */
  public FixedEffects withOutcome(double[] values) {
    return new FixedEffects(this, levels.outcome().withRows(values));
  }

  public Regression regression() {
    return regression;
  }

  /** Each row's fitted value, with its effects. */
  public double[] fitted() {
    Series swept = regression.equation.outcome();
    Series removed = swept.withParts(swept.offset, Series.NONE, swept.lessByUnit, swept.perLevel);
    double[] fitted = regression.index(regression.equation);
    Products.addScaled(fitted, -1, levels.layout().values(removed));
    return fitted;
  }

  /** The number of effects, beside the constant. */
  int count() {
    return groups.units() - 1 + absorption.factorRank() + absorption.trends.count();
  }

  /** Whether nothing but the units' means is swept out. */
  public boolean isUnitsAlone() {
    return groups.factors.isEmpty() && absorption.trends.isEmpty();
  }

  /** The effect of each level of each factor. */
  double[][] levelEffects() {
    double[][] effects = new double[groups.factors.size()][];
    for (int f = 0; f < effects.length; f++) {
      effects[f] = new double[groups.factors.get(f).levels()];
      Products.addScaled(effects[f], -1, regression.equation.outcome().perLevel[f]);
      for (int j = 1; j < regression.rank(); j++) {
        Products.addScaled(
            effects[f], regression.coefficients[j], regression.regressors.get(j).perLevel[f]);
      }
    }
    return effects;
  }

  /** How many of them count in the small-sample factor of these clusters. */
  int counted(Partition units, List<Partition> clusters) {
    if (countsNested) {
      return count();
    }
    List<Factor> nested =
        groups.factors.stream()
            .filter(factor -> clusters.stream().anyMatch(Partition.of("", factor)::isNestedIn))
            .toList();
    UnitRows inside =
        (clusters.stream().anyMatch(units::isNestedIn) ? groups : groups.asOneUnit())
            .withFactors(nested);
    return Math.max(0, count() - (inside.units() - 1) - new Absorption(inside).factorRank());
  }

  /**
   * The F test of all the effects, against pooled least squares on the regressors that were kept.
   */
  public HypothesisTest test() {
    return test(regression.regressors);
  }

  /** The same against all the regressors, so that what those explain counts as no effect. */
  public HypothesisTest testBeyondRegressors() {
    return test(regression.equation.regressors());
  }

  private HypothesisTest test(List<Series> swept) {
    String name = "F for effects";
    String nullHypothesis =
        isUnitsAlone() ? "all unit effects are equal" : "the model needs none of its effects";
    boolean meansSuffice = isUnitsAlone();
    if (regression.isExact() || (levels.isInstrumented() && !meansSuffice)) {
      return HypothesisTest.unavailable(
          name,
          nullHypothesis,
          regression.isExact()
              ? "the fit is exact"
              : "with instruments it is defined for unit effects alone");
    }
    List<Series> kept =
        swept.stream()
            .map(x -> levels.regressors().get(regression.equation.regressors().indexOf(x)))
            .toList();
    LinearEquation pooled = LinearEquation.of(levels.layout(), levels.outcome(), kept);
    Regression restricted;
    double unexplained;
    if (meansSuffice) {
      // As in xtivreg, an endogenous regressor is replaced by its first-stage fit.
      double[][] deviations =
          Stream.concat(
                  swept.stream().map(this::firstStageFit),
                  Stream.of(regression.vector(regression.equation.outcome())))
              .map(FixedEffects::withoutMean)
              .toArray(double[][]::new);
      double[][] total =
          LinearEquation.stack(List.of(deviations, pooled.unitMeans(groups::mass).compress()));
      restricted = Regression.of(pooled, total);
      unexplained = Regression.of(pooled, deviations).residualSquares();
    } else {
      restricted = Regression.of(pooled);
      unexplained = regression.residualSquares();
    }
    int restrictions = count() - (restricted.rank() - regression.rank());
    int df = regression.rows() - regression.rank() - count();
    double gain = Math.max(0, restricted.residualSquares() - unexplained);
    return HypothesisTest.fisher(
        name,
        nullHypothesis,
        gain / restrictions / (regression.residualSquares() / df),
        restrictions,
        df);
  }

  private double[] firstStageFit(Series regressor) {
    double[] fit = regression.vector(regressor).clone();
    Products.addScaled(fit, -1, regression.instrumentBasis.remainder(fit));
    return fit;
  }

  /** The triangle's first row belongs to the constant. */
  static double[] withoutMean(double[] compressed) {
    return Arrays.copyOfRange(compressed, 1, compressed.length);
  }
}
