package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelkit.base.Covariance;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tech.tablesaw.api.Table;

/** Printed figures, and those of other programs, which mixed/peers.R records. */
class MixedReferenceTest {
  private static final Model WAGES =
      Panel.of(Datasets.psid()).model("lwage ~ exp + exp2 + wks + ed");
  private static final Model JOBS = Panel.of(Datasets.abdata()).model("n ~ w + k");

  static ReferenceCase peer(String id) {
    try (InputStream stream = MixedReferenceTest.class.getResourceAsStream("/mixed/peers.json")) {
      return new ObjectMapper()
          .readTree(stream)
          .valueStream()
          .map(ReferenceCase::new)
          .filter(c -> c.id().equals(id))
          .findFirst()
          .orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The one row of a table that has these values in its first two columns. */
  static double lookUp(Table table, String first, String second, String column) {
    int[] rows =
        IntStream.range(0, table.rowCount())
            .filter(
                r -> table.getString(r, 0).equals(first) && table.getString(r, 1).equals(second))
            .toArray();
    assertThat(rows).hasSize(1);
    return table.doubleColumn(column).getDouble(rows[0]);
  }

  private static Fit fit(String id) {
    MixedModel slopes = WAGES.mixed().slopes("id", "exp", "wks");
    return switch (id) {
      case "mixed-slopes-cameron", "mixed-slopes-ml" -> slopes.ml();
      case "mixed-slopes-independent" -> slopes.covariance(Covariance.INDEPENDENT).ml();
      case "mixed-intercept-ml" -> WAGES.mixed().intercept("id").ml();
      case "mixed-intercept-reml" -> WAGES.mixed().intercept("id").reml();
      case "mixed-intercept-robust" -> WAGES.cluster().mixed().intercept("id").ml();
      case "mixed-two-way" -> WAGES.mixed().intercept("id").intercept("t").ml();
      case "mixed-nested" -> JOBS.mixed().intercept("sector").intercept("firm").reml();
      case "gee-exchangeable" -> WAGES.arellano().gee();
      case "gee-exchangeable-unbalanced" -> JOBS.arellano().gee();
      case "swamy-grunfeld" -> Panel.of(Datasets.grunfeld()).model("inv ~ value + capital").swamy();
      default -> throw new IllegalArgumentException(id);
    };
  }

  @TestFactory
  Stream<DynamicTest> everyReferenceCasePasses() {
    return ReferenceCase.in("mixed.json").stream()
        .map(c -> DynamicTest.dynamicTest(c.id(), () -> c.check(fit(c.id()), Map.of())));
  }

  @Test
  void slopesReproduceCameronsPrintedDigits() {
    Fit fit = fit("mixed-slopes-cameron");
    assertThat(fit.stat("loglik")).isCloseTo(509.00191, within(5e-6));
    Map.of(
            "id:sd(_cons)", 0.6042978,
            "se:id:sd(_cons)", 0.0511419,
            "lower:id:sd(_cons)", 0.5119336,
            "upper:id:sd(_cons)", 0.7133265,
            "id:corr(exp,_cons)", 0.0036853,
            "lower:id:corr(wks,_cons)", -0.6352413,
            "upper:id:corr(_cons,wks)", -0.3090207,
            "upper:sd(residual)", 0.1355172)
        .forEach((name, want) -> assertThat(fit.stat(name)).as(name).isCloseTo(want, within(1e-7)));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void randomInterceptIsRandomEffectsByMaximumLikelihood() {
    for (Model model : List.of(WAGES, JOBS)) {
      Fit mixed = model.mixed().intercept(model == WAGES ? "id" : "firm").ml();
      Fit effects = model.randomEffectsMl();
      assertThat(mixed.stat("loglik")).isCloseTo(effects.stat("loglik"), within(1e-7));
      assertThat(mixed.stat("sd(residual)")).isCloseTo(effects.stat("sigma_e"), within(1e-7));
      assertThat(mixed.stat((model == WAGES ? "id" : "firm") + ":icc"))
          .isCloseTo(effects.stat("rho"), within(1e-7));
      for (String term : effects.terms()) {
        assertThat(mixed.coef(term)).isCloseTo(effects.coef(term), within(1e-7));
      }
    }
  }

  @Test
  void thousandsOfUnitsWithSingletonsGetTheEffectsOfRandomEffectsMl() {
    Model women = Panel.of(Datasets.nlswork()).model("ln_wage ~ age + tenure");
    Table mixed = women.mixed().intercept("idcode").ml().effects("idcode");
    Table plain = women.randomEffectsMl().effects();
    assertThat(mixed.column(0).asList()).isEqualTo(plain.column(0).asList());
    for (String column : List.of("effect", "se")) {
      assertThat(mixed.doubleColumn(column).asDoubleArray())
          .containsExactly(plain.doubleColumn(column).asDoubleArray(), within(1e-7));
    }
  }

  @Test
  void structuredCovariancesAgreeWithNlme() {
    MixedModel slopes = JOBS.mixed().slopes("firm", "w", "k");
    peer("exchangeable").check(slopes.covariance(Covariance.EXCHANGEABLE).ml(), Map.of());
    peer("identity").check(slopes.covariance(Covariance.IDENTITY).reml(), Map.of());
  }

  @Test
  void predictedEffectsAndTheirErrorsAgreeWithLme4() {
    MixedModel slope = JOBS.mixed().slopes("firm", "k");
    Map.of(
            "effects-slopes", slope.ml(),
            "effects-nested", slope.slopes("sector", "w").reml(),
            "effects-crossed", slope.intercept("sector").intercept("year").ml())
        .forEach((id, fit) -> peer(id).check(fit::coef, fit::se, name -> figure(fit, name)));
  }

  private static double figure(MixedFit fit, String name) {
    String[] words = name.split(" ", -1);
    return switch (words[0]) {
      case "effect", "se" -> lookUp(fit.effects(words[1]), words[2], words[3], words[0]);
      case "residual" -> lookUp(fit.residuals(), "2", "1979", name);
      case "fitted" -> lookUp(fit.fitted(), "2", "1979", name);
      default -> fit.stat(name);
    };
  }

  @TestFactory
  Stream<DynamicTest> theMaximumIsNeverBelowLme4s() {
    return MixedDesign.all().stream()
        .map(
            design ->
                DynamicTest.dynamicTest(
                    design.number() + " " + design.structure(),
                    () -> {
                      MixedFit fit = design.fit();
                      assertThat(fit.stat("loglik")).isGreaterThan(design.loglik() - 1e-4);
                      assertThat(fit.stat("converged")).isEqualTo(1);
                    }));
  }
}
