package io.panelkit;

import static io.panelkit.MixedTest.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.WorkingCorrelation;
import io.panelkit.result.Diagnosis;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class GeeTest {
  private static final Panel FIRMS = Panel.of(Datasets.abdata());

  /** The rows of mixed/peers.R: most people have gaps, and some have a single row. */
  private static Model gapped() {
    Table psid = Datasets.psid();
    int[] rows =
        IntStream.range(0, psid.rowCount())
            .filter(
                row -> {
                  int id = psid.intColumn("id").getInt(row);
                  int t = psid.intColumn("t").getInt(row);
                  return (id * 3 + t * t) % 7 > 0 && (id % 50 > 0 || t == 2);
                })
            .toArray();
    return Panel.of(psid.rows(rows)).model("wks ~ exp + union + ed");
  }

  @Test
  void agreesWithGeepackAcrossGaps() {
    Model m = gapped();
    Map.of(
            "gee-exchangeable", WorkingCorrelation.EXCHANGEABLE,
            "gee-ar1", WorkingCorrelation.AR1_ALL_PAIRS,
            "gee-unstructured", WorkingCorrelation.UNSTRUCTURED)
        .forEach(
            (id, correlation) -> {
              Fit plain = m.gee(correlation);
              Map<String, Double> modelBased =
                  plain.terms().stream()
                      .collect(Collectors.toMap(term -> "model " + term, plain::se));
              MixedReferenceTest.peer(id).check(m.arellano().gee(correlation), modelBased);
            });
  }

  /** The figures are statsmodels 0.15.0's, from mixed/ar1.py. */
  @Test
  void ar1AgreesWithStatsmodelsOnAnUnbalancedPanel() {
    Fit fit = FIRMS.model("w ~ k + ys").arellano().gee(WorkingCorrelation.AR1);
    assertThat(fit.stat("alpha")).isCloseTo(0.928949677222784, within(1e-8));
    assertThat(fit.coef("k")).isCloseTo(-0.012824360459458551, within(1e-8));
    assertThat(fit.se("ys")).isCloseTo(0.05447750373814198, within(1e-8));
  }

  @Test
  void ar1NeverTakesRowsAcrossAGapAsAdjacent() {
    Model odd = Panel.of(Datasets.psid()).where("t == 1 | t == 3 | t == 7").model("wks ~ ed");
    refused(() -> odd.gee(WorkingCorrelation.AR1), "consecutive");
    assertThat(odd.gee(WorkingCorrelation.AR1_ALL_PAIRS).stat("alpha")).isBetween(0.3, 0.9);
    assertThat(gapped().gee(WorkingCorrelation.AR1).toMarkdown()).contains("xtgee omits them");
  }

  @Test
  void independenceIsPooledOls() {
    Model m = FIRMS.model("n ~ w + k").timeEffects();
    Fit gee = m.arellano().gee(WorkingCorrelation.INDEPENDENT);
    Fit ols = m.arellano().pooled();
    assertThat(gee.terms()).isEqualTo(ols.terms());
    assertThat(gee.se("k")).isCloseTo(ols.se("k"), within(1e-12));
    assertThat(gee.residuals().doubleColumn(2).asDoubleArray())
        .containsExactly(ols.residuals().doubleColumn(2).asDoubleArray(), within(1e-10));
  }

  @Test
  void clusteredErrorsCarryStatasFactor() {
    Model m = FIRMS.model("n ~ w + k");
    assertThat(m.cluster().gee().se("k"))
        .isCloseTo(m.arellano().gee().se("k") * Math.sqrt(140.0 / 139), within(1e-14));
    refused(() -> m.cluster("year").gee(), "each firm");
    refused(() -> m.iv("w ~ ys").gee(), "iv(…)");
    refused(() -> m.jackknife().gee(), "jackknife()");
  }

  @Test
  void clusteredDataHaveNoOrderInTime() {
    Model m = Panel.of(Datasets.abdata(), "firm").model("n ~ w + k");
    assertThat(m.gee().coef("k"))
        .isCloseTo(FIRMS.model("n ~ w + k").gee().coef("k"), within(1e-10));
    refused(() -> m.gee(WorkingCorrelation.AR1), "order in time");
  }

  /** geepack goes on here, and reports a correlation of 1.097 between the last two years. */
  @Test
  void aWorkingCorrelationThatIsNoCorrelationIsRefused() {
    Model wages = Panel.of(Datasets.psid()).model("lwage ~ exp + exp2 + wks + ed");
    refused(() -> wages.gee(WorkingCorrelation.UNSTRUCTURED), "not positive definite");
    refused(() -> FIRMS.where("year == 1980").model("n ~ k").gee(), "single row");
  }

  @Test
  void explainAndDiagnoseDescribeTheFit() {
    Fit fit = FIRMS.model("n ~ w + k").cluster().gee();
    assertThat(fit.explain().toString())
        .contains("R[ts] = α", "xtgee n w k, corr(exchangeable) vce(robust)");
    assertThat(fit.diagnose().checks())
        .filteredOn(check -> check.verdict() == Diagnosis.Verdict.PROBLEM)
        .map(Diagnosis.Check::name)
        .containsExactly("Correlated effects of firm");
  }
}
