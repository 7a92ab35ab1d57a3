package io.panelkit;

import static io.panelkit.Figure.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.Hausman;
import io.panelkit.base.PanelException;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.Interval;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Tests and combinations of coefficients. Figures are from independent dense calculations, or are
 * identities.
 */
class RestrictionsTest {
  private static final Panel EVENTS =
      Panel.of(Datasets.cigar())
          .with(
              "rel",
              "(state <= 20) * ((year > 77) * (year < 83) * (year - 77) + 6 * (year >= 83)) - 3");
  private static final Fit STUDY = EVENTS.model("lnC ~ lnP + i.rel").timeEffects().within();
  private static final Panel FIRMS = Panel.of(Datasets.abdata());
  private static final Panel PSID = Panel.of(Datasets.psid());

  @Test
  void aMinusThatStartsATermsNameBelongsToIt() {
    assertClose(STUDY.test("-1.rel = 0").statistic(), 0.218551371306);
    assertClose(STUDY.test("-2.rel = -1.rel").statistic(), 0.292257085844);
    assertClose(STUDY.combination("1.rel - -1.rel").coef(), 0.00242712148678);
    assertClose(STUDY.test("2.rel - 1.rel = 0").statistic(), 0.00774904783437);
    assertThat(STUDY.combination("2.rel -1.rel").coef())
        .isEqualTo(STUDY.coef("2.rel") - STUDY.coef("1.rel"));
    assertThat(STUDY.combination("-lnP").coef()).isEqualTo(-STUDY.coef("lnP"));
  }

  @Test
  void aNegativeBaseLevelIsNotTakenForMinusAnother() {
    assertThatThrownBy(() -> STUDY.test("-3.rel")).hasMessageContaining("base level");
  }

  @Test
  void clustersSupportOneRestrictionFewerThanTheirNumber() {
    Model model = PSID.model("lwage ~ exp + wks").cluster("fem");
    for (Fit fit : List.of(model.within(), model.gee(), model.moments().oneStep().gmm())) {
      assertThat(fit.test("exp", "wks").isAvailable()).isFalse();
      assertThat(fit.wald().isAvailable()).isFalse();
      assertThat(fit.warnings()).anyMatch(warning -> warning.contains("only 2 clusters"));
    }
  }

  @Test
  void errorsThatAreOnlyRoundingAreNamed() {
    assertThat(FIRMS.model("n ~ i.sector").cluster("sector").pooled().warnings())
        .singleElement()
        .asString()
        .contains("2.sector", "rounding error");
    assertThat(FIRMS.model("n ~ w + i.sector").cluster().pooled().warnings()).isEmpty();
  }

  @Test
  void anIndefiniteTwoWayCovarianceIsWarnedOf() {
    assertThat(
            FIRMS
                .model("n ~ w + k + ys + wage + capital + output")
                .cluster("sector", "year")
                .within()
                .warnings())
        .anyMatch(warning -> warning.contains("semidefinite"));
    assertThat(
            Panel.of(Datasets.cigar())
                .model("lnC ~ lnP")
                .cluster("state", "year")
                .within()
                .warnings())
        .isEmpty();
  }

  @Test
  void testAllTakesAFactorsLevelsOrAVariablesLags() {
    HypothesisTest years = FIRMS.model("n ~ w + i.year").within().testAll("i.year");
    assertClose(years.statistic(), 40.4715918145);
    assertThat(List.of(years.df(), years.denominatorDf())).containsExactly(8, 882);
    Fit lags = FIRMS.model("n ~ L(0/2).w + L.wage").cluster().within();
    assertClose(lags.testAll("L*.w").statistic(), 2.47644764794);
    assertThatThrownBy(() -> lags.testAll("i.w")).hasMessageContaining("No term matches");
    Fit products = FIRMS.model("n ~ w * i.sector").pooled();
    assertThat(products.testAll("i.sector").df()).isEqualTo(8);
    assertThat(products.testAll("i.sector#c.w", "w").df()).isEqualTo(9);
  }

