package io.panelkit.engine.leastsquares;

import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Parallel;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Sweeps out effects for groups of adjacent rows and for the layout's factors, with no dummies. The
 * groups go by demeaning, which leaves the Schur complement S = D′MD on the factors' levels. A
 * small S is factorised. A large one is solved by preconditioned conjugate gradients, which need
 * about the square root of the steps that alternating projections take on weakly connected data.
 */
final class Absorption {
  static final int MOST_LEVELS_FACTORISED = 1_000;

  /**
   * The residual that each round of conjugate gradients reaches, as a share of the column's length.
   * Rounding drifts into the null space of S, so the second round starts again from the rows.
   */
  private static final double[] TOLERANCES = {1e-8, 1e-12};

  /** What the solve can leave of a column that the factors span, as a share of its length. */
  private static final double SOLVER_NOISE = 1e-9;

  private final UnitRows groups;
  final FactorDummies levels;
  final UnitTrends trends;
  private final @Nullable Cholesky schur;
  private final int factorRank;
  private final ConjugateGradients iterative;

  Absorption(UnitRows groups) {
    this.groups = groups;
    this.trends = new UnitTrends(groups);
    this.levels = new FactorDummies(groups, trends);
    this.schur =
        levels.count() > MOST_LEVELS_FACTORISED ? null : factorised(levels.schurComplement());
    this.iterative = new ConjugateGradients(levels);
    this.factorRank = schur != null ? schur.rank() : levels.rankBound();
  }

  Cholesky factorised(double[][] complement) {
    return Cholesky.pivoted(
        complement, DoubleStream.of(levels.masses()).map(mass -> 1e-10 * mass).toArray());
  }

  /** How many parameters the factors add to the groups' effects. */
  int factorRank() {
    return factorRank;
  }

  /** Whether {@link #factorRank} is known exactly, and is not just an upper bound. */
  boolean isRankExact() {
    return schur != null || (groups.factors.size() == 1 && trends.isEmpty());
  }

  /** Adds each group's mean of these effects of the factors' levels to {@code target}. */
  void addMeans(double[] effects, double[] target) {
    levels.addMeans(effects, target);
  }

  /**
   * A series less its effects, plus its grand mean.
   *
   * @param squares its sum of squares within groups, if there are factors
   */
  record Swept(Series series, double squares) {}

  Swept sweep(Series series) {
    if (series.isConstant()) {
      return new Swept(series, 0);
    }
    double[] means = groups.means(series);
    double[] lessByGroup =
        series.lessByUnit.length == means.length ? series.less(means).lessByUnit : means;
    double[][] perLevel = new double[0][];

    double squares = 0;
    if (levels.count() > 0) {
      Series deviations = trends.removed(series.withParts(0, series.perRow, lessByGroup, perLevel));
      double[] totals = new double[levels.count()];
      squares = levels.addTotals(deviations, totals);
      double[] effects = schur != null ? schur.solve(totals) : iterate(deviations, squares);
      lessByGroup = lessByGroup.clone();
      levels.addMeans(Series.negated(effects), lessByGroup);
      perLevel = removing(effects);
    }
    double grand = groups.grandMean(means);
    Series swept =
        means.length == 1
            ? series.withParts(grand - lessByGroup[0], series.perRow, Series.NONE, perLevel)
            : series.withParts(grand, series.perRow, lessByGroup, perLevel);
    return new Swept(
        trends.removed(swept).withMoreNoise(SOLVER_NOISE * Math.sqrt(squares / groups.rows())),
        squares);
  }

  private double[][] removing(double[] effects) {
    return levels.split(Series.negated(effects));
  }

  private double[] iterate(Series deviations, double squares) {
    double[] effects = new double[levels.count()];
    for (double tolerance : TOLERANCES) {
      Series rest =
          deviations.withParts(0, deviations.perRow, deviations.lessByUnit, removing(effects));
      double[] totals = new double[effects.length];
      levels.addTotals(groups.recentred(trends.removed(groups.recentred(rest))), totals);
      Parallel.addTo(
          effects, iterative.solve(totals, tolerance * tolerance * squares, deviations.name));
    }
    return effects;
  }
}
