package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.result.HypothesisTest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * The GMM and measurement-error cases of static.json and iv.json. Most are from independent code,
 * as their sources say.
 */
class MomentReferenceTest {
  private static final Panel PSID = Panel.of(Datasets.psid());

  /**
   * One case was computed from lwage's five decimals, and is too tight for its single-precision
   * form.
   */
  private static final Panel DECIMAL = PSID.with("lwage", "round(lwage * 1e5) / 1e5");

  private static final Model GARCIA =
      Panel.of(Datasets.nlswork())
          .with("age2", "age^2")
          .model("ln_wage ~ tenure + age + age2 + not_smsa")
          .iv("tenure ~ union + south");
  private static final MismeasuredModel WEEKS =
      PSID.model("lwage ~ wks").mismeasured("wks").classical();
  private static final MomentModel LEVELS =
      PSID.model("lwage ~ wks + occ + fem + ed").moments().classical();

  private static final Map<String, Supplier<GmmFit>> FITS =
      Map.ofEntries(
          Map.entry(
              "psid-chamberlain-gmm",
              () -> PSID.model("lwage ~ wks + occ").moments().classical().chamberlain()),
          Map.entry("psid-re-gmm", LEVELS::randomEffects),
          Map.entry("psid-arellano-bover-ht-gmm", () -> LEVELS.arellanoBover("wks", "ed")),
          Map.entry("garcia-gmm-iid", () -> GARCIA.moments().oneStep().classical().gmm()),
          Map.entry("nlswork-gmm-iid", () -> GARCIA.moments().oneStep().classical().gmm()),
          Map.entry("garcia-gmm-hac", () -> GARCIA.moments().hac().gmm()),
          Map.entry("nlswork-gmm-hac", () -> GARCIA.moments().hac().gmm()),
          Map.entry("nlswork-panel-gmm-twostep", () -> GARCIA.moments().classical().gmm()),
          Map.entry(
              "psid-errors-in-variables",
              () ->
                  DECIMAL
                      .model("lwage ~ exp + wks + ed")
                      .mismeasured("wks", "ed")
                      .knownVariances(4, 0.5)),
          Map.entry("psid-griliches-hausman-levels", WEEKS::grilichesHausman),
          Map.entry(
              "psid-griliches-hausman-differences", () -> WEEKS.differences().grilichesHausman()),
          Map.entry(
              "psid-griliches-hausman-ma1",
              () -> WEEKS.differences().movingAverage(1).grilichesHausman()));

  /** The ids of the cases that this class covers. */
  static Set<String> covered() {
    return FITS.keySet();
  }

  @TestFactory
  Stream<DynamicTest> reproducesTheReferenceFigures() {
    List<ReferenceCase> cases =
        Stream.of("static.json", "iv.json")
            .flatMap(file -> ReferenceCase.in(file).stream())
            .filter(c -> FITS.containsKey(c.id()))
            .toList();
    assertThat(cases).hasSameSizeAs(FITS.keySet());
    return cases.stream()
        .map(c -> DynamicTest.dynamicTest(c.id(), () -> check(c, FITS.get(c.id()).get())));
  }

  private static void check(ReferenceCase c, GmmFit fit) {
    // With a homoskedastic weight, R's J is Sargan's statistic.
    HypothesisTest j = c.id().endsWith("iid") ? fit.sargan() : fit.hansen();
    c.check(
        fit,
        Map.of(
            "hansen_j", j.statistic(),
            "hansen_df", j.df(),
            "hansen_j_correlated", fit.stats().getOrDefault("hansen_correlated", Double.NaN),
            "incremental_df", fit.stats().getOrDefault("incremental_sargan_df", Double.NaN)));
  }
}
