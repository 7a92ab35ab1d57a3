package io.panelkit;

import static io.panelkit.Figure.assertClose;
import static io.panelkit.Figure.simulated;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.result.HypothesisTest;
import io.panelkit.simulate.Simulation;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Absorbed pairs, unit trends, and the effects themselves. Figures are from independent dense
 * calculations, or are identities.
 */
class EffectsTest {
  private static final Panel FIRMS = Panel.of(Datasets.abdata());
  private static final Panel STATES = Panel.of(Datasets.cigar());
  private static final Panel JOBS = Panel.of(simulated("jobs.csv.gz"));

  @Test
  void aPairHasAnEffectForEachCombination() {
    Model model = FIRMS.model("n ~ w + k").absorb("sector:year");
    assertClose(model.within().coef("w"), -0.456537391663);
    assertClose(model.within().se("k"), 0.0228069469457);
    assertThat(model.within().stat("df_resid")).isEqualTo(818);
    assertClose(model.cluster().within().se("w"), 0.158334310194);
  }

  @Test
  void unitTrendsCostASlopeForEachUnitWithTwoRows() {
    Model model = STATES.model("lnC ~ lnP + lnY").unitTrends();
    assertClose(model.within().se("lnP"), 0.00997908323838);
    assertClose(model.cluster().within().se("lnP"), 0.0236999147196);
    assertClose(model.timeEffects().within().se("lnP"), 0.0265672686238);
    Fit gaps =
        Panel.of(Datasets.nlswork()).model("ln_wage ~ tenure + union + year").unitTrends().within();
    assertClose(gaps.coef("tenure"), 0.0141106082402);
    assertThat(gaps.stat("df_resid")).isEqualTo(11413);
    assertThat(gaps.terms()).doesNotContain("year");
  }

  @Test
  void trendsWithWeightsAndFactorsEqualTheirDummies() {
    Panel panel = Awkward.panel();
    StaticFit swept =
        panel.model("y ~ x1 + x2").weights("w").unitTrends().absorb("firm").timeEffects().within();
    StaticFit dummies =
        panel.model("y ~ x1 + x2 + i.firm + i.year + i.id:year").weights("w").within();
    Awkward.assertSame(swept, dummies, 1e-7, "x1", "x2");
    assertPredictsItsFittedValues(swept);
    assertThat(swept.diagnose().checks()).isNotEmpty();
    assertThat(swept.explain().toString()).contains("g[i] t");
  }

  @Test
  void manyLevelsWithTrendsEqualTrendsAsRegressors() {
    Panel panel =
        Panel.of(Simulation.of(60, 60).regressor("x", 1).generate(1))
            .with("g", "(id * (2 * t + 1) + t * t) % 1103");
    assertClose(
        panel.model("y ~ x").unitTrends().absorb("g").within().coef("x"),
        panel.model("y ~ x + i.id:t").absorb("g").within().coef("x"));
  }

  @Test
  void theOrderOfFactorsChangesNothing() {
    Model jobs = JOBS.model("y ~ x");
    assertClose(
        jobs.absorb("plant", "manager").within().se("x"),
        jobs.absorb("manager", "plant").within().se("x"));
    Model eras = STATES.with("era", "floor(year / 5)").model("lnC ~ lnP + lnY").cluster("year");
    assertClose(eras.absorb("era", "year").within().se("lnP"), 0.06092791195);
    assertClose(eras.absorb("year", "era").within().se("lnP"), 0.06092791195);
  }

  @Test
  void weightsMaySpanNinePowersOfTen() {
    Fit fit = JOBS.model("y ~ x").absorb("plant").weights("sales").within();
    assertThat(fit.coef("x")).isCloseTo(0.9809699469, within(1e-5));
    assertThat(fit.se("x")).isCloseTo(0.01697668163, within(2e-7));
  }

  @Test
  void unitEffectsBesideManyLevelsAreThoseOfDummies() {
    Panel panel =
        Panel.of(Simulation.of(300, 8).regressor("x", 1).generate(1))
            .with("g", "(id * (2 * t + 1) + t) % 1109");
    Table swept = panel.model("y ~ x").absorb("g").within().effects();
    Table dummies = panel.model("y ~ x + i.g").within().effects();
    for (String column : List.of("effect", "se")) {
      assertThat(swept.doubleColumn(column).asDoubleArray())
          .containsExactly(dummies.doubleColumn(column).asDoubleArray(), within(1e-6));
    }
  }

