package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.Exogeneity;
import io.panelkit.numeric.Parallel;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.simulate.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each estimator on simulated unbalanced panels with gaps, where the truth is known. */
class MomentSimulationTest {
  private static final Simulation CORRELATED =
      Simulation.of(4_000, 6)
          .regressor("x", 1)
          .persistent("x", 0.7)
          .correlatedEffects("x", 0.8)
          .heteroskedastic(0.3)
          .attrition(0.08);
  private static final Simulation UNCORRELATED =
      Simulation.of(4_000, 6).regressor("x", 1).persistent("x", 0.7).attrition(0.08);

  private static Panel draw(Simulation design, long seed) {
    return Panel.of(Tables.thinned(design.generate(seed), 0.05, seed));
  }

  private static void recovers(Estimates fit, String term, double truth) {
    assertThat(fit.coef(term)).as(term).isCloseTo(truth, within(3.5 * fit.se(term)));
    assertThat(fit.se(term)).as(term).isLessThan(0.06);
  }

  private static void misses(Estimates fit, String term, double truth) {
    assertThat(Math.abs(fit.coef(term) - truth)).as(term).isGreaterThan(6 * fit.se(term));
  }

  /** Of 300 tests at 5%, between 5 and 27 reject with probability 0.998. */
  private static void hasNominalSize(IntFunction<HypothesisTest> test) {
    List<HypothesisTest> tests = Parallel.map(300, test);
    assertThat(tests).allMatch(HypothesisTest::isAvailable);
    assertThat(tests.stream().filter(one -> one.pValue() < 0.05).count()).isBetween(5L, 27L);
  }

  @Test
  void chamberlainAllowsCorrelatedEffectsAndRandomEffectsGmmDetectsThem() {
    Model model = draw(CORRELATED, 1).model("y ~ x");
    misses(model.cluster().pooled(), "x", 1);
    recovers(model.moments().chamberlain(), "x", 1);
    assertThat(model.moments().randomEffects().stat("incremental_sargan_p")).isLessThan(1e-6);
  }

  @Test
  void randomEffectsGmmIsMorePreciseWhenTheEffectsAreUncorrelated() {
    MomentModel model = draw(UNCORRELATED, 2).model("y ~ x").timeEffects().moments();
    recovers(model.randomEffects(), "x", 1);
    assertThat(model.randomEffects().se("x")).isLessThan(model.chamberlain().se("x"));
  }

  @Test
  void arellanoBoverIdentifiesACorrelatedRegressorThatNeverChanges() {
    Random random = new Random(3);
    List<double[]> rows = new ArrayList<>();
    for (int unit = 0; unit < 4_000; unit++) {
      double effect = random.nextGaussian();
      double common = random.nextGaussian();
      double schooling = effect + common;
      for (int t = 1; t <= 5; t++) {
        double x = common + random.nextGaussian();
        rows.add(
            Tables.row(
                unit, t, x + 0.5 * schooling + effect + random.nextGaussian(), x, schooling));
      }
    }
    Model model =
        Panel.of(Tables.thinned(Tables.of("id t y x ed", rows.toArray(double[][]::new)), 0.2, 3))
            .model("y ~ x + ed");
    misses(model.cluster().pooled(), "ed", 0.5);
    assertThat(model.within().terms()).doesNotContain("ed");
    recovers(model.moments().arellanoBover("ed"), "ed", 0.5);
  }

  @Test
  void weakExogeneityAllowsFeedback() {
    Model model = draw(CORRELATED.predetermined("x", 0.8), 4).model("y ~ x");
    misses(model.cluster().within(), "x", 1);
    recovers(model.moments().orthogonal().exogeneity(Exogeneity.WEAK).gmm(), "x", 1);
    recovers(model.moments().differences().exogeneity(Exogeneity.WEAK).gmm(), "x", 1);
  }

  @Test
  void eachExogeneityGivesItsCountOfInstruments() {
    MomentModel model = Panel.of(Datasets.psid()).model("lwage ~ wks + ed").moments();
    assertThat(
            Stream.of(Exogeneity.values())
                .map(kind -> model.exogeneity(kind).gmm().stat("instruments")))
        .containsExactly(7 + 2.0, 28 + 2.0, 49 + 2.0);
  }

  @Test
  void oneStepIsWithinInDeviationsAndPooled2slsOnClusteredData() {
    Model psid = Panel.of(Datasets.psid()).model("lwage ~ wks + occ");
    assertThat(psid.moments().oneStep().chamberlain().coef("wks"))
        .isCloseTo(psid.within().coef("wks"), within(1e-11));
    Model clustered = Panel.of(Datasets.abdata(), "sector").model("n ~ w + k").iv("w ~ ys + wage");
    assertThat(clustered.moments().oneStep().gmm().se("w"))
        .isCloseTo(clustered.arellano().pooled().se("w"), within(1e-9));
    assertThat(clustered.moments().orthogonal().oneStep().gmm().coef("w"))
        .isCloseTo(clustered.within().coef("w"), within(1e-9));
  }

