package io.panelkit;

import static io.panelkit.Awkward.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.Hausman;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tech.tablesaw.api.Table;

/** Badly scaled, nearly collinear and weakly connected data. */
class StaticAccuracyTest {
  private final Panel panel = Awkward.panel();

  @TestFactory
  Stream<DynamicTest> shiftingOrScalingARegressorKeepsEightDigits() {
    Panel moved = panel.with("x1", "x1 + 1e6").with("x2", "x2 * 1e8").with("f", "f - 1e6");
    return Awkward.estimators().entrySet().stream()
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.getKey(),
                    () -> {
                      Function<Panel, StaticFit> fit =
                          data -> {
                            Model model = data.model("y ~ x1 + x2 + f").cluster();
                            return entry
                                .getValue()
                                .apply(
                                    entry.getKey().equals("ec2sls")
                                        ? model.iv("x1 ~ z1 + z2")
                                        : model);
                          };
                      StaticFit want = fit.apply(panel);
                      StaticFit got = fit.apply(moved);
                      assertThat(got.terms()).isEqualTo(want.terms());
                      assertSame(got, want, 1e-8, "x1");
                      assertThat(got.coef("x2") * 1e8)
                          .isCloseTo(want.coef("x2"), withinPercentage(1e-6));
                      assertThat(got.wald().statistic())
                          .isCloseTo(want.wald().statistic(), withinPercentage(1e-6));
                    }));
  }

  @Test
  void aCubicInTheYearFitsAsItsCentredFormDoes() {
    Model raw = panel.model("y ~ x1 + year + year^2 + year^3");
    Model centred = panel.with("year2", "year - 2005").model("y ~ x1 + year2 + year2^2 + year2^3");
    for (Function<Model, StaticFit> estimator :
        List.<Function<Model, StaticFit>>of(
            Model::pooled,
            Model::within,
            Model::randomEffects,
            Model::randomEffectsMl,
            m -> m.cluster().within(),
            m -> m.absorb("firm").robust().lsdv(),
            m -> m.jackknife().within())) {
      StaticFit got = estimator.apply(raw);
      StaticFit want = estimator.apply(centred);
      assertThat(got.coef("year^3")).isCloseTo(want.coef("year2^3"), withinPercentage(1e-4));
      assertThat(got.se("year^3")).isCloseTo(want.se("year2^3"), withinPercentage(1e-4));
      assertThat(got.wald().statistic()).isCloseTo(want.wald().statistic(), withinPercentage(1e-4));
      assertThat(got.test("year", "year^2", "year^3").statistic())
          .isCloseTo(want.test("year2", "year2^2", "year2^3").statistic(), withinPercentage(1e-4));
    }
    assertThat(raw.hausman(Hausman.SIGMAMORE).statistic())
        .isCloseTo(centred.hausman(Hausman.SIGMAMORE).statistic(), withinPercentage(1e-2));
  }

  @Test
  void aRegressorAbsorbedUpToRoundingIsDroppedAndNamed() {
    Panel noisy =
        panel
            .with("same", "(f + x2) - x2")
            .with("age", "year / 7 + f / 3")
            .with("sum", "x1 / 3 + x2 / 7");
    StaticFit fit = noisy.model("y ~ x1 + same + x2 + age + sum").timeEffects().within();
    assertThat(fit.terms()).containsExactly("x1", "x2", "_cons");
    assertThat(fit.toString()).contains("absorbed by the effects (same, age)");
    assertThatThrownBy(() -> fit.coef("sum")).hasMessageContaining("collinear");
    assertThat(noisy.model("y ~ x1 + same").firstDifference().terms()).containsExactly("x1");
  }

  @Test
  void aSumStoredInSinglePrecisionIsStillCollinear() {
    Table data = StaticIdentitiesTest.simulated(1, 50, 4);
    data.addColumns(
        data.doubleColumn("x1")
            .add(data.doubleColumn("x2"))
            .map(x -> (double) x.floatValue())
            .setName("sum"));
    assertThat(Panel.of(data).model("y ~ x1 + x2 + sum").within().terms()).doesNotContain("sum");
  }

  @Test
  void absorptionConvergesOnChainsOfFirmsLinkedBySingleMovers() {
    Random random = new Random(2);
    List<double[]> rows = new ArrayList<>();
    int workers = 3_000;
    for (int worker = 0; worker < workers; worker++) {
      int home = worker + worker / 1_000;
      for (int t = 0; t < 4; t++) {
        int firm = home + t / 2;
        double x = random.nextGaussian() + 0.01 * firm;
        rows.add(
            new double[] {
              worker,
              t,
              x + Math.sqrt(firm) + random.nextGaussian(),
              x + 1e6,
              firm,
              4 * worker + t / 2,
              Math.log(firm + 1.0) + worker / 3.0
            });
      }
    }
    Panel chains =
        Panel.of(StaticIdentitiesTest.table(rows, "id", "t", "y", "x", "firm", "spell", "spanned"));
    StaticFit fit = chains.model("y ~ x + spanned").absorb("firm").within();
    // In a chain, workers and firms together span a dummy for each spell. There are three chains.
    StaticFit spells =
        Panel.of(StaticIdentitiesTest.table(rows, "id", "t", "y", "x", "firm", "spell"), "spell")
            .model("y ~ x")
            .within();
    assertSame(fit, spells, 1e-9, "x");
    assertThat(fit.stat("df_resid")).isEqualTo(spells.stat("df_resid"));
    assertThat(fit.terms()).doesNotContain("spanned");
    assertSame(chains.model("y ~ x").absorb("id", "firm").pooled(), spells, 1e-9, "x");
  }

  @Test
  void redundancyAmongThreeFactorsIsCounted() {
    Panel ages = panel.with("age", "year - id + 7 * floor(id / 7)");
    assertSame(
        ages.model("y ~ x1").timeEffects().absorb("age").within(),
        ages.model("y ~ x1 + i.id + i.year + i.age").pooled(),
        1e-9,
        "x1");
  }
}