  @Test
  void theJackknifeWithTimeEffectsIsThatOfRefits() {
    Table data = Datasets.abdata();
    Function<Panel, Model> model = panel -> panel.model("n ~ w + k").timeEffects().weights("emp");
    List<Fit> refits =
        IntStream.rangeClosed(1, 140)
            .<Fit>mapToObj(firm -> model.apply(Panel.of(data).where("firm != " + firm)).within())
            .toList();
    Fit fit = model.apply(FIRMS).jackknife().within();
    for (String term : fit.terms()) {
      double mean = refits.stream().mapToDouble(one -> one.coef(term)).average().orElseThrow();
      assertClose(
          fit.se(term),
          Math.sqrt(
              139
                  / 140.0
                  * refits.stream().mapToDouble(one -> Math.pow(one.coef(term) - mean, 2)).sum()));
    }
  }

  @Test
  void testsForEffectsKeepTheFitsOwnRegressors() {
    Model model = Panel.of(Datasets.psid()).model("lwage ~ exp + wks + ed");
    HypothesisTest test = model.pooled().effectsF();
    assertThat(List.of(test.df(), test.denominatorDf())).containsExactly(593, 3568);
    assertClose(test.statistic(), 41.49060193);
    assertThat(model.within().effectsF().df()).isEqualTo(594);
    assertThat(model.mundlak().effectsF().df()).isEqualTo(591);
    assertClose(model.mundlak().breuschPagan().statistic(), 8355.844261);
  }

  @Test
  void predictionsTakeTheEffectsOfKnownUnitsAndPeriods() {
    Model model = FIRMS.where("sector > 3 | year < 1982").model("n ~ w + k");
    Table rows =
        Tables.of(
            "firm year w k",
            Tables.row(140, 1984, 3.42, -1.01),
            Tables.row(2, 1977, 2.69, 2.83),
            Tables.row(999, 1977, 2.69, 2.83));
    DoubleColumn units = model.within().predictWithEffects(rows).doubleColumn("prediction");
    assertClose(units.get(0), -0.00477670281818);
    assertThat(units.isMissing(2)).isTrue();
    assertClose(
        model.timeEffects().within().predictWithEffects(rows).doubleColumn("prediction").get(1),
        4.34385664093);
    assertThatThrownBy(() -> model.pooled().predictWithEffects(rows))
        .hasMessageContaining("no effects");
  }

  @Test
  void onItsOwnRowsAPredictionWithEffectsIsTheFittedValue() {
    Model model = Awkward.panel().model("y ~ x1 + x2");
    assertPredictsItsFittedValues(model.absorb("region:year", "firm").within());
    assertPredictsItsFittedValues(model.absorb("firm").timeEffects().pooled());
    assertPredictsItsFittedValues(Awkward.panel().model("y ~ x1 - 1").lsdv());
    assertPredictsItsFittedValues(model.mixed().slopes("id", "x1").intercept("firm").ml());
  }

  @Test
  void aRandomEffectIsAddedToThePrediction() {
    Model model = FIRMS.model("n ~ w + k");
    for (StaticFit fit : List.of(model.randomEffects(), model.mundlak())) {
      assertClose(
          fit.predictWithEffects(Datasets.abdata().first(1)).doubleColumn("prediction").get(0),
          fit.fitted().doubleColumn("fitted").get(0) + fit.effects().doubleColumn("effect").get(0));
    }
  }

  private static void assertPredictsItsFittedValues(Fit fit) {
    Table both = fit.fitted().joinOn("id", "year").inner(fit.predictWithEffects(Awkward.table()));
    assertThat(both.rowCount()).isEqualTo(fit.nobs());
    assertThat(both.doubleColumn("prediction").asDoubleArray())
        .containsExactly(both.doubleColumn("fitted").asDoubleArray(), within(1e-7));
  }
}
