package io.panelkit.estimate.linear;

import io.panelkit.base.Hausman;
import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Sample;
import io.panelkit.numeric.GramSchmidt;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Tests of whether the unit effects are correlated with the regressors. */
public final class HausmanTest {
  static final String UNCORRELATED = "the effects are uncorrelated with the regressors";

  private static final String NAME = "Hausman";
  private static final String MEND = "Use the robust test, cluster().hausman()";
  private static final String MEND_FOR_FITS =
      "For within against random effects, the robust test is cluster().hausman()";

  /** A variance of the difference below this share of the estimate's own is rounding error. */
  private static final double NEGLIGIBLE = 1e-8;

  private HausmanTest() {}

  /** Within against random effects; with any but classical errors, the test of Mundlak's means. */
  public static HypothesisTest of(ModelSpec model) {
    model.refuse("hausman()", ModelSpec.Option.ABSORB, ModelSpec.Option.WEIGHTS);
    if (!(model.errors() instanceof Errors.Default)) {
      model.refuse("hausman() with " + model.errors().option(), ModelSpec.Option.IV);
      LinearProblem problem = LinearProblem.of(StaticSpec.of(model, Method.MUNDLAK));
      RandomEffects mundlak = (RandomEffects) problem.solve();
      RegressionVariance variance = problem.variance(mundlak);
      return mundlak
          .meansTest("Robust Hausman", variance)
          .withNote(
              "The Wald test of the units' means in Mundlak's regression. " + variance.note());
    }
    Sample sample = model.sample(List.of());
    return compare(
        fit(model, Method.WITHIN, sample).coefficients(),
        1,
        fit(model, Method.RANDOM, sample).coefficients(),
        -1,
        UNCORRELATED,
        MEND + ", or hausman(Hausman.SIGMAMORE)");
  }

  public static HypothesisTest of(ModelSpec model, Hausman form) {
    String call = "hausman(Hausman." + form + ")";
    model.refuse(call, ModelSpec.Option.ABSORB, ModelSpec.Option.WEIGHTS);
    requireClassical(model, call);
    Sample sample = model.sample(List.of());
    Estimation within = fit(model, Method.WITHIN, sample);
    if (form == Hausman.BETWEEN) {
      return compare(
              within.coefficients(),
              1,
              fit(model, Method.BETWEEN, sample).coefficients(),
              1,
              UNCORRELATED,
              MEND)
          .withNote("The within estimates against the between ones.");
    }
    Estimation random = fit(model, Method.RANDOM, sample);
    double scale =
        Math.pow(
            random.stats().getOrDefault("rmse", Double.NaN)
                / within.stats().getOrDefault("sigma_e", Double.NaN),
            2);
    return compare(within.coefficients(), scale, random.coefficients(), -1, UNCORRELATED, MEND)
        .withNote("Both covariances use the residual variance of random effects (sigmamore).");
  }

  /** A fit that is consistent either way against one that is efficient under the null. */
  public static HypothesisTest of(Estimation consistent, Estimation efficient) {
    if (!consistent.outcome().equals(efficient.outcome())) {
      throw new PanelException(
          "The fits have different outcomes, "
              + consistent.outcome()
              + " and "
              + efficient.outcome()
              + ". Compare two estimators of one model.");
    }
    HypothesisTest test =
        compare(
            consistent.coefficients(),
            1,
            efficient.coefficients(),
            -1,
            "both estimators are consistent",
            "Check that the efficient fit is the argument. " + MEND_FOR_FITS);
    if (consistent.stats().containsKey("clusters") || efficient.stats().containsKey("clusters")) {
      test =
          test.withNote(
              "The test needs one fit to be fully efficient, which clustered errors deny. "
                  + MEND_FOR_FITS
                  + ".");
    }
    return consistent.nobs() == efficient.nobs()
        ? test
        : test.withNote(
            "The fits have "
                + consistent.nobs()
                + " and "
                + efficient.nobs()
                + " observations; the test assumes that they come from the same data.");
  }

