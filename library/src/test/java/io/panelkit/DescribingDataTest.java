package io.panelkit;

import static io.panelkit.Refusals.refused;
import static io.panelkit.Tables.row;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.display.Plot;
import io.panelkit.formula.Statistic;
import io.panelkit.result.Description;
import java.util.Arrays;
import java.util.Random;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** Descriptive tables and plots. Figures on the bundled data are from pandas and SciPy. */
class DescribingDataTest {
  private static final Percentage CLOSE = withinPercentage(1e-4);
  private static final Panel WAGES = Panel.of(Datasets.named("wagepan"));
  private static final Panel WOMEN = Panel.of(Datasets.nlswork());

  @Test
  void statisticsUseEachVariablesOwnRows() {
    Description s = WOMEN.where("year >= 80").statistics("tenure", "ln_wage");
    assertThat(s.stat("tenure:mean")).isCloseTo(4.74173105481, CLOSE);
    assertThat(s.stat("tenure:sd")).isCloseTo(4.68433656743, CLOSE);
    assertThat(s.stat("tenure:max")).isCloseTo(25.9166660309, CLOSE);
    assertThat(s.stat("tenure:median")).isCloseTo(3.08333325386, CLOSE);
    assertThat(s.stat("ln_wage:median")).isCloseTo(1.7669274807, CLOSE);
    assertThat(s.stat("tenure:n")).isEqualTo(12_295);
    assertThat(s.stat("ln_wage:n")).isEqualTo(12_440);
    assertThat(WAGES.by("union").statistics("lwage").stat("1:lwage:mean"))
        .isCloseTo(1.7846643394690804, CLOSE);
  }

  @Test
  void aVariableIsAnExpressionOrAListOfTerms() {
    Description s = WAGES.statistics("union - 1", "union > 0", "union * 3", "L(0/1).hours");
    double share = 1064.0 / 4360;
    assertThat(s.stat("union-1:mean")).isCloseTo(share - 1, CLOSE);
    assertThat(s.stat("union>0:mean")).isCloseTo(share, CLOSE);
    assertThat(s.stat("union*3:mean")).isCloseTo(3 * share, CLOSE);
    assertThat(s.stat("L1.hours:n")).isEqualTo(7 * 545);
    assertThat(WAGES.summarize("lwage + hours").stats()).containsKeys("lwage:mean", "hours:mean");
    refused(() -> WAGES.statistics("lwage hours"), "\"lwage\", \"hours\"");
    refused(() -> WAGES.drop("lwage, hours"), "\"lwage\", \"hours\"");
    refused(() -> WAGES.keep("lwage hours"), "drop(");
    refused(() -> WAGES.statistics("i.year"), "factor");
  }

  @Test
  void theMedianIsTheMiddleOfTheSortedValues() {
    Random random = new Random(1);
    for (int size = 1; size < 200; size++) {
      double[] values = random.ints(size, 0, 1 + size % 50).asDoubleStream().toArray();
      double[] sorted = Arrays.stream(values).sorted().toArray();
      assertThat(Statistic.MEDIAN.of(values))
          .isEqualTo((sorted[(size - 1) / 2] + sorted[size / 2]) / 2);
    }
  }

  @Test
  void aLargeLevelCostsTheSpreadNoDigits() {
    Panel p = Panel.crossSection(Tables.of("x", row(1e12 + 1), row(1e12 + 2), row(1e12 + 3)));
    assertThat(p.statistics().stat("x:sd")).isEqualTo(1);
    assertThat(p.with("c", "0.1").statistics("c").stat("c:sd")).isZero();
  }

