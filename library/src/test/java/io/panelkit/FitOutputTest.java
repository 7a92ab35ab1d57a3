package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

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