  @Test
  void hausmanComparesOnlyWhatBothFitsIdentify() {
    Model model = PSID.model("lwage ~ exp + wks + i.t");
    assertClose(model.hausman(Hausman.BETWEEN).statistic(), 5.536819366);
    assertThat(model.hausman(Hausman.SIGMAMORE).statistic()).isCloseTo(5.530781792, within(5e-5));
    assertThat(model.hausman(Hausman.SIGMAMORE).toString()).contains("Not compared: exp");
    assertThat(
            model
                .moments()
                .orthogonal()
                .oneStep()
                .classical()
                .gmm()
                .hausman(model.randomEffects())
                .toString())
        .contains("Not compared: exp");
    Panel copied = PSID.with("twice", "2 * wks");
    assertThat(copied.model("lwage ~ exp + wks + twice").hausman().df()).isEqualTo(2);
  }

  @Test
  void hausmanMatchesProductsInEitherOrderAndSkipsRebasedLevels() {
    Panel states = Panel.of(Datasets.cigar());
    HypothesisTest test =
        states
            .model("lnC ~ lnP + lnP:lnY + lnPn")
            .within()
            .hausman(states.model("lnC ~ lnP + lnY:lnP + lnPn").randomEffects());
    assertThat(test.statistic()).isCloseTo(5.34117117924, within(5e-5));
    assertThat(
            FIRMS
                .model("n ~ w + i.year")
                .within()
                .hausman(FIRMS.model("n ~ w + ib1980.year").randomEffects())
                .toString())
        .contains("Not compared: 1977.year");
  }

  @Test
  void sigmalessPutsBothCovariancesOnTheWithinVariance() {
    assertThat(PSID.model("lwage ~ exp + exp2 + wks + ed").hausman(Hausman.SIGMALESS).statistic())
        .isCloseTo(2376.15149042, within(0.02));
  }

  @Test
  void aConfidenceLevelReachesTablesPlotsAndWhatIsDerived() {
    StaticFit fit = FIRMS.model("n ~ w + k").within();
    StaticFit narrow = fit.level(90);
    assertThat(narrow.interval("w")).isEqualTo(fit.interval("w", 0.9));
    assertThat(narrow.tidy().doubleColumn("upper").get(0))
        .isEqualTo(fit.interval("w", 0.9).upper());
    assertThat(
            List.of(
                narrow,
                narrow.margins(),
                narrow.combination("w + k"),
                narrow.plot(),
                narrow.plotEffects()))
        .allSatisfy(shown -> assertThat(shown.toString()).contains("90%").doesNotContain("95%"));
    assertThat(fit.toString()).contains("95% lower");
    VarFit var = FIRMS.var("n", "k").gmm();
    Interval band = var.irf(3).level(0.68).interval("k", "n", 2);
    assertThat(band).isEqualTo(var.level(0.68).irf(3).interval("k", "n", 2));
    assertThat(band.upper()).isLessThan(var.irf(3).interval("k", "n", 2).upper());
    assertThatThrownBy(() -> fit.level(5)).hasMessageContaining("between 0 and 1");
  }

  /** The system property {@code fuzz.cases} lengthens the run. */
  @Test
  void anyTextGivesAResultOrARefusal() {
    String[] pieces =
        "lnP|-1.rel|1.rel|-3.rel|_cons|`|(|)|+|-|*|/|=|==| |0|1e308|1e-320|2.|.|L.|i.|:|#|?|^|I(|ib(|é|\\|$|[|0.10000000149"
            .split("\\|");
    SplittableRandom random = new SplittableRandom(1);
    int answered = 0;
    for (long n = 0; n < Long.getLong("fuzz.cases", 3_000); n++) {
      String text =
          random
              .ints(1 + random.nextInt(n % 50 == 0 ? 300 : 7), 0, pieces.length)
              .mapToObj(i -> pieces[i])
              .collect(Collectors.joining());
      for (Function<String, Object> call :
          List.<Function<String, Object>>of(STUDY::test, STUDY::combination, STUDY::testAll)) {
        try {
          answered += call.apply(text).toString().isEmpty() ? 0 : 1;
        } catch (PanelException e) {
          assertThat(e.getMessage()).as(text).isNotBlank();
        }
      }
    }
    assertThat(answered).isPositive();
  }
}
