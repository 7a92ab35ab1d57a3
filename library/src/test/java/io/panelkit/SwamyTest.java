package io.panelkit;

import static io.panelkit.MixedReferenceTest.lookUp;
import static io.panelkit.MixedTest.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.SwamyRule;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class SwamyTest {
  private static final Panel FIRMS = Panel.of(Datasets.grunfeld());
  private static final Model SMOKING = Panel.of(Datasets.cigar()).model("lnC ~ lnP + lnY");

  @Test
  void plmsRuleCorrectsTheSpreadWhenItCan() {
    SwamyFit fit = SMOKING.swamy(SwamyRule.PLM);
    MixedReferenceTest.peer("swamy-plm").check(fit, Map.of());
    assertThat(fit.toMarkdown()).contains("less their mean sampling covariance");
    SwamyFit indefinite = FIRMS.model("inv ~ value + capital").swamy(SwamyRule.PLM);
    ReferenceCase.of("mixed.json", "swamy-grunfeld").check(indefinite, Map.of());
    assertThat(indefinite.toMarkdown()).contains("indefinite");
  }

  /** The figures are the textbook formulas worked in R, not Stata's output. */
  @Test
  void theDefaultNeverCorrectsTheSpread() {
    SwamyFit fit = SMOKING.swamy();
    Table own = fit.unitCoefficients();
    MixedReferenceTest.peer("swamy-stata")
        .check(
            fit,
            Map.of(
                "predictor", lookUp(own, "1", "lnP", "coef"),
                "predictor_se", lookUp(own, "1", "lnP", "se")));
    assertThat(fit.constancy().df()).isEqualTo(3 * 45);
    assertThat(fit.toMarkdown()).contains("xtrc");
    assertThat(fit.explain().toString()).contains("β1[i] lnP[it]", "xtrc lnC lnP lnY");
  }

  @Test
  void unitsWithNoRegressionOfTheirOwnAreNamedAndLeftOut() {
    Panel p = FIRMS.with("stock", "capital * (firm != 7)");
    SwamyFit fit = p.where("firm != 3 | year < 1938").model("inv ~ value + stock").swamy();
    Fit without = p.where("firm != 3 & firm != 7").model("inv ~ value + stock").swamy();
    assertThat(fit.dropped())
        .map(Object::toString)
        .contains(
            "1 unit with fewer than 4 rows (3)",
            "1 unit with no independent variation in stock (7)",
            "23 rows of those units");
    assertThat(fit.units()).isEqualTo(8);
    assertThat(fit.residuals().rowCount()).isEqualTo(fit.nobs()).isEqualTo(160);
    assertThat(fit.coef("stock")).isCloseTo(without.coef("stock"), within(1e-10));
    assertThat(fit.diagnose().checks().get(3).figure()).isEqualTo("2");
  }

  @Test
  void aQuadraticInTheYearLosesNoDigits() {
    Fit raw = FIRMS.model("inv ~ value + year + year^2").swamy();
    Fit centred = FIRMS.with("c", "year - 1945").model("inv ~ value + c + c^2").swamy();
    assertThat(raw.coef("year^2")).isCloseTo(centred.coef("c^2"), withinPercentage(1e-6));
    assertThat(raw.se("value")).isCloseTo(centred.se("value"), withinPercentage(1e-6));
  }

  @Test
  void theJackknifeRefitsWithoutEachUnit() {
    double[] refits =
        IntStream.rangeClosed(1, 10)
            .mapToDouble(
                i -> FIRMS.where("firm != " + i).model("inv ~ value").swamy().coef("value"))
            .toArray();
    double mean = DoubleStream.of(refits).average().orElseThrow();
    assertThat(FIRMS.model("inv ~ value").jackknife().swamy().se("value"))
        .isCloseTo(
            Math.sqrt(0.9 * DoubleStream.of(refits).map(b -> (b - mean) * (b - mean)).sum()),
            within(1e-12));
  }

  @Test
  void modelsWithNoUnitRegressionsAreRefused() {
    refused(() -> Panel.of(Datasets.psid()).model("lwage ~ exp + ed").swamy(), "variation in ed");
    refused(() -> FIRMS.where("firm == 1").model("inv ~ value").swamy(), "two or more");
    refused(() -> SMOKING.timeEffects().swamy(), "timeEffects()");
    refused(() -> SMOKING.cluster().swamy(), "cluster(");
  }

  @Test
  void anExactFitInEveryUnitIsRefused() {
    Model exact = FIRMS.with("y", "firm + 0.3 * value").model("y ~ value");
    assertThatThrownBy(exact::swamy).hasMessageContaining("Within each firm");
  }

  @Test
  void valuesWhoseSquaresOverflowAreNamed() {
    Panel huge = FIRMS.with("big", "value * 1e160");
    assertThatThrownBy(huge.model("big ~ capital")::swamy)
        .hasMessageContaining("big are too large");
    assertThatThrownBy(huge.model("inv ~ big")::gee).hasMessageContaining("big are too large");
  }
}
