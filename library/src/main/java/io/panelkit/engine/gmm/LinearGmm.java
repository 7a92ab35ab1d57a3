package io.panelkit.engine.gmm;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmOptions.Weighting;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One-step, two-step and iterated GMM on a system's moments. */
final class LinearGmm implements GmmSolver {
  static final int MAX_ITERATIONS = 1_000;

  private final MomentSums moments;
  private final Function<double[], MomentSums.Scores> scoresAt;
  private final Cholesky firstWeight;
  private final int[] independent;
  private final int[] used;

  /** With the scores' covariance as the clusters give it. */
  LinearGmm(MomentSums moments) {
    this(moments, moments::scores);
  }

  LinearGmm(MomentSums moments, Function<double[], MomentSums.Scores> scoresAt) {
    this.moments = moments;
    this.scoresAt = scoresAt;
    this.firstWeight = Cholesky.pivoted(moments.instrumentProducts());
    this.independent = firstWeight.kept();
    this.used = forEachOutcome(independent);
  }

  /** The columns of Z that are neither zero nor dependent on the others. */
  int[] independent() {
    return independent;
  }

  @Override
  public GmmEstimate estimate(GmmOptions options) {
    GmmStep first = firstStep();
    MomentSums.Scores scores = scoresAt.apply(first.b());
    boolean exact = moments.isExact(first.b(), scores);
    double[][] s = scores.covariance();
    double sigmaSquared = scores.residualProducts()[0][0] / divisor(options, first.b().length);
    if (options.weighting() == Weighting.ONE_STEP) {
      double[][] variance =
          options.isHomoskedastic()
              ? SmallMatrices.scaled(sigmaSquared, first.bread())
              : options.doublyCorrected()
                  ? new DoubleCorrection(moments).afterOneStep(first)
                  : first.sandwich(s);
      return new GmmEstimate(
          first, first, attempt(s, used), s, variance, sigmaSquared, exact, 1, Minima.NONE);
    }
    boolean iterated = options.weighting() == Weighting.ITERATED;
    GmmStep before = first;
    GmmStep step = weightedBy(s);
    int steps = 2;
    for (;
        iterated && steps < MAX_ITERATIONS && (steps == 2 || step.hasMovedFrom(before));
        steps++) {
      before = step;
      s = moments.scores(before.b()).covariance();
      step = weightedBy(s);
    }
    double[][] variance = laterVariance(options, before, step, s);
    int iterations = iterated && step.hasMovedFrom(before) ? -steps : steps;
    return new GmmEstimate(
        first, step, Optional.of(step), s, variance, sigmaSquared, exact, iterations, Minima.NONE);
  }

  /** The covariance of a step that was weighted by the scores' covariance at the step before. */
  private double[][] laterVariance(GmmOptions options, GmmStep before, GmmStep step, double[][] s) {
    if (options.weighting() == Weighting.HAC) {
      return weightedBy(scoresAt.apply(step.b()).covariance()).bread();
    }
    if (options.classical()) {
      return options.sandwich()
          ? step.sandwich(scoresAt.apply(step.b()).covariance())
          : step.bread();
    }
    boolean iterated = options.weighting() == Weighting.ITERATED;
    Windmeijer correction = Windmeijer.of(moments, before, step);
    if (options.doublyCorrected()) {
      DoubleCorrection twice = new DoubleCorrection(moments);
      return iterated
          ? twice.atFixedPoint(before, step, correction)
          : twice.afterTwoSteps(before, step, correction);
    }
    return iterated ? correction.atFixedPoint() : correction.afterTwoSteps(before.sandwich(s));
  }

  @Override
  public Optional<GmmStep> attempt(double[][] s, int[] columns) {
    try {
      return Optional.of(GmmStep.solve(moments, s, columns));
    } catch (GmmStep.Unidentified e) {
      int[] reordered = constantFirst(columns);
      return Arrays.equals(reordered, columns) ? Optional.empty() : attempt(s, reordered);
    }
  }

  /**
   * A generalised inverse keeps the first column that it is offered, and the constant needs its
   * own.
   */
  private int[] constantFirst(int[] columns) {
    int[] ones = moments.stack().standardColumns(Variable::isConstant);
    int constant = ones.length > 0 ? ones[0] : -1;
    return IntStream.concat(
            IntStream.of(columns).filter(c -> c == constant),
            IntStream.of(columns).filter(c -> c != constant))
        .toArray();
  }

  /** The moments that belong to these columns of Z. */
  int[] forEachOutcome(int[] columns) {
    int instruments = moments.instrumentProducts().length;
    int[] places = new int[moments.stack().outcomes() * columns.length];
    Arrays.setAll(places, i -> i / columns.length * instruments + columns[i % columns.length]);
    return places;
  }

  private GmmStep firstStep() {
    int columns = moments.instrumentProducts().length;
    try {
      return moments.stack().outcomes() == 1
          ? GmmStep.solve(moments, firstWeight, Places.all(columns))
          : GmmStep.solve(moments, repeatedForEachOutcome(moments.instrumentProducts()), used);
    } catch (GmmStep.Unidentified e) {
      throw underIdentified(e.coefficients);
    }
  }

  private double[][] repeatedForEachOutcome(double[][] block) {
    int size = moments.stack().outcomes() * block.length;
    double[][] stacked = new double[size][size];
    for (int i = 0; i < size; i++) {
      System.arraycopy(
          block[i % block.length], 0, stacked[i], i / block.length * block.length, block.length);
    }
    return stacked;
  }

  private GmmStep weightedBy(double[][] s) {
    return attempt(s, used).orElseThrow(() -> noSecondStep(Cholesky.pivoted(s).rank()));
  }

  private PanelException noSecondStep(int rank) {
    int coefficients = moments.jacobianColumns().length;
    if (rank < coefficients) {
      return PanelException.of(
          "A second step is impossible: the covariance of the moments has rank %d, too low for %d"
              + " coefficients. The units are too few, or the fit is exact. Use one step, or fewer"
              + " regressors.",
          rank, coefficients);
    }
    return PanelException.of(
        "A second step is impossible: the covariance of the %d moments has rank %d, and those that"
            + " it spans do not identify every coefficient. Either a regressor varies in a single"
            + " unit, or the instruments are too many for the units. Use one step. %s",
        used.length, rank, moments.stack().system().fewerInstruments());
  }

  private double divisor(GmmOptions options, int coefficients) {
    MomentSystem system = moments.stack().system();
    double variance = moments.stack().layout().slots().variance(0, system.weight());
    return variance
        * (system.rows(system.varianceEquation())
            - (options.countsCoefficients() ? coefficients : 0));
  }

  private PanelException underIdentified(int[] coefficients) {
    List<Variable> regressors = moments.stack().system().regressors();
    int[] kept = moments.kept();
    List<String> names = IntStream.of(kept).mapToObj(k -> regressors.get(k).name()).toList();
    String cause =
        independent.length < kept.length
            ? "it has "
                + kept.length
                + " coefficients ("
                + Names.list(names)
                + ") and "
                + independent.length
                + (independent.length == 1 ? " instrument" : " instruments")
                + ", so it lacks "
                + (kept.length - independent.length)
            : "its instruments say nothing about "
                + Names.list(
                    IntStream.of(coefficients)
                        .mapToObj(k -> names.get(k % kept.length))
                        .distinct()
                        .toList())
                + " beyond what they say about the other regressors";
    return PanelException.of(
        "The model is under-identified: %s. Add instruments or widen their windows, or use fewer"
            + " regressors; a lag deeper than the panel is long gives no instrument.",
        cause);
  }
}
