package io.panelkit.engine.mixed;

import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.FixedPart;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.spec.MixedSpec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The likelihood of a mixed model with β and σ profiled out (Bates, Mächler, Bolker and Walker,
 * 2015, section 3.4). Its argument is a root Λ for each level, whose effects in the level's basis
 * have the covariance σ²ΛΛ′. It reuses its buffers, so it serves one thread.
 */
public final class Likelihood {
  public final List<RandomLevel> levels;
  public final FixedPart fixed;
  public final InnerLevel inner;
  public final OuterLevels outer;

  /** The shift from OLS that is already taken out of the last column of W. */
  public final double[] origin;

  public final boolean restricted;

  /**
   * One evaluation.
   *
   * @param deviance −2 log L
   * @param lower the Cholesky factor of W′V⁻¹W
   * @param noise the order of the rounding error in the deviance
   */
  public record Value(double deviance, double variance, double[][] lower, double noise) {
    /** The GLS coefficients of the last column of W on the others. */
    double[] step() {
      return SmallMatrices.times(
          inverseRoot(), Arrays.copyOf(lower[lower.length - 1], lower.length - 1));
    }

    /** (X′V⁻¹X)⁻¹, with V relative to σ². */
    public double[][] bread() {
      return SmallMatrices.square(inverseRoot());
    }

    /** The factor by which the sum of squares shrinks on taking the step. */
    double cancellation() {
      double[] last = lower[lower.length - 1];
      return Products.dot(last, last) / (last[last.length - 1] * last[last.length - 1]);
    }

    private double[][] inverseRoot() {
      return SmallMatrices.transpose(
          SmallMatrices.forward(lower, SmallMatrices.identity(lower.length - 1)));
    }
  }

  public Likelihood(
      List<RandomLevel> levels, FixedPart fixed, boolean restricted, double[] origin) {
    this.levels = levels;
    this.fixed = fixed;
    this.restricted = restricted;
    this.origin = origin;
    List<RandomLevel> finestFirst =
        levels.stream().sorted(Comparator.comparingInt(level -> -level.groups().count())).toList();
    double[][] w = fixed.basis.with(fixed.residuals(origin));
    inner = new InnerLevel(finestFirst.get(0), w);
    outer = new OuterLevels(inner, finestFirst.subList(1, levels.size()), w);
  }

  /** A model's likelihood. One that has no maximum is refused. */
  public static Likelihood of(MixedSpec spec, List<RandomLevel> levels, FixedPart fixed) {
    if (spec.restricted()) {
      levels.forEach(level -> VarianceIdentifiability.refuseIfSpanned(level, fixed));
    }
    int p = fixed.size();
    Likelihood likelihood = new Likelihood(levels, fixed, spec.restricted(), new double[p]);
    RandomLevel inner = likelihood.inner.level;
    double[][] within = likelihood.inner.within();
    double[][] regressors = Places.block(within, Places.all(p));
    Products.mirror(regressors);
    double left =
        within[p][p] - Cholesky.pivoted(regressors).quadraticForm(Arrays.copyOf(within[p], p));
    long spare =
        IntStream.range(0, inner.groups().count())
            .mapToLong(g -> Math.max(0, inner.groups().size(g) - inner.width()))
            .sum();
    double total = Products.dot(fixed.olsResiduals, fixed.olsResiduals);
    if (spare > p && left < 1e-14 * within[p][p] + 1e-24 * total) {
      throw PanelException.of(
          "Within each %s, the model fits %s exactly, so the likelihood has no maximum. If the"
              + " outcome is constant within groups, keep one row of each.",
          inner.groups().name(), spec.model().formula().outcome().name());
    }
    return likelihood;
  }

  /** The divisor of σ². */
  public int degreesOfFreedom() {
    return fixed.outcome.length - (restricted ? fixed.size() : 0);
  }

  /** The value at these roots, which are in the order of {@link #levels}. */
  public Value at(double[][][] roots) {
    int p = fixed.size();
    double[][] gram = new double[p + 1][p + 1];
    double logDeterminant = inner.eliminate(roots[levels.indexOf(inner.level)], gram);
    double beforeSubtraction = gram[p][p];
    logDeterminant += outer.eliminate(level -> roots[levels.indexOf(level)], gram);
    double[][] lower = SmallMatrices.cholesky(gram);
    if (restricted) {
      logDeterminant += SmallMatrices.logDeterminant(lower, p) + fixed.basis.logDeterminant();
    }
    double variance = lower[p][p] * lower[p][p] / degreesOfFreedom();
    double deviance =
        logDeterminant + degreesOfFreedom() * (1 + StrictMath.log(2 * Math.PI * variance));
    return new Value(
        Double.isFinite(deviance) ? deviance : Double.POSITIVE_INFINITY,
        variance,
        lower,
        1e-16 * (beforeSubtraction / variance + Math.abs(deviance)));
  }

  /** The GLS shift from OLS. */
  public double[] shift(Value value) {
    double[] shift = value.step();
    Parallel.addTo(shift, origin);
    return shift;
  }

  /** The same likelihood, worked from the residuals at {@code value}, which loses fewer digits. */
  public Likelihood around(Value value) {
    return new Likelihood(levels, fixed, restricted, shift(value));
  }
}
