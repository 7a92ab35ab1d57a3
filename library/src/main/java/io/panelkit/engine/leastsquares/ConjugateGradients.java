package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves Sa = t on the levels of absorbed factors. Each level's weight is the usual preconditioner.
 * Rows of very unequal weight defeat it, and a factor of S itself then takes its place.
 */
final class ConjugateGradients {
  /** The most levels whose S is worth factorising when nothing quicker works. */
  static final int MOST_LEVELS = 5_000;

  private final FactorDummies levels;
  private @Nullable Cholesky factor;

  ConjugateGradients(FactorDummies levels) {
    this.levels = levels;
  }

  /** The effects, once the residual's square, by each level's weight, is below {@code target}. */
  double[] solve(double[] totals, double target, String name) {
    boolean small = levels.count() <= MOST_LEVELS;
    return attempt(totals, target, this::byMass, 1_000 + (small ? 2L : 100L) * totals.length)
        .or(() -> small ? attempt(totals, target, factor()::solve, 1_000) : Optional.empty())
        .orElseThrow(
            () ->
                PanelException.of(
                    "Absorbing the effects from %s did not converge. Absorb fewer factors, or use"
                        + " weights of less extreme sizes.",
                    name));
  }

  private Optional<double[]> attempt(
      double[] totals, double target, UnaryOperator<double[]> preconditioner, long steps) {
    double[] effects = new double[totals.length];
    double[] residual = totals.clone();
    double[] direction = new double[totals.length];
    double previous = 1;
    for (long step = 0; step < steps; step++) {
      Interrupts.check();
      if (Products.dot(residual, byMass(residual)) <= target) {
        return Optional.of(effects);
      }
      double[] next = preconditioner.apply(residual);
      double size = Products.dot(residual, next);
      Products.addScaled(next, size / previous, direction);
      direction = next;
      double[] image = levels.times(direction);
      double length = size / Products.dot(direction, image);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      Products.addScaled(effects, length, direction);
      Products.addScaled(residual, -length, image);
      previous = size;
    }
    return Optional.empty();
  }

  private double[] byMass(double[] residual) {
    double[] masses = levels.masses();
    double[] scaled = new double[masses.length];
    Arrays.setAll(scaled, level -> residual[level] / masses[level]);
    return scaled;
  }

  /** S is singular, so its diagonal is raised a little. */
  private synchronized Cholesky factor() {
    if (factor == null) {
      double[][] complement = levels.schurComplement();
      IntStream.range(0, complement.length)
          .forEach(level -> complement[level][level] += 1e-11 * levels.masses()[level]);
      factor = Cholesky.inOrder(complement);
    }
    return factor;
  }
}
