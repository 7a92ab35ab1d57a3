package io.panelkit.engine.leastsquares;

import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The units' intercepts at the first level of each factor, when the levels are too many for
 * dummies.
 */
final class AbsorbedIntercepts {

  private final Solution solution;
  private final FixedEffects swept;
  private final Regression regression;
  private final UnitRows units;

  AbsorbedIntercepts(Solution solution) {
    this.solution = solution;
    swept = solution.fixedEffects().orElseThrow();
    regression = solution.regression;
    units = swept.groups;
  }

  /**
   * The intercepts, and their variances σₑ²/Tᵢ + x̃ᵢ′Vx̃ᵢ + σₑ²d̄ᵢ′S⁻d̄ᵢ. Here x̃ᵢ is the unit's
   * intercept in each regressor, d̄ᵢ its mean of the dummies, and S their Schur complement.
   */
  double[] intercepts(RegressionVariance variance, double[] variances) {
    double[][] x = new double[regression.rank()][];
    x[0] = new double[units.units()];
    double[] effects = interceptsIn(regression.equation.outcome());
    for (int j = 1; j < x.length; j++) {
      x[j] = interceptsIn(regression.regressors.get(j));
      Products.addScaled(effects, -regression.coefficients[j], x[j]);
    }
    double[][] rows = SmallMatrices.transpose(x);
    double[] leverages = leverages();
    Arrays.setAll(
        variances,
        unit ->
            solution.residualVariance() * (1 / units.mass(unit) + leverages[unit])
                + variance.of(rows[unit]));
    return effects;
  }

  /** What was swept out of a series in each unit, at the first levels. */
  private double[] interceptsIn(Series series) {
    double first = Stream.of(series.perLevel).mapToDouble(levels -> levels[0]).sum();
    return IntStream.range(0, units.units())
        .mapToDouble(unit -> series.lessByUnit[unit] - first)
        .toArray();
  }

  /** d̄ᵢ′S⁻d̄ᵢ for each unit; or NaN, if S is too large to invert. */
  private double[] leverages() {
    FactorDummies dummies = swept.absorption.levels;
    double[] leverages = new double[units.units()];
    if (dummies.count() > ConjugateGradients.MOST_LEVELS) {
      Arrays.fill(leverages, Double.NaN);
      return leverages;
    }
    double[][] complement = dummies.schurComplement();
    IntStream.range(0, units.factors.size())
        .map(dummies::first)
        .forEach(base -> complement[base][base] = 0);
    Cholesky schur = swept.absorption.factorised(complement);
    List<double[]> white =
        Parallel.map(
            dummies.count(),
            level -> {
              double[] dummy = new double[dummies.count()];
              dummy[level] = 1;
              return schur.whiten(dummy);
            });
    for (int unit = 0; unit < leverages.length; unit++) {
      double[] mean = new double[schur.rank()];
      for (int f = 0; f < units.factors.size(); f++) {
        for (int row = units.starts[unit]; row < units.starts[unit + 1]; row++) {
          Products.addScaled(
              mean,
              units.weight(row) / units.mass(unit),
              white.get(dummies.first(f) + units.factors.get(f).codes()[row]));
        }
      }
      leverages[unit] = Products.dot(mean, mean);
    }
    return leverages;
  }
}
