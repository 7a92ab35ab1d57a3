package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** Absorbed effects equal dummies, whichever way the number of levels has them solved. */
class AbsorbedLevelsTest {
  @ParameterizedTest
  @CsvSource({"40,6,5", "150,3,30", "60,8,64", "60,8,65", "10,80,7", "200,6,300"})
  void absorbingEqualsDummies(int units, int periods, int levels) {
    Panel panel = simulated(units, periods, levels);
    Model model = panel.model("y ~ x");
    Model dummies = panel.model("y ~ x + i.g");
    assertSame(model.absorb("g").within(), dummies.within());
    assertSame(model.absorb("g").pooled(), dummies.pooled());
    assertSame(model.timeEffects().within(), panel.model("y ~ x + i.t").within());
    assertSame(
        model.weights("w").timeEffects().absorb("g").within(),
        panel.model("y ~ x + i.g + i.t").weights("w").within());
  }

  /** R: lm(log(emp) ~ log(wage) + factor(firm) + factor(sector) * factor(year), EmplUK). */
  @Test
  void sectorByYearEffectsGiveTheSlopeOfLm() {
    Panel firms = Panel.of(Datasets.abdata()).with("pair", "sector * 10000 + year");
    assertThat(firms.model("n ~ w").absorb("pair").within().coef("w"))
        .isCloseTo(-0.3436898245, within(1e-10));
  }

  private static void assertSame(StaticFit absorbed, StaticFit dummies) {
    assertThat(absorbed.coef("x")).isCloseTo(dummies.coef("x"), within(1e-9));
    assertThat(absorbed.se("x")).isCloseTo(dummies.se("x"), within(1e-9));
    assertThat(absorbed.stat("df_resid")).isEqualTo(dummies.stat("df_resid"));
  }

  private static Panel simulated(int units, int periods, int levels) {
    SplittableRandom random = new SplittableRandom(levels);
    int[] cells = IntStream.range(0, units * periods).filter(c -> random.nextInt(9) > 0).toArray();
    int[] g = IntStream.range(0, cells.length).map(row -> row % levels).toArray();
    double[] x = IntStream.of(g).mapToDouble(v -> Math.sin(v) + random.nextDouble()).toArray();
    return Panel.of(
        Table.create(
            IntColumn.create("id", IntStream.of(cells).map(c -> c / periods).toArray()),
            IntColumn.create("t", IntStream.of(cells).map(c -> c % periods).toArray()),
            IntColumn.create("g", g),
            DoubleColumn.create("x", x),
            DoubleColumn.create("y", random.doubles(cells.length).toArray()),
            DoubleColumn.create("w", random.doubles(cells.length, 0.5, 2).toArray())));
  }
}
