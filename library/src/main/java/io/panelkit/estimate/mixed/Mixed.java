package io.panelkit.estimate.mixed;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.frame.Sample;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A linear mixed model, fitted by ML or REML. It keeps nothing that grows with the rows. */
public final class Mixed {
  private final MixedSpec spec;
  private final Estimation estimation;
  private final HypothesisTest againstOls;
  private final List<Layer> layers;
  private final double[][][] roots;
  private final double[] shift;

  /**
   * What a fit remembers of a level.
   *
   * @param effects the effects of one group, with {@code _cons} first
   * @param nestedIn the places of the other levels that hold each of its groups whole
   */
  public record Layer(
      RandomTerm term,
      List<String> effects,
      int groups,
      List<Integer> nestedIn,
      boolean boundary) {}

  private Mixed(MixedSpec spec, Sample sample, Maximum maximum, Optional<Sandwich> sandwich) {
    this.spec = spec;
    roots = maximum.parameters().roots();
    shift = maximum.likelihood().shift(maximum.value());
    List<RandomLevel> levels = maximum.likelihood().levels;
    layers =
        IntStream.range(0, levels.size()).mapToObj(k -> layer(maximum.parameters(), k)).toList();
    MixedTable table = new MixedTable(spec, maximum, layers);
    againstOls = table.againstOls();
    estimation = table.build(sample, coefficients(maximum, sandwich), sandwich);
  }

  public static Mixed fit(MixedSpec spec) {
    return fit(spec, Maximum::of);
  }

  static Mixed fit(MixedSpec spec, Function<Likelihood, Maximum> maximise) {
    Sample sample = spec.sample();
    List<RandomLevel> levels = RandomLevel.all(spec, sample);
    Optional<Sandwich> sandwich = sandwich(spec.model().errors(), sample, levels);
    Likelihood likelihood = likelihood(spec, levels, new FixedPart(spec.model(), sample));
    return new Mixed(spec, sample, maximise.apply(likelihood), sandwich);
  }

  public MixedSpec spec() {
    return spec;
  }

  public Estimation estimation() {
    return estimation;
  }

  /** The likelihood-ratio test against the model with no random effects. */
  public HypothesisTest againstOls() {
    return againstOls;
  }

  public List<Layer> layers() {
    return layers;
  }

  /** The residuals after the predicted effects. */
  public Residuals fitted() {
    Sample sample = spec.sample();
    Likelihood likelihood = rebuild(sample);
    return new Residuals(
        sample, likelihood.fixed.outcome, new Posterior(likelihood, roots).residuals());
  }

  /** The best linear unbiased predictions, with their conditional standard deviations. */
  public List<GroupEffect> effects() {
    Sample sample = spec.sample();
    Likelihood likelihood = rebuild(sample);
    Posterior posterior = new Posterior(likelihood, roots);
    double[][][][] covariances = posterior.covariances();
    List<GroupEffect> effects = new ArrayList<>();
    for (int k = 0; k < layers.size(); k++) {
      RandomLevel level = likelihood.levels.get(k);
      double[][] map = level.basis().toCoefficients();
      for (int g = 0; g < level.groups().levels; g++) {
        double[] mean = SmallMatrices.times(map, posterior.mean(level, g));
        double[][] covariance = SmallMatrices.sandwich(map, covariances[k][g]);
        for (int a : FixedPart.tableOrder(level.names())) {
          String term = level.names().get(a);
          // The change of basis would leave rounding noise in an effect that has no variance.
          boolean varies =
              estimation.stats().getOrDefault(level.groups().name + ":sd(" + term + ")", 0.0) > 0;
          effects.add(
              new GroupEffect(
                  level.groups().name,
                  level.groups().label(g),
                  sample.indexRow(level.groups().order[level.groups().starts[g]]),
                  term,
                  varies ? mean[a] : 0,
                  varies ? Math.sqrt(Math.max(0, covariance[a][a])) : 0));
        }
      }
    }
    return effects;
  }

