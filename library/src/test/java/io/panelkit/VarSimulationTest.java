package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.numeric.Parallel;
import io.panelkit.result.Interval;
import io.panelkit.result.Stability;
import io.panelkit.simulate.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** A simulated VAR(2) of a and b with unit effects and gaps, in which b does not cause a. */
class VarSimulationTest {
  private static final Map<String, Double> TRUTH =
      Map.of(
          "a:L1.a", 0.4, "a:L1.b", 0.0, "a:L2.a", -0.2, "a:L2.b", 0.0, "b:L1.a", 0.3, "b:L1.b", 0.3,
          "b:L2.a", 0.0, "b:L2.b", 0.0, "a:x", 0.5, "b:x", 0.0);

  private static Panel draw(int units, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<double[]> rows = new ArrayList<>();
    for (int unit = 0; unit < units; unit++) {
      double effect = 0.5 * random.nextGaussian();
      double a = 0;
      double before = 0;
      double b = 0;
      for (int t = -20; t < 9; t++) {
        double x = random.nextGaussian();
        double shock = random.nextGaussian();
        b = 0.3 * a + 0.3 * b - effect + 0.6 * shock + 0.8 * random.nextGaussian();
        double next = 0.4 * a - 0.2 * before + 0.5 * x + effect + shock;
        before = a;
        a = next;
        if (t >= 0 && random.nextDouble() > 0.05) {
          rows.add(Tables.row(unit, t, a, b, x));
        }
      }
    }
    return Panel.of(Tables.of("id t a b x", rows.toArray(double[][]::new)));
  }

  private static final Panel PANEL = draw(5_000, 1);
  private static final VarModel MODEL = PANEL.var("a", "b").lags(2).exogenous("x");

  @Test
  void everyVariantRecoversTheCoefficientsAndTheShocks() {
    for (VarModel model :
        List.of(
            MODEL,
            MODEL.differences(),
            MODEL.timeEffects(),
            MODEL.instrumentLags(2, 5).twoStep(),
            MODEL.instrumentLags(2).collapse())) {
      VarFit fit = model.gmm();
      TRUTH.forEach(
          (term, truth) ->
              assertThat(fit.coef(term))
                  .as(term)
                  .isCloseTo(truth, within(Math.min(0.08, 3.5 * fit.se(term)))));
      assertThat(fit.stat("cov(a,b)")).isCloseTo(0.6, within(0.05));
      assertThat(fit.warnings()).isEmpty();
    }
  }

  @Test
  void withinAndLovesMethodAreBiased() {
    assertThat(PANEL.model("a ~ L(1/2).(a b) + x").within().coef("L1.a")).isLessThan(0.35);
    Panel ar1 = Panel.of(Simulation.of(50_000, 8).autoregressive(0.5).generate(2));
    assertThat(ar1.var("y").gmm().coef("y:L1.y")).isCloseTo(0.5, within(0.015));
    assertThat(ar1.var("y").love().coef("y:L1.y")).isLessThan(0.46);
    assertThat(ar1.var("y").love().warnings())
        .singleElement()
        .asString()
        .contains("inconsistent in short panels");
  }

  @Test
  void oneVariableGivesDynamicGmm() {
    VarFit var = PANEL.var("a").lags(2).instrumentLags(2).twoStep().gmm();
    DynamicFit single = PANEL.dynamic().lags(2).orthogonal().noConstant().twoStep().gmm();
    assertThat(var.se("a:L2.a")).isCloseTo(single.se("L2.a"), within(1e-12));
  }

  @Test
  void twoStepErrorsAreCloseToTheSpreadOfTheEstimatesAndHansenHasItsSize() {
    List<VarFit> fits =
        Parallel.map(
            300,
            seed ->
                draw(300, seed)
                    .var("a", "b")
                    .lags(2)
                    .exogenous("x")
                    .instrumentLags(2, 5)
                    .collapse()
                    .twoStep()
                    .gmm());
    double spread =
        Math.sqrt(
            fits.stream()
                .mapToDouble(fit -> Math.pow(fit.coef("b:L1.a") - 0.3, 2))
                .average()
                .orElseThrow());
    assertThat(fits.stream().mapToDouble(fit -> fit.se("b:L1.a")).average().orElseThrow())
        .isCloseTo(spread, withinPercentage(13));
    assertThat(fits.stream().filter(fit -> fit.hansen().pValue() < 0.05).count())
        .isBetween(5L, 27L);
  }

  @Test
  void grangerTestsFindTheOneDirection() {
    VarFit fit = MODEL.gmm();
    assertThat(fit.granger("a", "b").pValue()).isLessThan(1e-10);
    assertThat(fit.granger("b", "a").pValue()).isGreaterThan(0.01);
    assertThat(fit.granger("b", "a").statistic())
        .isCloseTo(fit.test("a:L1.b", "a:L2.b").statistic(), within(1e-10));
  }

  @Test
  void rootsAreThoseOfTheTrueLagPolynomial() {
    Stability stability = MODEL.gmm().stability();
    assertThat(stability.isStable()).isTrue();
    assertThat(stability.moduli()[0]).isCloseTo(Math.sqrt(0.2), within(0.04));
    assertThat(Panel.of(Datasets.abdata()).var("n", "k").lags(2).gmm().warnings())
        .singleElement()
        .asString()
        .contains("explosive");
  }

  @Test
  void andrewsAndLuChooseTheTrueOrder() {
    assertThat(MODEL.selectLags(4).lags()).isEqualTo(2);
  }

  @Test
  void bandsAreSeededAndAsWideAsTheDeltaMethodSays() {
    VarFit fit = PANEL.var("a").lags(2).gmm();
    Interval band = Tables.onThreads(1, () -> fit.irf(3, 4_000, 5).interval("a", "a", 1));
    assertThat(Tables.onThreads(3, () -> fit.irf(3, 4_000, 5).interval("a", "a", 1)))
        .isEqualTo(band);
    double sd =
        Math.sqrt(
            fit.stat("cov(a,a)")
                * (Math.pow(fit.se("a:L1.a"), 2)
                    + Math.pow(fit.coef("a:L1.a"), 2) / (2 * fit.nobs())));
    assertThat(band.upper() - band.lower()).isCloseTo(2 * 1.96 * sd, withinPercentage(5));
  }

  @Test
  void residualsAndFittedValuesAddUpInEachEquation() {
    Table data = Datasets.abdata();
    VarFit fit = Panel.of(data).var("n", "k").gmm();
    assertThat(fit.fitted().doubleColumn("k").get(0))
        .isCloseTo(
            fit.coef("k:L1.n") * data.doubleColumn("n").get(0)
                + fit.coef("k:L1.k") * data.doubleColumn("k").get(0),
            within(1e-12));
    assertThat(fit.fitted().doubleColumn("k").get(0) + fit.residuals().doubleColumn("k").get(0))
        .isCloseTo(data.doubleColumn("k").get(1), within(1e-12));
  }
}
