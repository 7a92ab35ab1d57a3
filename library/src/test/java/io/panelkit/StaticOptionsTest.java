package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.Dropped;
import io.panelkit.base.Hausman;
import io.panelkit.base.PanelException;
import io.panelkit.numeric.Tails;
import io.panelkit.result.HypothesisTest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tech.tablesaw.api.Table;

/** Each option works or is refused, and the awkward cases say what happened. */
class StaticOptionsTest {
  private final Panel panel = Awkward.panel();
  private final Model model = panel.model("y ~ x1 + x2 + f");

  @TestFactory
  Stream<DynamicTest> anOptionChangesTheResultOrIsRefusedByName() {
    Map<String, UnaryOperator<Model>> options = new LinkedHashMap<>();
    options.put("timeEffects", Model::timeEffects);
    options.put("absorb", m -> m.absorb("firm"));
    options.put("weights", m -> m.weights("w"));
    options.put("iv", m -> m.iv("x2 ~ z1 + z2 + w"));
    options.put("robust", Model::robust);
    options.put("arellano", Model::arellano);
    options.put("driscollKraay", Model::driscollKraay);
    options.put("jackknife", Model::jackknife);
    options.put("bootstrap", m -> m.bootstrap(20, 1));
    options.put("region", m -> m.cluster("region"));
    options.put("year", m -> m.cluster("id", "year"));
    Map<String, String> refused =
        Map.of(
            "absorb", "(?!pooled|within|lsdv).*",
            "weights", "(?!pooled|within|lsdv|firstDifference).*",
            "iv", "kiefer|randomEffectsMl|mundlak|hausmanTaylor|amemiyaMacurdy|breuschMizonSchmidt",
            "driscollKraay", "between|orthogonalDeviations|kiefer",
            "year", "between|orthogonalDeviations|kiefer");
    Model plain = panel.where("year <= 2005").model("y ~ x1 + x2 + f");
    return Awkward.estimators().entrySet().stream()
        .flatMap(
            estimator ->
                options.entrySet().stream()
                    .map(
                        option ->
                            DynamicTest.dynamicTest(
                                estimator.getKey() + " with " + option.getKey(),
                                () -> {
                                  Model base =
                                      estimator.getKey().equals("ec2sls")
                                          ? plain.iv("x1 ~ z1 + z2")
                                          : plain;
                                  Supplier<StaticFit> fit =
                                      () ->
                                          estimator.getValue().apply(option.getValue().apply(base));
                                  if (estimator
                                      .getKey()
                                      .matches(refused.getOrDefault(option.getKey(), ""))) {
                                    assertThatThrownBy(fit::get)
                                        .isInstanceOf(PanelException.class)
                                        .hasMessageContaining(option.getKey());
                                  } else {
                                    StaticFit with = fit.get();
                                    assertThat(with.se("x2"))
                                        .isPositive()
                                        .isNotEqualTo(estimator.getValue().apply(base).se("x2"));
                                    assertThat(with.explain().toString())
                                        .contains("Moment conditions", "In Stata");
                                    assertThat(with.diagnose().checks())
                                        .hasSizeGreaterThanOrEqualTo(4);
                                    assertThat(with.fitted().rowCount())
                                        .isEqualTo(with.residuals().rowCount());
                                  }
                                })));
  }

  @Test
  void clusteredDataFitWhateverNeedsNoTime() {
    Model clustered = Panel.of(Awkward.table(), "id").model("y ~ x1 + x2 + f");
    Awkward.estimators()
        .forEach(
            (name, estimator) -> {
              if (name.matches("first.*|kiefer|amemiya.*|breusch.*")) {
                assertThatThrownBy(() -> estimator.apply(clustered))
                    .hasMessageContaining("order in time");
              } else if (!name.equals("ec2sls")) {
                Awkward.assertSame(
                    estimator.apply(clustered.cluster()),
                    estimator.apply(model.cluster()),
                    1e-9,
                    "x1");
              }
            });
    assertThat(clustered.within().serialCorrelation().reason())
        .contains("the data have no time column");
    assertThat(clustered.within().diagnose().checks()).hasSize(4);
    assertThatThrownBy(clustered::driscollKraay).hasMessageContaining("order in time");
  }

  @Test
  void clusteredPValuesUseTWithOneLessThanTheClusters() {
    StaticFit fit = model.cluster("region").within();
    assertThat(fit.wald().denominatorDf()).isEqualTo(11);
    assertThat(fit.pValue("x2")).isEqualTo(Tails.twoSided(fit.coef("x2") / fit.se("x2"), 11));
    assertThat(fit.toString()).contains("12 clusters", "11 degrees of freedom");
  }