  @Test
  void tabulationsAgreeWithPandas() {
    Description table = WAGES.tabulate("union", "black");
    assertThat(table.stat("1:0")).isEqualTo(877);
    assertThat(table.stat("chi2")).isCloseTo(49.819312096828384, CLOSE);
    assertThat(words(table)).contains("takes the rows to be independent");
    assertThat(words(WAGES.where("year == 1987").tabulate("union", "black")))
        .doesNotContain("takes the rows");
    assertThat(WAGES.tabulate("union").stat("1")).isEqualTo(1064);
    assertThat(WAGES.transitions("union").stat("0:1")).isCloseTo(0.08880442294402212, CLOSE);
    assertThat(WOMEN.tabulate("union").toString()).contains("9,296 rows with no union");
    refused(() -> WOMEN.tabulate("ln_wage"), "ln_wage has", "histogram");
  }

  @Test
  void transitionsNeverBridgeAGapOrTwoUnits() {
    Table data =
        Tables.of("id t s", row(1, 1, 0), row(1, 2, 1), row(1, 4, 0), row(2, 3, 1), row(2, 4, 1));
    Description moves = Panel.of(data).transitions("s");
    assertThat(moves.stat("nobs")).isEqualTo(2);
    assertThat(moves.stat("1:1")).isEqualTo(1);
    assertThat(moves.stat("1:0")).isZero();
  }

  @Test
  void correlationsUseTheRowsThatHaveEveryVariable() {
    Description pair = WOMEN.where("year >= 80").correlate("tenure", "ln_wage");
    assertThat(pair.stat("tenure:ln_wage")).isCloseTo(0.322866965798, CLOSE);
    assertThat(pair.stat("ln_wage:tenure")).isEqualTo(pair.stat("tenure:ln_wage"));
    assertThat(WOMEN.correlate("tenure", "ln_wage", "union").stat("tenure:ln_wage"))
        .isEqualTo(WOMEN.where("union < .").correlate("tenure", "ln_wage").stat("tenure:ln_wage"));
    assertThat(WAGES.with("c", "0.1").correlate("c", "lwage").stat("c:lwage")).isNaN();
    refused(() -> WAGES.correlate("lwage"), "two different variables");
  }

  @Test
  void aScatterIsSampledAndItsLineComesFromEveryRow() {
    Plot plot = WOMEN.with("y", "3 - 2 * age").scatter("y", "age");
    assertThat(words(plot)).contains("intercept 3, slope -2", "A random 5,000 of 28,510 rows");
    assertThat(words(WAGES.scatter("lwage", "1"))).contains("does not vary");
  }

  @Test
  void aHistogramCountsEveryRow() {
    assertThat(words(WAGES.histogram("union"))).contains("0 3296 75.60", "1 1064 24.40");
    Panel p = Panel.crossSection(Tables.of("x", row(0.1), row(0.3), row(0.3), row(0.25), row(NaN)));
    assertThat(words(p.histogram("x"))).contains("0.1 1 25.00 0.2 1 25.00 0.3 2 50.00");
  }

  @Test
  void plotMeansDrawsEachGroupsMeanInEachPeriod() {
    Table data =
        Tables.of(
            "id t g y",
            row(1, 1, 0, 1),
            row(1, 2, 0, 2),
            row(2, 1, 0, 4),
            row(3, 1, 1, 7),
            row(3, 2, 1, NaN));
    assertThat(words(Panel.of(data).by("g").plotMeans("y")))
        .contains("g = 0 g = 1", "1 2.5 7 2 2 .");
    refused(() -> WAGES.byUnit().plotMeans("lwage"), "545 groups");
  }

  @Test
  void awkwardValuesStillDraw() {
    for (String x : new String[] {"1", "0.5", "1e300 * union", "1e-300 * lwage", "1e17 + hours"}) {
      assertThat(WAGES.histogram(x).toSvg()).contains("<svg");
      assertThat(WAGES.where("nr < 20").scatter(x, x).toSvg()).contains("<svg");
    }
    refused(() -> WAGES.histogram("cond(union, 1e308, -1e308)"), "too large to draw");
  }

  static String words(Object shown) {
    return shown.toString().replaceAll("-{2,}|─+", " ").replaceAll("\\s+", " ");
  }
}
