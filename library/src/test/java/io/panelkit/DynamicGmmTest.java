package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.Convention;
import io.panelkit.base.Dropped;
import io.panelkit.base.LagInstrument;
import io.panelkit.base.PanelException;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.simulate.Simulation;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class DynamicGmmTest {
  private static final Panel AB = Panel.of(Datasets.abdata());
  private static final DynamicModel EMPLOYMENT = AB.model("n ~ w + k").dynamic();

  private static void agrees(Estimates fit, double tolerance, Object... termCoefSe) {
    for (int i = 0; i < termCoefSe.length; i += 3) {
      String term = (String) termCoefSe[i];
      assertThat(fit.coef(term)).as(term).isCloseTo((double) termCoefSe[i + 1], within(tolerance));
      assertThat(fit.se(term)).as(term).isCloseTo((double) termCoefSe[i + 2], within(tolerance));
    }
  }

  private static void sameSlopes(Estimates a, Estimates b, double tolerance, String... terms) {
    Stream.of(terms).forEach(term -> agrees(a, tolerance, term, b.coef(term), b.se(term)));
  }

  @Test
  void theFirstLineShowsStatasDigits() {
    DynamicFit fit = Panel.of(Datasets.psid()).dynamic().lags(2).gmm();
    for (String shown : List.of(fit.toString(), fit.toHtml().replaceAll("<[^>]*>", ""))) {
      assertThat(shown)
          .contains(
              "0.5707517",
              "0.0333941",
              "0.2675649",
              "0.0242641",
              "1.203588",
              "0.164496",
              "2380",
              "1253.03",
              "AR(1)",
              "AR(2)",
              "Hansen",
              "L(2/.).lwage");
    }
  }

  /**
   * plm 2.6-2: pgmm(n ~ lag(n) + w + k | lag(n, 2:99) + lag(w, 1:99) + lag(k, 2:99), model =
   * "twosteps").
   */
  @Test
  void rolesGivePlmsWindows() {
    DynamicFit fit = EMPLOYMENT.predetermined("w").endogenous("k").noConstant().twoStep().gmm();
    agrees(
        fit,
        1e-8,
        "L1.n",
        0.36639210339,
        0.115870107411,
        "w",
        -0.80241849518,
        0.089856831329,
        "k",
        0.47184523242,
        0.092197132743);
    assertThat(fit.hansen().statistic()).isCloseTo(104.5974081, within(1e-6));
  }

  /**
   * plm 2.6-2: pgmm(n ~ lag(n) + w + k | lag(n, 2:99) + lag(w, 2:99), model = "twosteps",
   * transformation = "ld").
   */
  @Test
  void anUncorrelatedRegressorInstrumentsEachEquationAsInPlm() {
    DynamicFit fit =
        EMPLOYMENT
            .endogenous("w")
            .uncorrelated("k")
            .system()
            .convention(Convention.XTABOND2)
            .noConstant()
            .twoStep()
            .gmm();
    agrees(
        fit,
        1e-8,
        "L1.n",
        0.78746228298,
        0.051875564469,
        "w",
        0.08200150145,
        0.025512935483,
        "k",
        0.17675955462,
        0.041226119562);
  }

  /** plm 2.6-2: pgmm(n ~ lag(n) + w | lag(n, 3:99), effect = "twoways", model = "twosteps"). */
  @Test
  void movingAverageErrorsShiftTheWindows() {
    // plm leaves out the difference for 1978, which no lag 3 reaches; Stata keeps it.
    DynamicFit fit =
        AB.where("year >= 1978")
            .model("n ~ w")
            .dynamic()
            .movingAverage(1)
            .timeEffects()
            .twoStep()
            .gmm();
    agrees(fit, 1e-8, "L1.n", 0.85178757676, 0.18216161112, "w", -0.33003441006, 0.13807250290);
    assertThat(fit.tests()).map(HypothesisTest::name).contains("AR(3)");
  }

  /** plm 2.6-2: pgmm(n ~ lag(n) + w | lag(n, 2:99) | w + ys, model = "onestep"). */
  @Test
  void anOutsideInstrumentIsDifferencedLikeARegressor() {
    agrees(
        AB.model("n ~ w").dynamic().instruments("ys").gmm(),
        1e-8,
        "L1.n",
        0.86780941026,
        0.11094882309,
        "w",
        -0.71129739867,
        0.16138145590);
  }

  @Test
  void llullsAndersonHsiaoEstimatorsGiveTheirOwnFigures() {
    assertThat(AB.dynamic().andersonHsiao().coef("L1.n")).isCloseTo(1.514, within(5e-4));
    assertThat(AB.dynamic().andersonHsiao(LagInstrument.DIFFERENCE).coef("L1.n"))
        .isCloseTo(0.487, within(5e-4));
  }

  @Test
  void theConstantLeavesTheSlopesAlone() {
    sameSlopes(
        EMPLOYMENT.twoStep().gmm(),
        EMPLOYMENT.twoStep().noConstant().gmm(),
        1e-9,
        "L1.n",
        "w",
        "k");
  }

  @Test
  void differencesAndDeviationsAgreeOnABalancedPanelWithAllLags() {
    DynamicModel model = Panel.of(Datasets.psid()).dynamic().twoStep();
    sameSlopes(model.gmm(), model.orthogonal().gmm(), 1e-8, "L1.lwage");
  }

  @Test
  void rowOrderAndThreadsChangeNoBit() {
    Table data =
        Tables.thinned(
            Simulation.of(3_000, 7).autoregressive(0.5).regressor("x", 1).generate(1), 0.1, 2);
    Function<Table, String> bits =
        table ->
            Panel.of(table)
                .model("y ~ x")
                .dynamic()
                .predetermined("x")
                .system()
                .twoStep()
                .gmm()
                .toCsv();
    assertThat(Tables.onThreads(5, () -> bits.apply(Tables.shuffled(data, 3))))
        .isEqualTo(Tables.onThreads(1, () -> bits.apply(data)));
  }

  @Test
  void aMeasurementInTheFirstColumnIsNotTakenForTheUnit() {
    Table data = Datasets.abdata().selectColumns("n", "year", "firm");
    assertThatThrownBy(() -> Panel.of(data))
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll("'n'", "Panel.of(data, unit, time)");
  }

  @Test
  void textUnitsGiveTheSameFit() {
    Table data = Datasets.abdata();
    data.replaceColumn(
        "firm",
        StringColumn.create(
            "firm", data.column("firm").asList().stream().map(firm -> "firm " + firm)));
    sameSlopes(
        Panel.of(data).dynamic().twoStep().gmm(), AB.dynamic().twoStep().gmm(), 1e-9, "L1.n");
  }

  @Test
  void aRegressorsLevelAndScaleDoNotMatter() {
    UnaryOperator<DynamicModel> options =
        model -> model.system().convention(Convention.XTABOND2).twoStep();
    DynamicFit plain = options.apply(EMPLOYMENT).gmm();
    DynamicFit moved =
        options
            .apply(AB.with("w", "w + 1e6").with("k", "k * 1e8").model("n ~ w + k").dynamic())
            .gmm();
    sameSlopes(moved, plain, 1e-8, "L1.n", "w");
    assertThat(moved.coef("k") * 1e8).isCloseTo(plain.coef("k"), within(1e-8));
    assertThat(moved.coef("_cons") + 1e6 * moved.coef("w"))
        .isCloseTo(plain.coef("_cons"), within(1e-6));
  }

  @Test
  void aRegressorThatTheEffectAbsorbsIsDroppedAndNamed() {
    Panel noisy = AB.with("size", "(sector + 0.1 * year) - 0.1 * year");
    for (DynamicModel model :
        List.of(
            noisy.model("n ~ w + size").dynamic(),
            noisy.model("n ~ w + size").dynamic().orthogonal())) {
      DynamicFit fit = model.gmm();
      assertThat(fit.terms()).containsExactly("L1.n", "w", "_cons");
      assertThatThrownBy(() -> fit.coef("size"))
          .hasMessageContaining("dropped as constant within units");
    }
  }

  @Test
  void collinearTimeDummiesCostNoDegreeOfFreedom() {
    DynamicFit dummies = EMPLOYMENT.timeEffects().twoStep().gmm();
    DynamicFit withTrend = AB.model("n ~ w + k + year").dynamic().timeEffects().twoStep().gmm();
    assertThat(withTrend.hansen().df()).isEqualTo(dummies.hansen().df()).isEqualTo(27);
    assertThat(withTrend.dropped()).anyMatch(d -> d.names().equals(List.of("1984.year")));
    sameSlopes(withTrend, dummies, 1e-8, "L1.n", "w");
  }

  @Test
  void aTermBuiltFromTheOutcomeIsNeverItsOwnInstrument() {
    DynamicFit derived = AB.with("before", "L.n").model("n ~ before").dynamic().lags(0).gmm();
    assertThat(derived.coef("before")).isCloseTo(AB.dynamic().gmm().coef("L1.n"), within(1e-10));
  }

  @Test
  void aPanelTooShortForAr2StillHasEstimates() {
    DynamicFit fit = Panel.of(Datasets.psid()).where("t <= 4").dynamic().gmm();
    assertThat(fit.se("L1.lwage")).isPositive();
    assertThat(fit.serialCorrelation(1).isAvailable()).isTrue();
    assertThat(fit.serialCorrelation(2).reason().orElseThrow()).contains("too short");
    assertThat(fit.toString()).contains("AR(2) is unavailable");
  }

  @Test
  void tooManyInstrumentsAreCountedAndRefused() {
    Table data =
        Simulation.of(30, 60)
            .autoregressive(0.5)
            .regressor("a", 1)
            .regressor("b", 1)
            .regressor("c", 1)
            .regressor("d", 1)
            .regressor("e", 1)
            .generate(1);
    DynamicModel model =
        Panel.of(data).model("y ~ a + b + c + d + e").dynamic().endogenous("a", "b", "c", "d", "e");
    assertThatThrownBy(model::gmm)
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll(
            (6 * 58 * 59 / 2 + 1) + " instruments", "collapse()", "instrumentLags");
    assertThat(model.collapse().gmm().stat("instruments")).isEqualTo(6 * 58 + 1);
  }

  @Test
  void moreInstrumentsThanUnitsIsAWarning() {
    assertThat(Panel.of(Datasets.grunfeld()).dynamic().gmm().warnings())
        .singleElement()
        .asString()
        .contains("more instruments", "Hansen");
    assertThat(AB.dynamic().gmm().warnings()).isEmpty();
  }

  @Test
  void unitsThatVanishAreCounted() {
    DynamicFit fit = AB.where("firm > 3 | year == 1980").dynamic().gmm();
    assertThat(fit.units()).isEqualTo(137);
    assertThat(fit.dropped())
        .map(Dropped::toString)
        .contains("3 units with no row in first differences");
    assertThat(
            fit.dropped().stream()
                    .filter(d -> d.kind() == Dropped.Kind.ROWS)
                    .mapToInt(Dropped::count)
                    .sum()
                + fit.nobs())
        .isEqualTo(1031);
  }

  @Test
  void residualsAreKeyedWhateverTheRowOrder() {
    Table data = Datasets.abdata();
    DynamicFit fit = Panel.of(Tables.shuffled(data, 5)).dynamic().gmm();
    Table residuals = fit.residuals();
    assertThat(residuals.columnNames()).containsExactly("firm", "year", "residual");
    assertThat(List.of(residuals.get(0, 0), residuals.get(0, 1))).containsExactly(1, 1978);
    double fitted = fit.coef("_cons") + fit.coef("L.n") * data.doubleColumn("n").get(0);
    assertThat(fit.fitted().doubleColumn("fitted").get(0)).isCloseTo(fitted, within(1e-12));
    assertThat(residuals.doubleColumn("residual").get(0))
        .isCloseTo(data.doubleColumn("n").get(1) - fitted, within(1e-12));
  }

  @Test
  void anUnderIdentifiedModelSaysWhatItLacks() {
    assertThatThrownBy(
            () -> AB.dynamic().lags(3).instrumentLags("n", 2, 2).collapse().noConstant().gmm())
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll("under-identified", "3 coefficients", "1 instrument", "lacks 2");
  }

  @Test
  void optionsThatMakeNoSenseAreRefused() {
    assertThatThrownBy(() -> EMPLOYMENT.predetermined("ys").gmm())
        .hasMessageContaining("no regressor");
    assertThatThrownBy(() -> EMPLOYMENT.predetermined("w").endogenous("w").gmm())
        .hasMessageContaining("both");
    assertThatThrownBy(() -> EMPLOYMENT.collapse("w").gmm())
        .hasMessageContaining("no GMM-type instruments");
    assertThatThrownBy(() -> EMPLOYMENT.system().andersonHsiao()).hasMessageContaining("system()");
    assertThatThrownBy(() -> EMPLOYMENT.twoStep().within()).hasMessageContaining("twoStep()");
    assertThatThrownBy(() -> EMPLOYMENT.instrumentLags("n", 4, 2)).hasMessageContaining("empty");
    assertThatThrownBy(() -> AB.model("n ~ w").cluster("year").dynamic().gmm())
        .hasMessageContaining("inside one cluster");
    assertThatThrownBy(() -> Panel.of(Datasets.abdata(), "firm").dynamic())
        .hasMessageContaining("order in time");
  }

  @Test
  void longRunEffectsFollowTheDeltaMethod() {
    DynamicFit fit = AB.model("n ~ L(0/1).w + k").dynamic().lags(2).timeEffects().gmm();
    double room = 1 - fit.coef("L1.n") - fit.coef("L2.n");
    double effect = (fit.coef("w") + fit.coef("L1.w")) / room;
    double[] gradient = {effect / room, effect / room, 1 / room, 1 / room};
    double variance =
        IntStream.range(0, 16)
            .mapToDouble(i -> gradient[i / 4] * gradient[i % 4] * fit.covariance()[i / 4][i % 4])
            .sum();
    assertThat(fit.longRun().terms()).containsExactly("w", "k");
    agrees(fit.longRun(), 1e-12, "w", effect, Math.sqrt(variance));
    assertThat(fit.combination("(w + L.w) / (1 - L1.n - L2.n)").se())
        .isCloseTo(Math.sqrt(variance), within(1e-12));
  }

  @Test
  void theBootstrapIsSeededAndNearTheRobustError() {
    DynamicModel model =
        Panel.of(Simulation.of(1_000, 6).autoregressive(0.4).generate(4)).dynamic();
    double se = Tables.onThreads(1, () -> model.bootstrap(300, 9).gmm().se("L1.y"));
    assertThat(Tables.onThreads(3, () -> model.bootstrap(300, 9).gmm().se("L1.y"))).isEqualTo(se);
    // The error of a standard deviation from 300 draws is about 4%.
    assertThat(se).isCloseTo(model.gmm().se("L1.y"), withinPercentage(15));
  }

  @Test
  void clusteringCopiesOfEachUnitGivesTheFitOnTheOriginals() {
    Table once = Datasets.abdata();
    once.addColumns(once.intColumn("firm").copy().setName("original"));
    Table twice = once.copy();
    twice.replaceColumn("firm", twice.intColumn("firm").map(firm -> firm + 1_000).setName("firm"));
    twice.append(once);
    DynamicFit clustered =
        Panel.of(twice).model("n ~ w").cluster("original").dynamic().system().twoStep().gmm();
    DynamicFit plain = Panel.of(once).model("n ~ w").dynamic().system().twoStep().gmm();
    sameSlopes(clustered, plain, 1e-9, "L1.n", "w", "_cons");
    Stream.of("hansen", "ar1", "ar2")
        .forEach(
            name -> assertThat(clustered.stat(name)).isCloseTo(plain.stat(name), within(1e-7)));
  }

  @Test
  void llullsBoundsComeFromTheDynamicChain() {
    for (ReferenceCase c : ReferenceCase.in("bounds.json")) {
      DynamicModel model =
          AB.model(c.id().endsWith("regressors") ? "n ~ w + k" : "n ~ 1").arellano().dynamic();
      c.check(c.id().contains("ols") ? model.noConstant().pooled() : model.within(), Map.of());
    }
  }
}
