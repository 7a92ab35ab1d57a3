package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.Hausman;
import io.panelkit.base.VarianceComponents;
import io.panelkit.result.Description;
import io.panelkit.result.HypothesisTest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tech.tablesaw.api.Table;

/** The figures that Stata, R and gretl print for the static estimators, reached through the DSL. */
class StaticReferenceTest {
  private static final String PSID = "lwage ~ exp + exp2 + wks + ed";
  private static final String WAGES =
      "ln_wage ~ grade + age + age2 + ttl_exp + ttl_exp2 + tenure + tenure2 + black + not_smsa +"
          + " south";
  private static final String GARCIA = "ln_wage ~ tenure + age + age2 + not_smsa";
  private static final String[] CORRELATED = {"exp", "wks", "ms", "union", "ed"};

  private final Panel psid = Panel.of(Datasets.psid()).with("exp2", "exp^2");

  /** R's figures come from the five decimals of lwage, which the bundled copy rounds as Stata's. */
  private final Panel decimal = psid.with("lwage", "round(lwage * 1e5) / 1e5");

  private final Panel abdata = Panel.of(Datasets.abdata());
  private final Panel nlswork =
      Panel.of(Datasets.nlswork())
          .with("age2", "age^2")
          .with("ttl_exp2", "ttl_exp^2")
          .with("tenure2", "tenure^2")
          .with("black", "race == 2");
  private final Model wage = psid.model(PSID);
  private final Model decimalWage = decimal.model(PSID);
  private final Model investment = Panel.of(Datasets.grunfeld()).model("inv ~ value + capital");
  private final Model employment = abdata.model("n ~ w + k + ys");
  private final Model demand = Panel.of(Datasets.cigar()).model("lnC ~ lnP + lnY + lnPn");

  @TestFactory
  Stream<DynamicTest> leastSquaresMatches() {
    Map<String, Supplier<StaticFit>> fits = new LinkedHashMap<>();
    fits.put("psid-pooled", wage::pooled);
    fits.put("psid-pooled-cluster", wage.cluster()::pooled);
    fits.put("psid-within-cluster", wage.cluster()::within);
    fits.put("psid-lsdv-cluster", wage.cluster()::lsdv);
    fits.put("psid-between", wage::between);
    fits.put("psid-re-cluster", wage.cluster()::randomEffects);
    fits.put("psid-fd-cluster", wage.cluster()::firstDifference);
    fits.put("psid-kiefer-fgls", decimalWage::kiefer);
    fits.put("nlswork-within", nlswork.model(WAGES)::within);
    fits.put("nlswork-within-cluster", nlswork.model(WAGES).robust()::within);
    fits.put(
        "nlswork-within-f-effects",
        nlswork.model("ln_wage ~ age + age2 + tenure + not_smsa + union + south")::within);
    fits.put("nlswork-between", nlswork.model(WAGES)::between);
    fits.put("nlswork-re", nlswork.model(WAGES)::randomEffects);
    fits.put("nlswork-re-ml", nlswork.model(WAGES)::randomEffectsMl);
    fits.put(
        "nlswork-fd-gaps-wooldridge",
        nlswork.model("ln_wage ~ age + age2 + ttl_exp + tenure + tenure2 + south").cluster()
            ::firstDifference);
    fits.put(
        "nlswork-mundlak-re", nlswork.model("ln_wage ~ tenure + age + i.race").cluster()::mundlak);
    fits.put("grunfeld-pooled-hc1", investment.robust()::pooled);
    fits.put("grunfeld-within-time", investment.absorb("year")::pooled);
    fits.put("grunfeld-within-twoway", investment.timeEffects()::within);
    fits.put(
        "grunfeld-re-walhus", () -> investment.randomEffects(VarianceComponents.WALLACE_HUSSAIN));
    fits.put("grunfeld-re-amemiya", () -> investment.randomEffects(VarianceComponents.AMEMIYA));
    fits.put("grunfeld-re-nerlove", () -> investment.randomEffects(VarianceComponents.NERLOVE));
    fits.put("grunfeld-re-hausman", investment::randomEffects);
    fits.put("abdata-within-twoway", employment.timeEffects()::within);
    fits.put("abdata-within-twoway-cluster", employment.timeEffects().cluster()::within);
    fits.put("abdata-within-arellano", employment.arellano()::within);
    fits.put("abdata-within-jackknife", employment.jackknife()::within);
    fits.put("abdata-effects-tests", employment::within);
    fits.put("abdata-re-stata", employment::randomEffects);
    fits.put("abdata-re-stata-sa", () -> employment.randomEffects(VarianceComponents.SWAMY_ARORA));
    fits.put(
        "abdata-re-baltagi-chang",
        () -> employment.randomEffects(VarianceComponents.BALTAGI_CHANG));
    fits.put("cigar-pooled-twoway-cluster", demand.cluster("state", "year")::pooled);
    fits.put("cigar-within-driscoll-kraay", demand.driscollKraay(3)::within);
    fits.put("cigar-pooled-weighted-cluster", demand.weights("pop").cluster()::pooled);
    fits.put("cigar-within-weighted", demand.weights("pop")::within);
    return cases("static.json", fits);
  }

