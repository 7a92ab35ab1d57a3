package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.numeric.StreamingQr;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Least squares without one unit, by updating the full fit: the coordinates move by −(I −
 * Qᵢ′Qᵢ)⁻¹Qᵢ′eᵢ. The whole jackknife then costs one pass over the rows, and not one for each unit.
 */
final class JackknifeUpdate {
  static final String TOO_FEW = "Some regressors vary in too few units.";

  /** A direction of which the other units hold less than this share is the unit's alone. */
  private static final double NEGLIGIBLE = 1e-11;

  private JackknifeUpdate() {}

  /** The change in the regression's coordinates when a unit is left out. */
  static double[] change(Solution solution, int unit) {
    LinearEquation levels = solution.levels;
    Regression regression = solution.regression();
    UnitRows layout = regression.equation.layout();
    int k = regression.rank();
    double[][] own = new double[k + 1][k + 1];
    layout.scan(
        Stream.concat(regression.regressors.stream(), Stream.of(regression.equation.outcome()))
            .toList(),
        layout.starts[unit],
        layout.starts[unit + 1],
        (block, first, rows, units) -> {
          for (int j = 0; j < k; j++) {
            StreamingQr.subtract(block[k], regression.coefficients[j], block[j], rows);
          }
          regression.instrumentBasis.whiten(block, rows);
          Products.addGram(block, 0, rows, own);
        });
    Products.mirror(own);
    double[][] others = SmallMatrices.identity(k);
    IntStream.range(0, k).forEach(j -> Products.addScaled(others[j], -1, own[j]));
    double[] noise = new double[k];
    Arrays.fill(noise, NEGLIGIBLE);
    Cholesky remaining = Cholesky.pivoted(others, noise);
    if (remaining.rank() < k) {
      throw new PanelException(TOO_FEW);
    }
    double[] change = remaining.solve(Arrays.stream(own[k], 0, k).map(score -> -score).toArray());
    if (solution.fixedEffects != null && solution.fixedEffects.groups.units() > 1) {
      // The constant is the mean of the effects, which has lost this unit's.
      double[] b = regression.basis.solve(change);
      Parallel.addTo(b, regression.coefficients);
      double effect = layout.means(levels.outcome())[unit];
      for (int j = 0; j < k; j++) {
        effect -= b[j] * layout.means(regression.original(j, levels))[unit];
      }
      change[0] -=
          Math.sqrt(layout.rows())
              * effect
              * layout.mass(unit)
              / (layout.rows() - layout.mass(unit));
    }
    return change;
  }
}
