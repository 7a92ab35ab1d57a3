package io.panelkit.hypothesis;

import io.panelkit.base.Hausman;
import io.panelkit.base.Option;
import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearProblem;
import io.panelkit.engine.leastsquares.RegressionVariance;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.estimate.linear.Between;
import io.panelkit.estimate.linear.Mundlak;
import io.panelkit.estimate.linear.ProfileLikelihood;
import io.panelkit.estimate.linear.RandomEffects;
import io.panelkit.estimate.linear.RandomEffectsMl;
import io.panelkit.estimate.linear.Within;
import io.panelkit.formula.Formula;
import io.panelkit.numeric.GramSchmidt;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.spec.ModelSpec;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Tests of whether the unit effects are correlated with the regressors. */
public final class HausmanTest {
  private static final String UNCORRELATED = Mundlak.UNCORRELATED;

  private static final String NAME = "Hausman";
  private static final String MEND = "Use the robust test, cluster().hausman()";
  private static final String MEND_FOR_FITS =
      "For within against random effects, the robust test is cluster().hausman()";

  /** A variance of the difference below this share of the estimate's own is rounding error. */
  private static final double NEGLIGIBLE = 1e-8;

  private HausmanTest() {}

  /** Within against random effects; with any but classical errors, the test of Mundlak's means. */
  public static HypothesisTest of(ModelSpec model) {
    model.requireOnly("hausman()", RandomEffects.usualFor(model).options());
    if (!model.errors().isDefault()) {
      model.requireOnly("hausman() with " + model.errors().option(), new Mundlak().options());
      LinearProblem problem = LinearProblem.of(new Mundlak(), model);
      Solution mundlak = problem.solve();
      RegressionVariance variance = problem.variance(mundlak, model.errors());
      return variance
          .wald("Robust Hausman", UNCORRELATED, Mundlak.means(problem.levels(), mundlak))
          .withNote(
              "The Wald test of the units' means in Mundlak's regression. "
                  + variance.coordinates().account().note());
    }
    LinearProblem within = LinearProblem.of(new Within(), model);
    Estimation random = within.with(RandomEffects.usualFor(model)).estimate();
    return compare(
        within.estimate(), 1, random, -1, UNCORRELATED, MEND + ", or hausman(Hausman.SIGMAMORE)");
  }

  public static HypothesisTest of(ModelSpec model, Hausman form) {
    String call = "hausman(Hausman." + form + ")";
    requireClassical(model, call);
    model.requireOnly(call, Set.of(Option.IV, Option.TIME_EFFECTS));
    LinearProblem problem = LinearProblem.of(new Within(), model);
    Estimation within = problem.estimate();
    if (form == Hausman.BETWEEN) {
      return compare(within, 1, problem.with(new Between()).estimate(), 1, UNCORRELATED, MEND)
          .withNote("The within estimates against the between ones.");
    }
    Estimation random = problem.with(RandomEffects.usualFor(model)).estimate();
    double ratio = Math.pow(random.stat("rmse") / within.stat("sigma_e"), 2);
    return compare(within, ratio, random, -1, UNCORRELATED, MEND)
        .withNote("Both covariances use the residual variance of random effects (sigmamore).");
  }

  /** A fit that is consistent either way against one that is efficient under the null. */
  public static HypothesisTest of(Estimation consistent, Estimation efficient) {
    if (!consistent.outcome().equals(efficient.outcome())) {
      throw PanelException.of(
          "The fits have different outcomes, %s and %s. Compare two estimators of one model.",
          consistent.outcome(), efficient.outcome());
    }
    HypothesisTest test =
        compare(
            consistent,
            1,
            efficient,
            -1,
            "both estimators are consistent",
            "Check that the efficient fit is the argument. " + MEND_FOR_FITS);
    if (consistent.errors().clusters() > 0 || efficient.errors().clusters() > 0) {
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
    requireClassical(model, call);
    model.requireOnly(call, Set.of(Option.TIME_EFFECTS));
    LinearEquation levels = LinearProblem.of(new RandomEffectsMl(), model).levels();
    ProfileLikelihood restricted = new ProfileLikelihood(levels);
    ProfileLikelihood free = new ProfileLikelihood(Mundlak.withMeans(levels));
    return HypothesisTest.chiSquared(
        "Likelihood ratio",
        UNCORRELATED,
        Math.max(0, 2 * (free.logLikelihood() - restricted.logLikelihood())),
        free.solution().regression().rank() - restricted.solution().regression().rank());
  }

  private static void requireClassical(ModelSpec model, String call) {
    if (!model.errors().isDefault()) {
      throw PanelException.of(
          "%s assumes classical errors, and cannot be combined with %s. Remove it, or use"
              + " hausman(), which is then robust.",
          call, model.errors().option());
    }
  }

  /** d′(scale·V₁ + sign·V₂)⁻d over the common slopes, in a basis where V₁ is the identity. */
  private static HypothesisTest compare(
      Estimation one,
      double scale,
      Estimation other,
      double sign,
      String nullHypothesis,
      String mend) {
    Coefficients first = one.coefficients();
    Coefficients second = other.coefficients();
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
    double[][] roots = second.roots(b);
    if (own.rank() < a.length || roots[0].length == 0) {
      return HypothesisTest.unavailable(NAME, nullHypothesis, "a fit's covariance is singular");
    }
    own.whiten(roots, roots[0].length);
    double[] gaps =
        own.whiten(
            IntStream.range(0, a.length)
                .mapToDouble(j -> first.values()[a[j]] - second.values()[b[j]])
                .toArray());
    DMatrixRMaj difference = new DMatrixRMaj(SmallMatrices.diagonal(a.length, scale));
    CommonOps_DDRM.addEquals(
        difference, sign, new DMatrixRMaj(Products.cross(roots, roots, 0, roots[0].length)));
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