  @Test
  void singletonsAreKeptAndCountedUntilDifferenced() {
    StaticFit within = model.within();
    assertThat(within.stat("singletons")).isPositive();
    StaticFit differences = model.firstDifference();
    int lostUnits =
        differences.dropped().stream()
            .filter(d -> d.reason().equals("with no two consecutive rows"))
            .mapToInt(Dropped::count)
            .sum();
    assertThat(differences.units() + lostUnits).isEqualTo(within.units());
    assertThat(differences.residuals().intColumn("year").asList()).doesNotContain(2001, 2007);
  }

  @Test
  void residualsAreKeyedWhateverTheRowOrder() {
    StaticFit fit = model.timeEffects().weights("w").within();
    Table joined =
        Awkward.table()
            .joinOn("id", "year")
            .with(fit.residuals())
            .join()
            .joinOn("id", "year")
            .with(fit.fitted())
            .join();
    assertThat(joined.rowCount()).isEqualTo(fit.nobs());
    assertThat(joined.doubleColumn("fitted").add(joined.doubleColumn("residual")).asDoubleArray())
        .containsExactly(joined.doubleColumn("y").asDoubleArray(), within(1e-10));
    assertThat(
            joined
                .doubleColumn("residual")
                .multiply(joined.doubleColumn("w"))
                .multiply(joined.doubleColumn("x1"))
                .sum())
        .isCloseTo(0, within(1e-8));
  }

  @Test
  void anIndefiniteHausmanDifferenceIsSaidAndNeverMadePositive() {
    Model wage = Panel.of(Datasets.psid()).model("lwage ~ exp + exp^2 + wks + ed");
    assertThat(wage.hausman().toString().replaceAll("\\s+", " "))
        .contains("not positive definite", "cluster().hausman()");
    Model investment = Panel.of(Datasets.grunfeld()).model("inv ~ value + capital");
    assertThat(investment.within().hausman(investment.randomEffects()).statistic())
        .isEqualTo(investment.hausman().statistic());
    HypothesisTest reversed = investment.randomEffects().hausman(investment.within());
    assertThat(reversed.statistic()).isNaN();
    assertThat(reversed.reason().orElseThrow()).contains("negative (-2.33)");
  }

  @Test
  void randomEffectsFitWhenYearDummiesMakeTheBetweenRegressionSingular() {
    Panel grunfeld = Panel.of(Datasets.grunfeld());
    StaticFit fit = grunfeld.model("inv ~ value + capital").timeEffects().randomEffects();
    assertThat(fit.terms()).hasSize(22).contains("1954.year");
    double between = grunfeld.model("inv ~ value + capital").between().stat("rmse");
    assertThat(fit.stat("sigma_u"))
        .isCloseTo(
            Math.sqrt(between * between - Math.pow(fit.stat("sigma_e"), 2) / 20), within(1e-8));
  }

  @Test
  void aNegativeEffectVarianceGivesPooledEstimatesAndAWarning() {
    Panel alternating = Panel.of(Datasets.grunfeld()).with("y", "(-1)^year * (1 + firm / 10)");
    for (StaticFit fit :
        List.of(
            alternating.model("y ~ 1").randomEffects(),
            alternating.model("y ~ 1").randomEffectsMl())) {
      assertThat(fit.stat("sigma_u")).isZero();
      assertThat(fit.se("_cons"))
          .isCloseTo(alternating.model("y ~ 1").pooled().se("_cons"), withinPercentage(0.3));
      assertThat(fit.warnings()).singleElement().asString().contains("pooled");
    }
  }

  @Test
  void aLagOfTheOutcomeIsWarnedOf() {
    assertThat(panel.model("y ~ L.y").within().warnings())
        .singleElement()
        .asString()
        .contains("Nickell");
    assertThat(panel.with("past", "L.y").model("y ~ past").randomEffects().warnings())
        .anyMatch(text -> text.contains("outcome's past"));
    assertThat(panel.model("y ~ L.x1").within().warnings()).isEmpty();
  }

  @Test
  void zeroWeightsDropRowsAndNegativeOnesAreRefused() {
    StaticFit fit =
        panel.with("v", "w * (year > 2002)").model("y ~ x1").weights("v").cluster().within();
    StaticFit kept = panel.where("year > 2002").model("y ~ x1").weights("w").cluster().within();
    Awkward.assertSame(fit, kept, 1e-12, "x1");
    assertThat(fit.nobs()).isEqualTo(kept.nobs());
    assertThatThrownBy(() -> model.weights("x1")).hasMessageContaining("cannot be negative");
  }

