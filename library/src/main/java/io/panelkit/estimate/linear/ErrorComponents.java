package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.base.VarianceComponents;
import io.panelkit.display.table.Cell;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Estimation;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The variances of the unit effect and of the error, σᵤ² and σₑ². */
record ErrorComponents(double effect, double error) {
  /** The components by one of the methods of moments. The effect's variance may be negative. */
  static ErrorComponents of(VarianceComponents method, LinearEquation levels, double[][] deviations) {
    UnitRows layout = levels.layout();
    int rows = layout.rows();
    int units = layout.units();
    if (method == VarianceComponents.WALLACE_HUSSAIN) {
      Regression pooled = pooled(levels, deviations);
      FitStatistics.Comoments within = FitStatistics.within(pooled, deviations);
      requireRepeats(layout, 0);
      double error = (within.aa() - 2 * within.ab() + within.bb()) / (rows - units);
      return new ErrorComponents(
          meanSquare(pooled.meanResiduals(levels)) - error * meanInverseSize(layout), error);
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
          ? new ErrorComponents(meanSquare(effects) - unadjusted * meanInverseSize(layout), unadjusted)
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
                        ? levels.means(layout::size)
                        : levels.means(Series.NONE)));
    int df = units - between.rank();
    if (df < 1) {
      throw new PanelException(
          "The between regression has "
              + units
              + " units for "
              + between.rank()
              + " coefficients, which leaves nothing to estimate σ_u from. Use fewer regressors,"
              + " randomEffectsMl() or within().");
    }
    if (method == VarianceComponents.HARMONIC) {
      return new ErrorComponents(
          between.residualSquares() / df - error * meanInverseSize(layout), error);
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
      throw new PanelException(
          "Within units nothing is left of "
              + levels.outcome().name
              + " once the regressors are taken out, so σ_e is zero and random effects are"
              + " undefined. Use between() for an outcome that is constant within units.");
    }
    return within;
  }

  /** The mean of 1/Tᵢ, which is the inverse of their harmonic mean. */
  static double meanInverseSize(UnitRows layout) {
    return IntStream.range(0, layout.units()).mapToDouble(unit -> 1.0 / layout.size(unit)).sum()
        / layout.units();
  }

  /** θᵢ = 1 − σₑ/√(Tᵢσᵤ² + σₑ²), with a negative σᵤ² taken as zero. */
  double[] theta(UnitRows layout) {
    double[] theta = new double[layout.units()];
    Arrays.setAll(
        theta, unit -> 1 - Math.sqrt(error / (layout.size(unit) * Math.max(0, effect) + error)));
    return theta;
  }

  void describe(Estimation.Builder result, UnitRows layout) {
    FitStatistics.components(result, Math.max(0, effect), error);
    DoubleSummaryStatistics theta = DoubleStream.of(theta(layout)).summaryStatistics();
    if (theta.getMin() == theta.getMax()) {
      result
          .stat("theta", "θ", Cell.Style.PROPORTION, theta.getMin())
          .stat("theta_min", theta.getMin())
          .stat("theta_max", theta.getMax());
    } else {
      result
          .stat("theta_min", "θ, smallest", Cell.Style.PROPORTION, theta.getMin())
          .stat("theta_max", "θ, largest", Cell.Style.PROPORTION, theta.getMax());
    }
    if (effect <= 0) {
      result.warning(
          "The estimate of σ_u² is "
              + (effect < 0 ? "negative and was set to zero" : "zero")
              + ", so θ is zero and the rows are pooled.");
    }
  }

  private static Regression pooled(LinearEquation levels, double[][] deviations) {
    return Regression.of(
        levels,
        LinearEquation.stack(List.of(deviations, levels.means(levels.layout()::size).compress())));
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
      throw new PanelException(
          "With "
              + layout.rows()
              + " rows in "
              + layout.units()
              + " units, the effect's variance cannot be told from the error's. Random effects need"
              + " several units and repeated rows: use pooled().");
    }
  }

  /** tr[(ΣTᵢz̄ᵢz̄ᵢ′)⁻¹ ΣTᵢ²z̄ᵢz̄ᵢ′]. */
  private static double trace(LinearEquation levels) {
    UnitRows layout = levels.layout();
    LinearEquation own = levels.withInstruments(levels.regressors());
    Regression weighted = Regression.of(own.means(layout::size));
    double[][] heavier = own.means(unit -> Math.pow(layout.size(unit), 2)).compress();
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
