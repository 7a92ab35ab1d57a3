package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.base.VarianceComponents;
import io.panelkit.engine.leastsquares.Comoments;
import io.panelkit.engine.leastsquares.ErrorComponents;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates σᵤ² and σₑ² by the methods of moments. */
final class ComponentMoments {
  private ComponentMoments() {}

  /** The components by one of the methods of moments. The effect's variance may be negative. */
  static ErrorComponents of(
      VarianceComponents method, LinearEquation levels, double[][] deviations) {
    UnitRows layout = levels.layout();
    int rows = layout.rows();
    int units = layout.units();
    if (method == VarianceComponents.WALLACE_HUSSAIN) {
      Regression pooled = pooled(levels, deviations);
      Comoments within = Comoments.ofFit(pooled, deviations);
      requireRepeats(layout, 0);
      double error = (within.aa() - 2 * within.ab() + within.bb()) / (rows - units);
      return new ErrorComponents(
          meanSquare(pooled.meanResiduals(levels)) - error * layout.meanInverseSize(), error);
    }
    Regression within = within(levels, deviations);
    double unadjusted = within.residualSquares() / (rows - units);
    if (method == VarianceComponents.AMEMIYA || method == VarianceComponents.NERLOVE) {
      double[] effects = within.meanResiduals(levels);
      double mean =
          levels.hasConstant() || method == VarianceComponents.NERLOVE
              ? layout.grandMean(effects)
              : 0;
      Arrays.setAll(effects, unit -> effects[unit] - mean);
      return method == VarianceComponents.AMEMIYA
          ? new ErrorComponents(
              meanSquare(effects) - unadjusted * layout.meanInverseSize(), unadjusted)
          : new ErrorComponents(
              weightedSquares(layout, effects) / rows * units / (units - 1),
              within.residualSquares() / rows);
    }
    // xtivreg counts the regressors that the within fit drops; xtreg does not.
    int slopes =
        levels.isInstrumented()
            ? pooled(levels, deviations).rank() - (levels.hasConstant() ? 1 : 0)
            : within.rank();
    requireRepeats(layout, slopes);
    double error = within.residualSquares() / (rows - units - slopes);
    Regression between =
        step(
            "between",
            () ->
                Regression.of(
                    method == VarianceComponents.BALTAGI_CHANG
                        ? levels.unitMeans(layout::size)
                        : levels.unitMeans()));
    int df = units - between.rank();
    if (df < 1) {
      throw PanelException.of(
          "The between regression has %s units for %s coefficients, which leaves nothing to"
              + " estimate σ_u from. Use fewer regressors, randomEffectsMl() or within().",
          units, between.rank());
    }
    if (method == VarianceComponents.HARMONIC) {
      return new ErrorComponents(
          between.residualSquares() / df - error * layout.meanInverseSize(), error);
    }
    double squares = weightedSquares(layout, between.meanResiduals(levels));
    return method == VarianceComponents.UNADJUSTED
        ? new ErrorComponents((squares - units * unadjusted) / rows, unadjusted)
        : new ErrorComponents((squares - df * error) / (rows - trace(levels)), error);
  }

  /** The within fit that σₑ² comes from. */
  static Regression within(LinearEquation levels, double[][] deviations) {
    Regression within = step("within", () -> Regression.of(levels, deviations));
    requireRepeats(levels.layout(), within.rank());
    if (within.isExact()) {
      throw PanelException.of(
          "Within units nothing is left of %s once the regressors are taken out, so σ_e is zero and"
              + " random effects are undefined. Use between() for an outcome that is constant"
              + " within units.",
          levels.outcome().name);
    }
    return within;
  }

  private static Regression pooled(LinearEquation levels, double[][] deviations) {
    return Regression.of(
        levels,
        LinearEquation.stack(
            List.of(deviations, levels.unitMeans(levels.layout()::size).compress())));
  }

  private static Regression step(String name, Supplier<Regression> fit) {
    try {
      return fit.get();
    } catch (PanelException e) {
      throw new PanelException(
          "Random effects take a variance from the "
              + name
              + " fit, which fails. "
              + e.getMessage(),
          e);
    }
  }

  private static void requireRepeats(UnitRows layout, int slopes) {
    if (layout.rows() - layout.units() - slopes < 1 || layout.units() < 2) {
      throw PanelException.of(
          "With %s rows in %s units, the effect's variance cannot be told from the error's. Random"
              + " effects need several units and repeated rows: use pooled().",
          layout.rows(), layout.units());
    }
  }

  /** tr[(ΣTᵢz̄ᵢz̄ᵢ′)⁻¹ ΣTᵢ²z̄ᵢz̄ᵢ′]. */
  private static double trace(LinearEquation levels) {
    UnitRows layout = levels.layout();
    LinearEquation own = levels.withInstruments(levels.regressors());
    Regression weighted = Regression.of(own.unitMeans(layout::size));
    double[][] heavier = own.unitMeans(unit -> Math.pow(layout.size(unit), 2)).compress();
    double[][] kept =
        weighted.regressors.stream()
            .map(x -> heavier[weighted.equation.regressors().indexOf(x)])
            .toArray(double[][]::new);
    weighted.instrumentBasis.whiten(kept, heavier.length);
    return Stream.of(kept).mapToDouble(column -> Products.dot(column, column)).sum();
  }

  private static double meanSquare(double[] values) {
    return Products.dot(values, values) / values.length;
  }

  private static double weightedSquares(UnitRows layout, double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(unit -> layout.size(unit) * values[unit] * values[unit])
        .sum();
  }
}
