package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.result.Comparison;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class FitOutputTest {
  private static final DynamicFit FIT = Panel.of(Datasets.psid()).dynamic().lags(2).gmm();

  /** Stata's output, as Cameron prints it. */
  @Test
  void everyFormatShowsStatasDigits() {
    for (String table : List.of(FIT.toString(), FIT.toHtml(), FIT.toLatex(), FIT.toMarkdown())) {
      assertThat(table)
          .contains(
              "0.5707517",
              "0.0333941",
              "0.2675649",
              "0.0242641",
              "1.203588",
              "0.164496",
              "1253.03");
    }
    assertThat(FIT.toCsv()).contains("L1.lwage," + FIT.coef("L1.lwage") + ",");
  }

  /** The OLS and IV columns of García's Table 1. */
  @Test
  void comparisonReproducesAPublishedTable() {
    Model wages =
        Panel.of(Datasets.nlswork())
            .where("union >= 0 & south >= 0")
            .model("ln_wage ~ tenure + age + age^2 + not_smsa");
    Comparison table =
        Comparison.of(wages.pooled(), wages.iv("tenure ~ union + south").pooled())
            .names("OLS", "IV")
            .label("_cons", "Constant")
            .stats("nobs")
            .digits(3);
    assertThat(table.toString().replaceAll("\\s+", " "))
        .contains(
            "tenure 0.037*** 0.149*** (0.001) (0.007)",
            "age 0.047*** 0.025*** (0.005) (0.007)",
            "age^2 -0.001*** -0.001*** (0.000) (0.000)",
            "not_smsa -0.251*** -0.249*** (0.007) (0.010)",
            "Constant 0.901*** 1.209*** (0.070) (0.102)",
            "Observations 19007 19007");
  }

  @Test
  void plotShowsTheSlopesWithStatasIntervals() {
    assertThat(FIT.plot().toString())
        .containsPattern("L1.lwage +0.5707517 +0.5053005 +0.6362029")
        .doesNotContain("_cons");
  }

  @Test
  void residualPlotCountsEveryResidual() {
    String text = FIT.plotResiduals().toString();
    int binned =
        Pattern.compile("(?m) {2}(\\d+)$")
            .matcher(text)
            .results()
            .mapToInt(row -> Integer.parseInt(row.group(1)))
            .sum();
    assertThat(binned).isEqualTo(FIT.residuals().rowCount());
  }
}
