package io.panelkit;

import static io.panelkit.Awkward.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.VarianceComponents;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Identities between the static estimators, on simulated unbalanced panels. */
class StaticIdentitiesTest {
  private static final String MODEL = "y ~ x1 + x2 + f";

  /** Units that miss a fifth of their periods, with effects that are correlated with x1 and f. */
  static Table simulated(long seed, int units, int periods) {
    Random random = new Random(seed);
    List<double[]> rows = new ArrayList<>();
    for (int unit = 0; unit < units; unit++) {
      double effect = random.nextGaussian();
      double level = random.nextGaussian();
      double fixed = level + effect + random.nextGaussian();
      for (int t = 0; t < periods; t++) {
        double x1 = effect + random.nextGaussian();
        double x2 = level + random.nextGaussian();
        double y = x1 - x2 + fixed + 2 * effect + 0.5 * t + random.nextGaussian() * (1 + 0.3 * t);
        if (random.nextDouble() < 0.8) {
          rows.add(new double[] {unit, 1990 + t, y, x1, x2, fixed, random.nextInt(5)});
        }
      }
    }
    return table(rows, "id", "year", "y", "x1", "x2", "f", "g");
  }

  static Table table(List<double[]> rows, String... names) {
    Table table = Table.create("simulated");
    IntStream.range(0, names.length)
        .forEach(
            j ->
                table.addColumns(
                    DoubleColumn.create(
                        names[j], rows.stream().mapToDouble(row -> row[j]).toArray())));
    return table;
  }