  @TestFactory
  Stream<DynamicTest> instrumentalVariablesMatch() {
    String all =
        "lwage ~ occ + south + smsa + ind + exp + exp2 + wks + ms + union + fem + blk + ed";
    Model garcia = nlswork.model(GARCIA).iv("tenure ~ union + south");
    Model random = nlswork.model(GARCIA + " + black").iv("tenure ~ union + birth_yr + south");
    Panel dummies = abdata;
    for (int year = 1981; year <= 1984; year++) {
      dummies = dummies.with("yr" + year, "year == " + year);
    }
    Map<String, Supplier<StaticFit>> fits = new LinkedHashMap<>();
    fits.put("psid-within-iv", psid.model("lwage ~ wks + exp + exp2").iv("wks ~ ms")::within);
    fits.put("psid-hausman-taylor", () -> psid.model(all).hausmanTaylor(CORRELATED));
    fits.put("psid-amemiya-macurdy", () -> decimal.model(all).amemiyaMacurdy(CORRELATED));
    fits.put(
        "psid-breusch-mizon-schmidt", () -> decimal.model(all).breuschMizonSchmidt(CORRELATED));
    fits.put("psid-between-iv", decimalWage.iv("wks ~ ms + union")::between);
    fits.put(
        "garcia-ols", nlswork.where("!missing(union) & !missing(south)").model(GARCIA)::pooled);
    fits.put("garcia-2sls", garcia::pooled);
    fits.put("nlswork-pooled-2sls", garcia::pooled);
    fits.put("nlswork-within-iv", garcia::within);
    fits.put("nlswork-within-iv-cluster", garcia.cluster()::within);
    fits.put("nlswork-g2sls", random::randomEffects);
    fits.put("nlswork-g2sls-nosa", () -> random.randomEffects(VarianceComponents.UNADJUSTED));
    fits.put("nlswork-ec2sls", random::ec2sls);
    fits.put(
        "abdata-fd-iv",
        dummies
                .model(
                    "n ~ L(1/2).n + L(0/1).w + L(0/2).(k ys) + yr1981 + yr1982 + yr1983 + yr1984")
                .iv("L1.n ~ L3.n")
                .robust()
            ::firstDifferenceWithConstant);
    return cases("iv.json", fits);
  }

  @TestFactory
  Stream<DynamicTest> llullsBoundsMatch() {
    return cases(
        "bounds.json",
        Map.of(
            "llull-ols", abdata.model("n ~ L1.n - 1").arellano()::pooled,
            "llull-within", abdata.model("n ~ L1.n").arellano()::within,
            "llull-ols-regressors", abdata.model("n ~ L1.n + w + k - 1").arellano()::pooled,
            "llull-within-regressors", abdata.model("n ~ L1.n + w + k").arellano()::within));
  }

  @Test
  void effectsAreTheDummiesCoefficients() {
    StaticFit fit = investment.within();
    Table effects = fit.effects();
    BiFunction<String, ToDoubleFunction<String>, ToDoubleFunction<String>> either =
        (column, slopes) ->
            term ->
                term.endsWith(".firm")
                    ? effects
                        .doubleColumn(column)
                        .getDouble(Integer.parseInt(term.replace(".firm", "")) - 1)
                    : slopes.applyAsDouble(term);
    ReferenceCase.of("static.json", "grunfeld-lsdv-effects")
        .check(
            either.apply("effect", fit::coef),
            either.apply("se", fit::se),
            name -> stat(fit, name));
  }

  @Test
  void summaryMatchesXtsum() {
    Description summary = psid.summarize("lwage", "wks");
    ReferenceCase.of("static.json", "psid-xtsum")
        .check(
            summary::stat,
            summary::stat,
            name -> summary.stat(name.contains(":") ? name : "wks:" + name));
  }