  @Test
  void firstStageIsTheRegressionOnTheInstruments() {
    StaticFit fit = model.iv("x1 ~ z1 + z2").cluster().within();
    StaticFit direct = panel.where("!missing(y)").model("x1 ~ x2 + z1 + z2").cluster().within();
    Awkward.assertSame(fit.firstStage("x1"), direct, 1e-10, "z1", "z2", "_cons");
    assertThat(fit.stat("first_stage_f"))
        .isCloseTo(direct.test("z1", "z2").statistic(), withinPercentage(1e-8));
    assertThat(fit.hansen().statistic()).isEqualTo(fit.stat("hansen"));
    assertThat(model.iv("x1 ~ w").within().warnings()).anyMatch(text -> text.contains("weak"));
  }

  @Test
  void ec2slsJudgesOnlyTheExcludedInstruments() {
    StaticFit fit = model.iv("x1 ~ z1").ec2sls();
    assertThat(fit.stat("first_stage_f"))
        .isCloseTo(fit.firstStage("x1").test("z1", "mean(z1)").statistic(), withinPercentage(1e-8));
    assertThatThrownBy(() -> fit.firstStage("x2")).hasMessageContaining("instrumented regressor");
    StaticFit mundlak = model.mundlak();
    assertThat(mundlak.test("mean(x1)", "mean(x2)").statistic())
        .isCloseTo(mundlak.stat("mundlak"), withinPercentage(1e-8));
  }

  @Test
  void modelsThatCannotBeFittedSayWhy() {
    assertThatThrownBy(() -> panel.model("y ~ x1").iv("x1 ~ f").within())
        .hasMessageContainingAll("not identified", "nothing new is left of f");
    assertThatThrownBy(() -> model.hausmanTaylor("x1", "x2", "f"))
        .hasMessageContaining("not identified");
    assertThatThrownBy(() -> model.hausmanTaylor("z1")).hasMessageContaining("in no regressor");
    assertThatThrownBy(model::ec2sls).hasMessageContaining("needs instruments");
    assertThatThrownBy(() -> panel.model("f ~ x1").randomEffects())
        .hasMessageContaining("σ_e is zero");
    assertThatThrownBy(() -> panel.model("y ~ f").firstDifference())
        .hasMessageContaining("nothing to estimate");
    assertThatThrownBy(() -> panel.where("year == 2003").model("y ~ x1").within())
        .hasMessageContaining("leaves none");
    assertThatThrownBy(() -> panel.where("year == 2003").model("y ~ x1").randomEffects())
        .hasMessageContaining("repeated rows");
    assertThatThrownBy(() -> panel.where("id == 9").model("y ~ x1").cluster().pooled())
        .hasMessageContaining("single value of id");
    assertThatThrownBy(() -> model.cluster().hausman(Hausman.SIGMAMORE))
        .hasMessageContaining("classical errors");
    assertThatThrownBy(() -> Panel.of(Datasets.grunfeld()).model("inv ~ value").kiefer())
        .hasMessageContaining("more units than periods");
  }

  @Test
  void anExactFitAndTooFewClustersGiveNoTest() {
    StaticFit exact = panel.with("y", "2 * x1 + f").model("y ~ x1").within();
    assertThat(exact.warnings()).singleElement().asString().contains("exact");
    assertThat(exact.wald().isAvailable()).isFalse();
    StaticFit few = panel.model("y ~ x1 + x2 + f").cluster("kind").pooled();
    assertThat(few.wald().isAvailable()).isFalse();
    assertThat(few.test("x1", "x2", "f").isAvailable()).isFalse();
    assertThat(few.test("x1", "x2").isAvailable()).isTrue();
  }

  @Test
  void driscollKraayRefusesLagsBeyondTheSample() {
    Model wages = Panel.of(Datasets.psid()).model("lwage ~ wks");
    assertThat(wages.driscollKraay(6).within().se("wks")).isPositive();
    assertThatThrownBy(() -> wages.driscollKraay(7).within())
        .hasMessageContainingAll("driscollKraay(7)", "6 apart");
  }

  @Test
  void aUnitForEachRowIsNamedAsTheCause() {
    assertThatThrownBy(() -> panel.where("year == 2003").model("y ~ x1").lsdv())
        .hasMessageContainingAll("Each value of id has a single complete row", "pooled()");
  }

  @Test
  void aPairIsAbsorbedInAnyProgramsSpelling() {
    Panel firms = Panel.of(Datasets.abdata());

    Model numbered = firms.with("pair", "sector * 10000 + year").model("n ~ w").absorb("pair");
    assertThat(firms.model("n ~ w + i.sector*i.year").within().coef("w"))
        .isCloseTo(numbered.within().coef("w"), within(1e-10));
    for (String pairs : List.of("sector:year", "i.sector#i.year", "sector^year")) {
      assertThat(firms.model("n ~ w").absorb(pairs).within().coef("w"))
          .isCloseTo(numbered.within().coef("w"), within(1e-10));
    }
  }
}
