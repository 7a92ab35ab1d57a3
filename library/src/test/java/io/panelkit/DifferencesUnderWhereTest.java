package io.panelkit;

import static io.panelkit.Figure.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.base.Convention;
import io.panelkit.base.Dropped;
import org.junit.jupiter.api.Test;

/** A chosen row is differenced against the row before it, whether or not that is chosen too. */
class DifferencesUnderWhereTest {
  private static final Panel FIRMS = Panel.of(Datasets.abdata());

  /** The figures are those of least squares on differences that were taken first. */
  @Test
  void firstDifferencesKeepEveryChosenRow() {
    Fit fit =
        Panel.of(Datasets.grunfeld())
            .where("capital > 100")
            .model("inv ~ value + capital")
            .firstDifference();
    assertThat(fit.nobs()).isEqualTo(135);
    assertThat(fit.residuals().rowCount()).isEqualTo(135);
    assertClose(fit.coef("value"), 0.09418033803);
    assertClose(fit.se("value"), 0.01015624892);
    assertThat(
            fit.dropped().stream()
                .filter(some -> some.kind() == Dropped.Kind.ROWS)
                .mapToInt(Dropped::count)
                .sum())
        .isEqualTo(200 - 135);
  }

  @Test
  void everyEstimatorInDifferencesAgreesWithPooledOnChanges() {
    Panel chosen = FIRMS.where("w > 3.1");
    Model changes = chosen.model("D.n ~ D.k - 1");
    Model levels = chosen.model("n ~ k");
    assertClose(levels.cluster().firstDifference().se("k"), changes.cluster().pooled().se("D.k"));
    assertClose(
        levels.jackknife().firstDifference().se("k"), changes.jackknife().pooled().se("D.k"));
    Fit gmm = levels.moments().differences().gmm();
    assertThat(gmm.nobs()).isEqualTo(changes.pooled().nobs());
    assertClose(gmm.coef("k"), changes.pooled().coef("D.k"));
    assertClose(gmm.se("k"), changes.arellano().pooled().se("D.k"));
    assertClose(
        levels.dynamic().andersonHsiao().coef("L.n"),
        chosen.model("D.n ~ LD.n + D.k - 1").iv("LD.n ~ L2.n").pooled().coef("LD.n"));
  }

  /** xtabond2 chooses rows after differencing. A system's level rows are the chosen ones alone. */
  @Test
  void xtabond2StartsItsDifferencesInTheFirstChosenPeriod() {
    Panel late = FIRMS.where("year >= 1980");
    DynamicModel stata = late.model("n ~ w + k").dynamic();
    assertThat(stata.gmm().nobs()).isEqualTo(393);
    assertThat(stata.gmm().toMarkdown()).contains("both of its rows");
    DynamicModel model = stata.convention(Convention.XTABOND2);
    assertThat(model.gmm().nobs()).isEqualTo(533);
    int chosen = late.model("n ~ L.n + w + k").pooled().nobs();
    assertThat(model.system().gmm().nobs()).isEqualTo(chosen);
    assertThat(model.system().gmm().residuals().rowCount()).isEqualTo(chosen);
    assertThat(model.system().twoStep().gmm().hansen().isAvailable()).isTrue();
  }

  @Test
  void otherTestsStayOnTheChosenRows() {
    Model model = FIRMS.where("year >= 1980").model("n ~ w + k");
    assertClose(
        model.firstDifference().effectsF().statistic(), model.within().effectsF().statistic());
    assertClose(
        model.firstDifference().breuschPagan().statistic(),
        model.within().breuschPagan().statistic());
  }
}