  @Test
  void knownNoiseIsCorrectedInEveryTransformation() {
    Model model = draw(CORRELATED.measurementError("x", 0.5), 5).model("y ~ x");
    misses(model.cluster().pooled(), "x", 1);
    misses(model.cluster().within(), "x", 1);
    recovers(model.mismeasured("x").orthogonal().knownVariances(0.25), "x", 1);
    recovers(model.mismeasured("x").differences().knownVariances(0.25), "x", 1);
    assertThatThrownBy(() -> model.mismeasured("x").orthogonal().knownVariances(5))
        .hasMessageContaining("smaller variances");
  }

  @Test
  void aReliabilityUndoesTheAttenuationOfOneRegressor() {
    Model model = Panel.of(Datasets.psid()).model("lwage ~ ed");
    GmmFit fit = model.mismeasured("ed").knownReliabilities(0.8);
    assertThat(fit.coef("ed")).isCloseTo(model.pooled().coef("ed") / 0.8, within(1e-12));
    assertThat(fit.se("ed")).isCloseTo(model.arellano().pooled().se("ed") / 0.8, within(1e-12));
  }

  @Test
  void aSecondMeasureRecoversTheSlopeAndBothVariances() {
    GmmFit fit =
        draw(CORRELATED.measurementError("x", 0.7).secondMeasure("x", 1), 6)
            .model("y ~ x")
            .mismeasured("x")
            .orthogonal()
            .secondMeasure("x_2");
    recovers(fit, "x", 1);
    assertThat(fit.stat("coef_reverse")).isCloseTo(1, within(0.06));
    assertThat(fit.stat("var_error")).isCloseTo(0.49, within(0.05));
    assertThat(fit.stat("var_error_second")).isCloseTo(1, within(0.05));
  }

  @Test
  void grilichesHausmanRecoversTheSlopeInLevels() {
    Model model = draw(UNCORRELATED.measurementError("x", 1), 7).model("y ~ x");
    misses(model.cluster().pooled(), "x", 1);
    recovers(model.mismeasured("x").grilichesHausman(), "x", 1);
  }

  @Test
  void grilichesHausmanInDifferencesAllowsEffectsOtherRegressorsAndMovingAverageNoise() {
    Simulation design =
        Simulation.of(20_000, 8)
            .regressor("x", 1)
            .persistent("x", 0.7)
            .correlatedEffects("x", 0.5)
            .regressor("w", -1)
            .measurementError("x", 0.8, 0.6)
            .attrition(0.05);
    Model model = draw(design, 8).model("y ~ x + w").timeEffects();
    misses(model.cluster().within(), "x", 1);
    misses(model.mismeasured("x").differences().grilichesHausman(), "x", 1);
    GmmFit fit = model.mismeasured("x").differences().movingAverage(1).grilichesHausman();
    recovers(fit, "x", 1);
    recovers(fit, "w", -1);
  }

  @Test
  void dynamicGmmRecoversTheLagWhereOlsAndWithinDoNot() {
    DynamicModel model =
        draw(CORRELATED.autoregressive(0.5).endogenous("x", 0.4), 9).model("y ~ x").dynamic();
    misses(model.pooled(), "L1.y", 0.5);
    misses(model.within(), "L1.y", 0.5);
    recovers(model.endogenous("x").orthogonal().twoStep().gmm(), "L1.y", 0.5);
    recovers(model.endogenous("x").system().twoStep().gmm(), "x", 1);
  }

  @Test
  void overidentificationTestsHaveAboutTheirNominalSize() {
    Simulation small = Simulation.of(800, 4).regressor("x", 1).persistent("x", 0.6).attrition(0.08);
    Simulation noisy = small.measurementError("x", 0.6).secondMeasure("x", 0.6);
    hasNominalSize(
        seed ->
            draw(small.correlatedEffects("x", 1), seed)
                .model("y ~ x")
                .moments()
                .chamberlain()
                .hansen());
    hasNominalSize(seed -> draw(small, seed).model("y ~ x").moments().randomEffects().hansen());
    hasNominalSize(
        seed -> draw(small, seed).model("y ~ x").moments().randomEffects().tests().get(1));
    hasNominalSize(
        seed ->
            draw(small.regressor("w", 1).correlatedEffects("w", 1), seed)
                .model("y ~ x + w")
                .moments()
                .arellanoBover("w")
                .hansen());
    hasNominalSize(
        seed -> draw(noisy, seed).model("y ~ x").mismeasured("x").grilichesHausman().hansen());
    hasNominalSize(
        seed ->
            draw(noisy, seed)
                .model("y ~ x")
                .mismeasured("x")
                .differences()
                .grilichesHausman()
                .hansen());
    hasNominalSize(
        seed ->
            draw(noisy, seed).model("y ~ x").mismeasured("x").secondMeasure("x_2").tests().get(1));
    hasNominalSize(
        seed ->
            draw(small.autoregressive(0.4), seed)
                .model("y ~ x")
                .dynamic()
                .system()
                .twoStep()
                .gmm()
                .hansen());
  }
}