  /** Mundlak's test for one level, with the fit's own kind of errors. */
  public HypothesisTest correlatedEffects(int level) {
    Sample sample = spec.sample();
    List<RandomLevel> levels = RandomLevel.all(spec, sample);
    return GroupMeans.test(
        spec.model(),
        sample,
        levels.get(level).groups(),
        wider ->
            coefficients(
                Maximum.of(likelihood(spec, levels, wider)),
                sandwich(spec.model().errors(), sample, levels)));
  }

  /** The coefficients with other errors. It throws if the model cannot have them. */
  public Coefficients with(Errors errors) {
    Sample sample = spec.sample();
    Likelihood likelihood = rebuild(sample);
    return coefficients(
        likelihood, roots, likelihood.at(roots), sandwich(errors, sample, likelihood.levels));
  }

  private Likelihood rebuild(Sample sample) {
    return new Likelihood(
        RandomLevel.all(spec, sample), new FixedPart(spec.model(), sample), spec.restricted(), shift);
  }

  private static Optional<Sandwich> sandwich(Errors errors, Sample sample, List<RandomLevel> levels) {
    return Sandwich.of("mixed()", errors, sample, levels.stream().map(RandomLevel::groups).toList());
  }

  private static Likelihood likelihood(MixedSpec spec, List<RandomLevel> levels, FixedPart fixed) {
    if (spec.restricted()) {
      levels.forEach(level -> VarianceIdentifiability.refuseIfSpanned(level, fixed));
    }
    int p = fixed.size();
    Likelihood likelihood = new Likelihood(levels, fixed, spec.restricted(), new double[p]);
    RandomLevel inner = likelihood.inner.level;
    double[][] within = likelihood.inner.within();
    double[][] regressors = new double[p][p];
    for (int j = 0; j < p; j++) {
      System.arraycopy(within[j], 0, regressors[j], 0, j + 1);
    }
    Products.mirror(regressors);
    double left =
        within[p][p] - Cholesky.pivoted(regressors).quadraticForm(Arrays.copyOf(within[p], p));
    long spare =
        IntStream.range(0, inner.groups().levels)
            .mapToLong(g -> Math.max(0, inner.groups().size(g) - inner.width()))
            .sum();
    double total = Products.dot(fixed.olsResiduals, fixed.olsResiduals);
    if (spare > p && left < 1e-14 * within[p][p] + 1e-24 * total) {
      throw new PanelException(
          "Within each "
              + inner.groups().name
              + ", the model fits "
              + spec.model().formula().outcome().name()
              + " exactly, so the likelihood has no maximum. If the outcome is constant within"
              + " groups, keep one row of each.");
    }
    return likelihood;
  }

  private static Coefficients coefficients(Maximum maximum, Optional<Sandwich> sandwich) {
    return coefficients(
        maximum.likelihood(), maximum.parameters().roots(), maximum.value(), sandwich);
  }

  private static Coefficients coefficients(
      Likelihood likelihood,
      double[][][] roots,
      Likelihood.Value value,
      Optional<Sandwich> sandwich) {
    FixedPart fixed = likelihood.fixed;
    double[][] covariance =
        sandwich.isEmpty()
            ? SmallMatrices.scaled(value.variance(), value.bread())
            : sandwich
                .get()
                .covariance(
                    value.bread(),
                    fixed.basis.columns(),
                    new Posterior(likelihood, roots).residuals());
    return fixed.coefficients(likelihood.shift(value), covariance);
  }

  private static Layer layer(VarianceParameters parameters, int k) {
    List<RandomLevel> levels = parameters.levels;
    RandomLevel level = levels.get(k);
    return new Layer(
        level.term(),
        level.names(),
        level.groups().levels,
        IntStream.range(0, levels.size())
            .filter(other -> other != k && level.groups().isNestedIn(levels.get(other).groups()))
            .boxed()
            .toList(),
        parameters.isOnBoundary(k));
  }
}