  @Test
  void sigmamoreMatchesStata() {
    HypothesisTest test = wage.hausman(Hausman.SIGMAMORE);
    ReferenceCase.of("static.json", "psid-hausman-sigmamore")
        .check(wage.within(), Map.of("hausman_chi2", test.statistic(), "hausman_df", test.df()));
  }

  @Test
  void robustHausmanTestsMundlaksMeans() {
    StaticFit fit = decimalWage.cluster().mundlak();
    UnaryOperator<String> ours = term -> term.replaceFirst("mean_(.*)", "mean($1)");
    Map<String, Double> tests =
        Map.of(
            "mundlak_chi2",
            decimalWage.cluster().hausman().statistic(),
            "arellano_chi2",
            decimalWage.arellano().hausman().statistic());
    ReferenceCase.of("static.json", "psid-mundlak-robust-hausman")
        .check(
            term -> fit.coef(ours.apply(term)),
            term -> fit.se(ours.apply(term)),
            name -> tests.containsKey(name) ? tests.get(name) : stat(fit, name));
  }

  @Test
  void likelihoodRatioMatchesSeparateMaxima() {
    StaticFit restricted = decimalWage.randomEffectsMl();
    HypothesisTest test = decimalWage.correlatedEffectsLr();
    double loglik = restricted.stat("loglik");
    ReferenceCase.of("static.json", "psid-lr-correlated-effects")
        .check(
            restricted,
            Map.of(
                "loglik_restricted",
                loglik,
                "loglik_unrestricted",
                loglik + test.statistic() / 2,
                "lr_chi2",
                test.statistic(),
                "lr_df",
                test.df()));
  }

  @Test
  void betweenAgainstWithinMatches() {
    StaticFit within = decimalWage.within();
    StaticFit between = decimalWage.between();
    HypothesisTest test = decimalWage.hausman(Hausman.BETWEEN);
    // The notes divide the between residuals' squares by the 595 units, and not by 595 − 5.
    SimpleMatrix variance =
        new SimpleMatrix(within.covariance())
            .extractMatrix(0, 3, 0, 3)
            .plus(590 / 595.0, new SimpleMatrix(between.covariance()).extractMatrix(0, 3, 0, 3));
    SimpleMatrix gap =
        new SimpleMatrix(
            Stream.of("exp", "exp2", "wks")
                .mapToDouble(term -> within.coef(term) - between.coef(term))
                .toArray());
    double notes = gap.dot(variance.solve(gap));
    ReferenceCase.of("static.json", "psid-wald-between-within")
        .check(
            within,
            Map.of(
                "wald_chi2",
                notes,
                "hausman_chi2",
                notes,
                "hausman_df",
                test.df(),
                "wald_chi2_df_corrected",
                test.statistic()));
  }

  @Test
  void theTestOfEffectsIsTheSameAfterAnyEstimator() {
    ReferenceCase c = ReferenceCase.of("static.json", "grunfeld-lsdv-effects");
    double want = c.json().at("/stats/f_effects").asDouble();
    for (StaticFit fit :
        List.of(investment.within(), investment.cluster().within(), investment.pooled())) {
      assertThat(fit.effectsF().statistic()).isCloseTo(want, within(c.rtol() * want));
    }
  }

  private Stream<DynamicTest> cases(String file, Map<String, Supplier<StaticFit>> fits) {
    return fits.entrySet().stream()
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.getKey(),
                    () -> {
                      StaticFit fit = entry.getValue().get();
                      ReferenceCase.of(file, entry.getKey())
                          .check(fit::coef, fit::se, name -> stat(fit, name));
                    }));
  }

  private double stat(StaticFit fit, String name) {
    return switch (name) {
      case "nobs" -> fit.nobs();
      case "units" -> fit.units();
      case "f", "wald_chi2" -> fit.wald().statistic();
      case "wald_chi2_with_cons" -> fit.test(fit.terms().toArray(String[]::new)).statistic();
      case "lr_chi2", "sargan_chi2", "mundlak_chi2" -> fit.stat(name.replace("_chi2", ""));
      case "lr_sigma_u_chibar2" -> fit.stat("lr_sigma_u");
      case "mundlak_df" -> fit.terms().stream().filter(term -> term.startsWith("mean(")).count();
      case "wooldridge_f" -> fit.serialCorrelation().statistic();
      case "wooldridge_df2" -> fit.serialCorrelation().denominatorDf();
      case "bp_lm_chi2" -> fit.breuschPagan().statistic();
      case "pesaran_cd" -> fit.crossSectionalDependence().statistic();
      case "hausman_chi2" -> investment.hausman().statistic();
      case "hausman_df" -> investment.hausman().df();
      default -> fit.stat(name);
    };
  }
}
