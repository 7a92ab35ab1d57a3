package io.panelkit;

import io.panelkit.base.VarianceComponents;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Options in combination, on an awkward panel, against R and Python. See tools/reference. */
class StaticPeersTest {
  private final Panel panel = Awkward.panel();
  private final Model two = panel.model("y ~ x1 + x2");
  private final Model three = panel.model("y ~ x1 + x2 + f");

  @TestFactory
  Stream<DynamicTest> everyCaseMatches() {
    return Stream.of("awkward-r.json", "awkward-python.json")
        .flatMap(file -> ReferenceCase.in(file).stream())
        .map(
            reference ->
                DynamicTest.dynamicTest(
                    reference.id(),
                    () -> {
                      StaticFit fit = fit(reference.id());
                      reference.check(fit::coef, fit::se, name -> stat(fit, name));
                    }));
  }

  private StaticFit fit(String id) {
    String iv = "x1 ~ z1 + z2";
    return switch (id) {
      case "pooled-time-weights-robust" ->
          panel.model("y ~ x1 + x2 + f + kind").timeEffects().weights("w").robust().pooled();
      case "pooled-two-clusters" -> three.cluster("region", "firm").pooled();
      case "pooled-no-constant" -> panel.model("y ~ x1 + x2 - 1").pooled();
      case "pooled-absorb" -> two.absorb("firm", "kind").cluster("region").pooled();
      case "within-absorb-weights" -> three.timeEffects().absorb("firm").weights("w").within();
      case "within-time-region" -> three.timeEffects().cluster("region").within();
      case "within-cluster-year" -> two.cluster("year").within();
      case "within-weights-cluster" -> two.weights("w").cluster().within();
      case "lsdv-robust" -> two.robust().lsdv();
      case "between-robust" -> three.robust().between();
      case "between-region" -> three.cluster("region").between();
      case "differences-time-weights" ->
          three.timeEffects().weights("w").cluster("region").firstDifference();
      case "random-time" -> three.timeEffects().randomEffects(VarianceComponents.BALTAGI_CHANG);
      case "random-arellano" -> three.arellano().randomEffects(VarianceComponents.BALTAGI_CHANG);
      case "random-nerlove" -> two.randomEffects(VarianceComponents.NERLOVE);
      case "random-ml" -> three.timeEffects().randomEffectsMl();
      case "within-iv-time" -> two.iv(iv).timeEffects().within();
      case "within-iv-arellano" -> two.iv(iv).arellano().within();
      case "between-iv" -> three.iv(iv).between();
      case "within-tests" -> two.within();
      case "pooled-iv-weights-robust" -> three.iv(iv).weights("w").robust().pooled();
      case "pooled-iv-weights-region" -> three.iv(iv).weights("w").cluster("region").pooled();
      case "within-absorb-cluster" -> two.absorb("kind").cluster().within();
      case "within-time-cluster-year" -> two.timeEffects().cluster("year").within();
      case "within-iv-absorb-cluster" -> two.iv(iv).absorb("kind").cluster("region").within();
      case "within-weights-driscoll-kraay" ->
          panel.where("year <= 2005").model("y ~ x1 + x2").weights("w").driscollKraay(2).within();
      default -> throw new IllegalArgumentException(id);
    };
  }

  private static double stat(StaticFit fit, String name) {
    return switch (name) {
      case "nobs" -> fit.nobs();
      case "f" -> fit.wald().statistic();
      case "pesaran" -> fit.crossSectionalDependence().statistic();
      case "breusch_pagan" -> fit.breuschPagan().statistic();
      case "first_effect" -> fit.effects().doubleColumn("effect").getDouble(0);
      case "first_effect_se" -> fit.effects().doubleColumn("se").getDouble(0);
      default -> fit.stat(name);
    };
  }
}