  @Property(tries = 15, seed = "1")
  void withinIsDummiesAndOrthogonalDeviations(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 7) int periods) {
    Panel panel = Panel.of(simulated(seed, 25, periods));
    Model model = panel.model(MODEL);
    Model dummies = panel.model("y ~ x1 + x2 + i.id");
    assertSame(model.within(), dummies.pooled(), 1e-10, "x1", "x2");
    assertSame(model.within(), model.orthogonalDeviations(), 1e-10, "x1", "x2");
    assertSame(
        model.arellano().within(), model.arellano().orthogonalDeviations(), 1e-10, "x1", "x2");
    assertSame(model.cluster().lsdv(), dummies.cluster().pooled(), 1e-10, "x1", "x2");
    assertSame(
        model.timeEffects().absorb("g").within(),
        panel.model("y ~ x1 + x2 + i.id + i.year + i.g").pooled(),
        1e-10,
        "x1",
        "x2");
  }

  @Property(tries = 15, seed = "2")
  void withTwoPeriodsWithinIsFirstDifferences(@ForAll long seed) {
    Model model = Panel.of(simulated(seed, 30, 2)).model(MODEL);
    assertSame(model.within(), model.firstDifference(), 1e-10, "x1", "x2");
    assertSame(
        model.timeEffects().within(), model.firstDifferenceWithConstant(), 1e-10, "x1", "x2");
  }

  @Property(tries = 15, seed = "3")
  void mundlaksSlopesAreWithins(@ForAll long seed) {
    Model model = Panel.of(simulated(seed, 40, 5)).model(MODEL).arellano();
    assertSame(model.mundlak(), model.within(), 1e-9, "x1", "x2");
    assertSame(model.timeEffects().mundlak(), model.timeEffects().within(), 1e-9, "x1", "x2");
  }

  @Property(tries = 10, seed = "4")
  void absorbedPeriodsGiveTheStatisticsOfTheirDummies(@ForAll long seed) {
    Panel panel = Panel.of(simulated(seed, 30, 5)).with("z", "x1 + x2 * g");
    for (UnaryOperator<Model> options :
        List.<UnaryOperator<Model>>of(m -> m, m -> m.iv("x1 ~ z"))) {
      StaticFit absorbed = options.apply(panel.model(MODEL)).timeEffects().cluster().within();
      StaticFit shown = options.apply(panel.model(MODEL + " + i.year")).cluster().within();
      assertSame(absorbed, shown, 1e-9, "x1", "x2");
      for (String name :
          List.of("sigma_u", "sigma_e", "r2_within", "r2_between", "r2_overall", "corr_u_xb")) {
        assertThat(absorbed.stat(name)).as(name).isCloseTo(shown.stat(name), within(1e-9));
      }
    }
  }

  @Property(tries = 4, seed = "5")
  void rowOrderAndLabelsChangeNothing(@ForAll long seed) {
    Table data = simulated(seed, 120, 4);
    List<Integer> order = new ArrayList<>(IntStream.range(0, data.rowCount()).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    Table other = data.emptyCopy();
    order.forEach(row -> other.append(data.row(row)));
    other.replaceColumn(
        "id",
        StringColumn.create(
            "id",
            other.doubleColumn("id").asList().stream().map(id -> "u" + (id * 37 % 127)).toList()));
    Awkward.estimators()
        .forEach(
            (name, estimator) -> {
              if (!name.equals("ec2sls")) {
                assertSame(
                    estimator.apply(Panel.of(other).model(MODEL).cluster()),
                    estimator.apply(Panel.of(data).model(MODEL).cluster()),
                    1e-9,
                    "x1",
                    "x2");
              }
            });
  }

  @Test
  void threadsChangeNoBit() {
    Model model = Panel.of(simulated(6, 20_000, 5)).model(MODEL).timeEffects();
    Supplier<String> fits =
        () ->
            model.cluster().within().toCsv()
                + model.robust().randomEffects().toCsv()
                + model.bootstrap(3, 1).within().toCsv();
    try {
      System.setProperty("panelkit.threads", "1");
      String alone = fits.get();
      System.setProperty("panelkit.threads", "5");
      assertThat(fits.get()).isEqualTo(alone);
    } finally {
      System.clearProperty("panelkit.threads");
    }
  }

  @Test
  void exactlyIdentifiedHausmanTaylorKeepsWithinSlopes() {
    Model model = Awkward.panel().model(MODEL);
    assertThat(model.hausmanTaylor("x1", "f").coef("x1"))
        .isCloseTo(model.within().coef("x1"), within(1e-10));
    assertThat(model.hausmanTaylor("x1", "f").sargan().reason())
        .contains("the model is just identified");
  }

  @Test
  void estimatorsWithNoUnbalancedReferenceRecoverTheTruth() {
    Model model = Panel.of(simulated(7, 6_000, 5)).model(MODEL).timeEffects().cluster();
    for (StaticFit fit :
        List.of(
            model.hausmanTaylor("x1", "f"),
            model.amemiyaMacurdy("x1", "f"),
            model.breuschMizonSchmidt("x1", "f"))) {
      assertThat(fit.coef("f")).isCloseTo(1, within(3 * fit.se("f")));
      assertThat(fit.stat("sigma_u")).isCloseTo(2, within(0.1));
    }
    StaticFit random = model.randomEffects();
    assertThat(random.coef("f") - 1).isGreaterThan(10 * random.se("f"));
    StaticFit kiefer = model.kiefer();
    assertThat(kiefer.coef("x1")).isCloseTo(1, within(3 * kiefer.se("x1")));
    assertThat(kiefer.se("x1")).isLessThan(model.within().se("x1"));
    assertThat(Panel.of(simulated(7, 6_000, 5)).model(MODEL).timeEffects().kiefer().se("x1"))
        .isCloseTo(kiefer.se("x1"), withinPercentage(5));
  }

  @Test
  void everyMethodFindsTheVariancesOfAnUnbalancedPanel() {
    Random random = new Random(8);
    List<double[]> rows = new ArrayList<>();
    for (int unit = 0; unit < 8_000; unit++) {
      double effect = random.nextGaussian();
      for (int t = 0; t <= unit % 6; t++) {
        rows.add(new double[] {unit, effect + 2 * random.nextGaussian()});
      }
    }
    Model model = Panel.of(table(rows, "id", "y"), "id").model("y ~ 1");
    // Nerlove's variances need long units.
    for (VarianceComponents method : EnumSet.complementOf(EnumSet.of(VarianceComponents.NERLOVE))) {
      assertThat(model.randomEffects(method).stat("sigma_u"))
          .as("%s", method)
          .isCloseTo(1, within(0.06));
      assertThat(model.randomEffects(method).stat("sigma_e"))
          .as("%s", method)
          .isCloseTo(2, within(0.03));
    }
    assertThat(model.randomEffectsMl().stat("rho")).isCloseTo(0.2, within(0.02));
  }

  @Test
  void bootstrapIsSeededAndNearTheClusteredErrors() {
    Model model = Panel.of(simulated(9, 300, 5)).model(MODEL);
    StaticFit fit = model.bootstrap(400, 1).within();
    assertThat(fit.se("x1")).isCloseTo(model.cluster().within().se("x1"), withinPercentage(12));
    assertThat(model.bootstrap(400, 1).within().se("x1")).isEqualTo(fit.se("x1"));
    assertThat(model.bootstrap(400, 2).within().se("x1")).isNotEqualTo(fit.se("x1"));
  }

  @Test
  void jackknifeIsRefitsWithoutEachUnit() {
    Panel panel = Panel.of(simulated(10, 15, 6)).with("w", "g + 1");
    List<Function<Model, StaticFit>> estimators =
        List.of(
            m -> m.weights("w").pooled(),
            m -> m.weights("w").within(),
            m -> m.timeEffects().within(),
            Model::between,
            Model::firstDifferenceWithConstant,
            Model::orthogonalDeviations,
            Model::randomEffects);
    for (Function<Model, StaticFit> estimator : estimators) {
      StaticFit fit = estimator.apply(panel.model(MODEL).jackknife());
      List<StaticFit> refits =
          IntStream.range(0, 15)
              .mapToObj(unit -> estimator.apply(panel.where("id != " + unit).model(MODEL)))
              .filter(refit -> refit.nobs() < fit.nobs())
              .toList();
      for (String term : fit.terms()) {
        double mean =
            refits.stream().mapToDouble(refit -> refit.coef(term)).average().orElseThrow();
        double squares =
            refits.stream().mapToDouble(refit -> Math.pow(refit.coef(term) - mean, 2)).sum();
        assertThat(fit.se(term))
            .as(term)
            .isCloseTo(Math.sqrt((1 - 1.0 / fit.units()) * squares), within(1e-10));
      }
    }
  }

  @Test
  void jackknifeCountsTheUnitThatARegressorDependsOn() {
    Panel panel = Panel.of(simulated(10, 15, 6)).with("rare", "x2 * (id == 4)");
    assertThat(panel.model("y ~ x1 + rare").jackknife().within().toString())
        .contains("from 14 refits");
  }

  @Test
  void driscollKraayNeverBridgesAnAbsentPeriod() {
    Model model =
        Awkward.panel()
            .where("year == 2001 | year == 2003 | year == 2005 | year == 2007")
            .model(MODEL);
    assertSame(model.driscollKraay(1).within(), model.driscollKraay(0).within(), 1e-12, "x1", "x2");
  }
}
