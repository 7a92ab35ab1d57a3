package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.Covariance;
import io.panelkit.base.PanelException;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.HypothesisTest;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class MixedTest {
  private static final Panel FIRMS = Panel.of(Datasets.abdata());
  private static final Model JOBS = FIRMS.model("n ~ w + k");

  /** Simulated people in 4 villages of each of 10 regions. Every region has a village 0. */
  private static Table villages() {
    Random random = new Random(5);
    double[] regional = DoubleStream.generate(random::nextGaussian).limit(10).toArray();
    double[] local = DoubleStream.generate(random::nextGaussian).limit(40).toArray();
    double[] x = DoubleStream.generate(random::nextGaussian).limit(240).toArray();
    return Table.create(
        StringColumn.create("region", IntStream.range(0, 240).mapToObj(r -> "R" + r % 10)),
        IntColumn.create("village", IntStream.range(0, 240).map(r -> r % 40 / 10)),
        IntColumn.create("place", IntStream.range(0, 240).map(r -> r % 40)),
        DoubleColumn.create("x", x),
        DoubleColumn.create(
            "y",
            IntStream.range(0, 240)
                .mapToDouble(
                    r -> x[r] + 2 * regional[r % 10] + local[r % 40] + random.nextGaussian())));
  }

  /** 30 simulated units of 6 rows, whose outcome is standard normal noise plus {@code signal}. */
  private static Panel balanced(DoubleBinaryOperator signal) {
    Random random = new Random(3);
    return Panel.of(
        Table.create(
            IntColumn.create("id", IntStream.range(0, 180).map(r -> r / 6)),
            IntColumn.create("t", IntStream.range(0, 180).map(r -> r % 6)),
            DoubleColumn.create(
                "y",
                IntStream.range(0, 180)
                    .mapToDouble(
                        r ->
                            signal.applyAsDouble(Math.floorDiv(r, 6), r % 6)
                                + random.nextGaussian()))));
  }

  /** The mean square between the groups of a balanced panel's outcome. */
  private static double meanSquare(double[] y, IntUnaryOperator group, int groups) {
    double mean = DoubleStream.of(y).average().orElseThrow();
    double[] sums = new double[groups];
    IntStream.range(0, y.length).forEach(r -> sums[group.applyAsInt(r)] += y[r] - mean);
    return DoubleStream.of(sums).map(s -> s * s).sum() * groups / y.length / (groups - 1);
  }

  private static double[] outcome(MixedFit fit) {
    return fit.fitted().doubleColumn(2).add(fit.residuals().doubleColumn(2)).asDoubleArray();
  }

  @Test
  void remlIsTheAnalysisOfVarianceAtAnyRatioOfVariances() {
    for (double scale : new double[] {1, 1e3, 1e6}) {
      MixedFit fit =
          balanced((i, t) -> scale * Math.sin(i)).model("y ~ 1").mixed().intercept("id").reml();
      double[] y = outcome(fit);
      double within = 0;
      for (int r = 0; r < 180; r++) {
        within += Math.pow(y[r] - Arrays.stream(y, r - r % 6, r - r % 6 + 6).sum() / 6, 2) / 150;
      }
      double between = meanSquare(y, r -> r / 6, 30);
      double sd = Math.sqrt((between - within) / 6);
      double varianceError = Math.sqrt(2 * between * between / 29 + 2 * within * within / 150) / 6;
      assertThat(fit.stat("sd(residual)")).isCloseTo(Math.sqrt(within), withinPercentage(1e-6));
      assertThat(fit.stat("id:sd(_cons)")).isCloseTo(sd, withinPercentage(1e-6));
      assertThat(fit.stat("se:id:sd(_cons)"))
          .isCloseTo(varianceError / (2 * sd), withinPercentage(1e-4));
      double rho = sd * sd / (sd * sd + within);
      assertThat(fit.stat("id:icc")).isCloseTo(rho, within(1e-8));
      assertThat(fit.stat("se:id:icc"))
          .isCloseTo(
              (1 - rho) * (1 + 5 * rho) / 6 * Math.sqrt(2.0 / 29 + 2.0 / 150),
              withinPercentage(0.1));
    }
  }

  @Test
  void crossedRemlIsTheAnalysisOfVarianceWhenBothVariancesAreHuge() {
    MixedFit fit =
        balanced((i, t) -> 1e3 * Math.sin(i) + 2e3 * Math.cos(t))
            .model("y ~ 1")
            .mixed()
            .intercept("id")
            .intercept("t")
            .reml();
    double[] y = outcome(fit);
    double noise = Math.pow(fit.stat("sd(residual)"), 2);
    assertThat(fit.stat("id:sd(_cons)"))
        .isCloseTo(Math.sqrt((meanSquare(y, r -> r / 6, 30) - noise) / 6), withinPercentage(1e-3));
    assertThat(fit.stat("t:sd(_cons)"))
        .isCloseTo(Math.sqrt((meanSquare(y, r -> r % 6, 6) - noise) / 30), withinPercentage(1e-3));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void aSlopesOriginAndUnitChangeNothingButItsOwnFigures() {
    Panel p = FIRMS.with("c", "year - 1980").with("big", "1e8 * year").with("far", "k + 1e6");
    MixedFit centred = p.model("n ~ c + k").mixed().slopes("firm", "c").ml();
    MixedFit raw = p.model("n ~ big + far").mixed().slopes("firm", "big").ml();
    assertThat(raw.stat("loglik")).isCloseTo(centred.stat("loglik"), within(1e-6));
    assertThat(raw.coef("far")).isCloseTo(centred.coef("k"), withinPercentage(1e-6));
    assertThat(1e8 * raw.stat("firm:sd(big)"))
        .isCloseTo(centred.stat("firm:sd(c)"), withinPercentage(1e-5));
    assertThat(1e8 * raw.stat("se:firm:sd(big)"))
        .isCloseTo(centred.stat("se:firm:sd(c)"), withinPercentage(1e-3));
    assertThat(raw.warnings()).isEmpty();
  }

  @Test
  void aVarianceAtZeroIsABoundaryFitEqualToOls() {
    Panel p = balanced((i, t) -> t % 2 == 0 ? 3 * Math.sin(i) : -3 * Math.sin(i));
    MixedFit fit = p.model("y ~ 1").mixed().intercept("id").ml();
    assertThat(fit.stat("id:sd(_cons)")).isZero();
    assertThat(fit.stat("se:id:sd(_cons)")).isNaN();
    assertThat(fit.stat("se:sd(residual)"))
        .isCloseTo(fit.stat("sd(residual)") / Math.sqrt(360), withinPercentage(1e-6));
    assertThat(fit.likelihoodRatio().pValue()).isEqualTo(1);
    assertThat(fit.warnings())
        .singleElement()
        .asString()
        .contains("Boundary fit: id:sd(_cons) is 0");
  }

  @Test
  void aCorrelationOfOneIsABoundaryFit() {
    Panel p =
        balanced(
            (i, t) -> (2 + t) * Math.sin(i) + 3 * Math.cos(i) * (Math.pow(t - 2.5, 2) - 35.0 / 12));
    MixedFit fit = p.model("y ~ t").mixed().slopes("id", "t").ml();
    assertThat(fit.stat("id:corr(t,_cons)")).isEqualTo(1);
    assertThat(fit.stat("se:id:sd(t)")).isPositive();
    assertThat(fit.warnings()).singleElement().asString().contains("id:corr(t,_cons) is 1");
  }

  @Test
  void varianceParametersThatTheDataCannotSeparateHaveNoErrors() {
    Panel p = balanced((i, t) -> (3 + 4 * t) * Math.sin(i) + 2 * Math.cos(i));
    for (MixedFit fit :
        List.of(
            p.where("t < 2").model("y ~ t").mixed().slopes("id", "t").ml(),
            p.with("odd", "id > 14").model("y ~ t").mixed().slopes("id", "odd").ml())) {
      assertThat(fit.warnings().get(0)).contains("not identified");
      assertThat(fit.stat("se:id:sd(_cons)")).isNaN();
    }
  }

  @Test
  void repeatedCodesAreCrossedUnlessTheyAreQualified() {
    Table data = villages();
    MixedModel regions = Panel.of(data, "region").model("y ~ x").mixed().intercept("region");
    MixedFit nested = regions.intercept("region:village").ml();
    MixedFit unique =
        Panel.of(data, "place").model("y ~ x").mixed().intercept("place").intercept("region").ml();
    assertThat(nested.stat("region:village:sd(_cons)"))
        .isCloseTo(unique.stat("place:sd(_cons)"), within(1e-7));
    assertThat(nested.toString()).contains("region:village nested in region");
    assertThat(nested.effects("region:village").stringColumn(0).asList())
        .hasSize(40)
        .contains("R3:2");
    assertThat(regions.intercept("village").ml().toMarkdown())
        .contains("region crossed with village", "region:village");
  }

  @Test
  void twoBlocksOnOneGroupingAreIndependentEffects() {
    MixedFit blocks = JOBS.mixed().intercept("firm").slopes("firm", "k").noIntercept().ml();
    MixedFit diagonal = JOBS.mixed().slopes("firm", "k").covariance(Covariance.INDEPENDENT).ml();
    for (String name : List.of("loglik", "firm:sd(k)", "se:firm:sd(k)", "se:firm:sd(_cons)")) {
      assertThat(blocks.stat(name)).as(name).isCloseTo(diagonal.stat(name), within(1e-6));
    }
    for (String column : List.of("effect", "se")) {
      assertThat(MixedReferenceTest.lookUp(blocks.effects("firm"), "7", "k", column))
          .isCloseTo(
              MixedReferenceTest.lookUp(diagonal.effects("firm"), "7", "k", column), within(1e-6));
    }
  }

  @Test
  void manyCrossedLevelsGiveTheSameFitWhicheverIsEliminatedFirst() {
    Random random = new Random(9);
    int[] a = random.ints(1500, 0, 75).toArray();
    int[] b = random.ints(1500, 0, 75).toArray();
    double[] x = random.doubles(1500).toArray();
    Table data =
        Table.create(
            IntColumn.create("a", a),
            IntColumn.create("b", b),
            DoubleColumn.create("x", x),
            DoubleColumn.create(
                "y",
                IntStream.range(0, 1500)
                    .mapToDouble(
                        r ->
                            Math.sin(a[r])
                                + 3 * x[r] * Math.cos(b[r])
                                + Math.sin(3 * b[r])
                                + random.nextGaussian())));
    MixedModel m = Panel.of(data, "a").model("y ~ x").mixed();
    MixedFit one = m.intercept("a").slopes("b", "x").ml();
    MixedFit other = m.slopes("b", "x").intercept("a").ml();
    assertThat(one.stat("loglik")).isCloseTo(other.stat("loglik"), within(1e-8));
    for (String level : List.of("a", "b")) {
      for (String column : List.of("effect", "se")) {
        assertThat(one.effects(level).doubleColumn(column).asDoubleArray())
            .containsExactly(
                other.effects(level).doubleColumn(column).asDoubleArray(), within(1e-6));
      }
    }
  }

  @Test
  void rowOrderChangesNothing() {
    Table reversed = Datasets.abdata().sortDescendingOn("k");
    assertThat(
            Panel.of(reversed)
                .model("n ~ w + k")
                .mixed()
                .slopes("firm", "k")
                .intercept("year")
                .ml()
                .stats())
        .isEqualTo(JOBS.mixed().slopes("firm", "k").intercept("year").ml().stats());
  }

  @Test
  void rowsWithoutAGroupOrASlopeAndCollinearRegressorsAreCounted() {
    Table data = Datasets.abdata();
    data.column("sector").setMissing(3);
    MixedFit fit =
        Panel.of(data)
            .with("twice", "2 * w")
            .model("n ~ w + twice")
            .mixed()
            .intercept("sector")
            .slopes("firm", "L.k")
            .ml();
    assertThat(fit.nobs()).isEqualTo(1031 - 141);
    assertThat(fit.residuals().rowCount()).isEqualTo(fit.nobs());
    assertThat(fit.dropped())
        .map(Object::toString)
        .contains("1 row with no sector", "1 regressor collinear (twice)");
  }

  @Test
  void likelihoodRatioIsTwiceTheGainInEitherOrder() {
    MixedFit small = FIRMS.model("n ~ k").mixed().intercept("firm").ml();
    MixedFit large = JOBS.mixed().slopes("firm", "k").ml();
    HypothesisTest test = small.likelihoodRatio(large);
    assertThat(test.statistic()).isEqualTo(2 * (large.stat("loglik") - small.stat("loglik")));
    assertThat(test.df()).isEqualTo(3);
    assertThat(large.likelihoodRatio(small).toString())
        .isEqualTo(test.toString())
        .contains("conservative");
  }

  @Test
  void likelihoodsThatDoNotCompareAreRefused() {
    MixedModel slope = JOBS.mixed().slopes("firm", "k");
    MixedFit large = slope.ml();
    Map.of(
            "REML", JOBS.mixed().intercept("firm").reml(),
            "their rows", FIRMS.where("year > 1977").model("n ~ w").mixed().intercept("firm").ml(),
            "larger lacks", FIRMS.model("n ~ ys").mixed().intercept("firm").ml(),
            "special case", JOBS.mixed().intercept("sector").ml(),
            "clustered", JOBS.cluster().mixed().intercept("firm").ml())
        .forEach((why, fit) -> refused(() -> large.likelihoodRatio(fit), why));
    refused(
        () -> slope.reml().likelihoodRatio(FIRMS.model("n ~ w").mixed().intercept("firm").reml()),
        "regressors are the same");
  }

  @Test
  void robustErrorsClusterOnTheOutermostLevel() {
    assertThat(JOBS.robust().mixed().intercept("firm").intercept("sector").ml().se("k"))
        .isEqualTo(
            JOBS.cluster("sector").mixed().intercept("firm").intercept("sector").ml().se("k"));
  }

  @Test
  void optionsAndModelsThatMakeNoSenseAreRefused() {
    MixedModel m = JOBS.mixed();
    refused(m::ml, "no random effects");
    refused(() -> JOBS.iv("w ~ ys").mixed(), "iv(…)");
    refused(() -> JOBS.weights("emp").mixed(), "weights(…)");
    refused(() -> JOBS.absorb("sector").mixed(), "absorb(…)");
    refused(() -> JOBS.bootstrap(50, 1).mixed().intercept("firm").ml(), "bootstrap(50, 1)");
    refused(() -> JOBS.cluster("firm", "year").mixed().intercept("firm").ml(), "one column");
    refused(() -> JOBS.cluster().mixed().intercept("firm").intercept("year").ml(), "each year");
    refused(() -> m.intercept("firm").covariance(Covariance.IDENTITY), "slopes(…)");
    refused(() -> m.intercept("firm").slopes("firm", "k").ml(), "named twice");
    refused(() -> m.intercept("firm").intercept("sector:firm").ml(), "same groups");
    refused(() -> m.intercept("sector/firm"), "region:village");
    refused(() -> JOBS.timeEffects().mixed().intercept("year").reml(), "each year its own");
    refused(() -> m.intercept("frim"), "'firm'");
    refused(() -> m.intercept("firm:year").ml(), "single row");
    refused(() -> m.slopes("firm", "k", "I(2 * k)").ml(), "collinear");
    refused(
        () -> FIRMS.where("sector == 1").model("n ~ k").mixed().intercept("sector").ml(),
        "one value");
    refused(() -> FIRMS.model("sector ~ k").mixed().intercept("firm").ml(), "no maximum");
    refused(
        () -> FIRMS.with("z", "k + w").model("z ~ k + w").mixed().intercept("firm").ml(),
        "exactly");
    refused(() -> m.intercept("firm").ml().effects("year"), "The groupings are: firm");
  }

  @Test
  void theCaterpillarPlotListsEffectsFromLowestToHighest() {
    MixedFit fit = JOBS.mixed().intercept("sector").ml();
    Table sorted = fit.effects("sector").sortAscendingOn("effect");
    assertThat(fit.plotEffects("sector").toString())
        .containsSubsequence(
            sorted.doubleColumn("effect").asList().stream()
                .map(effect -> String.format(Locale.ROOT, "%.7f", effect).substring(0, 6))
                .toList());
  }

  @Test
  void explainWritesTheModelAndStatasCommand() {
    MixedFit fit =
        FIRMS
            .where("year > 1976")
            .model("n ~ w + k^2")
            .timeEffects()
            .mixed()
            .slopes("firm", "L.k")
            .covariance(Covariance.INDEPENDENT)
            .intercept("sector")
            .reml();
    assertThat(fit.explain().toLatex())
        .contains("u^{(1)}_{1,\\mathrm{firm}}\\,\\mathrm{k}_{i,t-1}", "\\lambda_t", "X'V^{-1}X");
    assertThat(fit.explain().toString())
        .contains(
            "= k^2",
            " i.year if year > 1976 || sector: || firm: L1.k, covariance(independent) reml");
    assertThat(JOBS.mixed().intercept("firm").intercept("year").ml().explain().toString())
        .contains("mixed n w k || _all: R.year || firm:, mle");
  }

  @Test
  void diagnoseFindsCorrelatedEffectsOnlyWhereTheyAre() {
    Function<MixedFit, Map<String, Diagnosis.Verdict>> verdicts =
        fit ->
            fit.diagnose().checks().stream()
                .collect(Collectors.toMap(Diagnosis.Check::name, Diagnosis.Check::verdict));
    assertThat(verdicts.apply(FIRMS.model("n ~ L.n + k").mixed().intercept("firm").ml()))
        .containsEntry("Correlated effects of firm", Diagnosis.Verdict.PROBLEM)
        .containsEntry("Lagged outcome", Diagnosis.Verdict.PROBLEM);
    assertThat(
            verdicts.apply(
                Panel.of(villages(), "place")
                    .model("y ~ x")
                    .mixed()
                    .intercept("place")
                    .intercept("region")
                    .ml()))
        .containsEntry("Correlated effects of place", Diagnosis.Verdict.OK)
        .containsEntry("Groups of region", Diagnosis.Verdict.CAUTION)
        .containsEntry("Normal residuals", Diagnosis.Verdict.OK);
  }

  static void refused(Supplier<?> action, String words) {
    assertThatThrownBy(action::get).isInstanceOf(PanelException.class).hasMessageContaining(words);
  }
}