  /** The likelihood ratio of random effects with and without Mundlak's means. */
  public static HypothesisTest likelihoodRatio(ModelSpec model) {
    String call = "correlatedEffectsLr()";
    model.refuse(call, ModelSpec.Option.IV, ModelSpec.Option.ABSORB, ModelSpec.Option.WEIGHTS);
    requireClassical(model, call);
    LinearEquation levels = LinearProblem.of(StaticSpec.of(model, Method.RANDOM_ML)).levels();
    RandomEffectsMl restricted = new RandomEffectsMl(levels);
    RandomEffectsMl free = new RandomEffectsMl(RandomEffects.withMeans(levels));
    return HypothesisTest.chiSquared(
        "Likelihood ratio",
        UNCORRELATED,
        Math.max(0, 2 * (free.logLikelihood() - restricted.logLikelihood())),
        free.regression().rank() - restricted.regression().rank());
  }

  private static void requireClassical(ModelSpec model, String call) {
    if (!(model.errors() instanceof Errors.Default)) {
      throw new PanelException(
          call
              + " assumes classical errors, and cannot be combined with "
              + model.errors().option()
              + ". Remove it, or use hausman(), which is then robust.");
    }
  }

  private static Estimation fit(ModelSpec model, Method method, Sample sample) {
    return Linear.fit(LinearProblem.of(StaticSpec.of(model, method), sample));
  }

  /** d′(scale·V₁ + sign·V₂)⁻d over the common slopes, in a basis where V₁ is the identity. */
  private static HypothesisTest compare(
      Coefficients first,
      double scale,
      Coefficients second,
      double sign,
      String nullHypothesis,
      String mend) {
    List<String> common =
        first.terms().stream()
            .filter(term -> !term.equals(Formula.CONSTANT) && second.terms().contains(term))
            .toList();
    if (common.isEmpty()) {
      return HypothesisTest.unavailable(
          NAME, nullHypothesis, "the two fits have no slope in common");
    }
    int[] a = common.stream().mapToInt(first.terms()::indexOf).toArray();
    int[] b = common.stream().mapToInt(second.terms()::indexOf).toArray();
    GramSchmidt own = GramSchmidt.of(first.roots(a));
    double[][] other = second.roots(b);
    if (own.rank() < a.length || other[0].length == 0) {
      return HypothesisTest.unavailable(NAME, nullHypothesis, "a fit's covariance is singular");
    }
    own.whiten(other, other[0].length);
    double[] gaps =
        own.whiten(
            IntStream.range(0, a.length)
                .mapToDouble(j -> first.values()[a[j]] - second.values()[b[j]])
                .toArray());
    DMatrixRMaj difference = new DMatrixRMaj(RegressionVariance.diagonal(a.length, scale));
    CommonOps_DDRM.addEquals(
        difference, sign, new DMatrixRMaj(Products.cross(other, other, 0, other[0].length)));
    var eigen = DecompositionFactory_DDRM.eig(a.length, true, true);
    if (!eigen.decompose(difference)) {
      return HypothesisTest.unavailable(
          NAME, nullHypothesis, "the difference of the covariances could not be factorised");
    }
    double statistic = 0;
    int rank = 0;
    boolean definite = true;
    for (int j = 0; j < a.length; j++) {
      double value = eigen.getEigenvalue(j).getReal();
      if (Math.abs(value) > NEGLIGIBLE * scale) {
        statistic += Math.pow(Products.dot(eigen.getEigenVector(j).getData(), gaps), 2) / value;
        definite &= value > 0;
        rank++;
      }
    }
    if (statistic < 0) {
      return HypothesisTest.unavailable(
          NAME,
          nullHypothesis,
          String.format(
              Locale.ROOT,
              "the difference of the covariances is not positive definite, and the statistic is"
                  + " negative (%.2f). %s",
              statistic,
              mend));
    }
    HypothesisTest test = HypothesisTest.chiSquared(NAME, nullHypothesis, statistic, rank);
    if (rank < a.length) {
      test =
          test.withNote(
              "The difference of the covariances has rank "
                  + rank
                  + " for "
                  + a.length
                  + " slopes.");
    }
    return definite
        ? test
        : test.withNote(
            "The difference of the covariances is not positive definite, so the χ² distribution is"
                + " in doubt. "
                + mend
                + ".");
  }
}
