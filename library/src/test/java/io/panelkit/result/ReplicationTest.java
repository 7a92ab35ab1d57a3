package io.panelkit.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplicationTest {
  private static final Estimates FIT =
      StatedEstimates.of(
          "",
          List.of("L1.y"),
          new double[] {0.57075166},
          new double[] {0.03339412},
          Map.of("instruments", 15.0));
  private static final Replication START = Replication.of("Table 2", FIT);

  @Test
  void showsPrintedBesideComputedWithAVerdict() {
    Replication checked =
        START.coef("L.y", ".5707517", "(.0333941)").stat("instruments", "15").stat("nobs", "120");
    assertThat(checked.toString().replaceAll(" +", " "))
        .contains(
            "L.y .5707517 0.570751660 .0333941 0.033394120 agrees",
            "instruments 15 15 agrees",
            "4 of 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.57      | 0.5749    | 0.5751
          0.570     | 0.5704    | 0.5706
          −0.001*** | -0.0006   | 0.001
          (0.000)   | 0.00008   | 0.0006
          19,007    | 19007     | 19008
          8.3e-06   | 8.34e-6   | 8.36e-6
          0.13      | 0.125     | 0.1249
          1200      | 1200.4    | NaN
          """)
  void precisionComesFromThePrintedDigits(String printed, double agreeing, double differing) {
    assertThat(START.figure("a", printed, agreeing).toString()).contains("1 of 1");
    assertThatThrownBy(() -> START.figure("a", printed, differing))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("is printed as");
  }

  @Test
  void mismatchThrowsWithoutTheResultBeingShown() {
    assertThatThrownBy(() -> START.column("Two-step", FIT).coef("L1.y", ".5707517", ".0333942"))
        .hasMessageStartingWith(
            "Table 2, Two-step: se(L1.y) is printed as .0333942 but computed as 0.033394120");
  }

  @Test
  void knownDifferenceNeedsAReasonAndARealDifference() {
    assertThat(START.knownDifference("Women", "4711", 4134, "The whole file.").toString())
        .contains("differs [1]", "[1] The whole file.", "0 of 1", "Known to differ: 1");
    assertThatThrownBy(() -> START.knownDifference("Women", "4711", 4711, "Why."))
        .hasMessageContaining("agrees");
    assertThatThrownBy(() -> START.knownDifference("Women", "4711", 4134, " "))
        .hasMessageContaining("reason is blank");
    assertThatThrownBy(() -> START.knownDifference("Women", "4711", Double.NaN, "Why."))
        .hasMessageContaining("NaN");
  }

  @Test
  void toleranceIsShownAndEndsWithItsFit() {
    Replication loose = START.tolerance(1e-4, "Another optimiser.");
    assertThat(loose.coef("L1.y", ".5707600").toString())
        .contains("within tolerance [1]", "0.0001. Another optimiser.");
    assertThat(loose.coef("L1.y", ".5707517", ".0333950").toString())
        .contains("agrees; s.e. within tolerance [1]", "1 of 2");
    assertThatThrownBy(() -> loose.coef("L1.y", ".5709000"))
        .hasMessageContaining("tolerance allows");
    assertThatThrownBy(() -> loose.column("Next", FIT).coef("L1.y", ".5707600"))
        .hasMessageContaining("rounding allows");
  }

  @Test
  void nothingCheckedOrNothingReadableIsNeverAPass() {
    assertThat(START.toString()).contains("No figure has been checked");
    assertThatThrownBy(() -> START.figure("a", "0,571", 0.571))
        .hasMessageContaining("not a printed number");
    assertThatThrownBy(() -> Replication.of("Text").coef("x", "1")).hasMessageContaining("no fit");
  }
}
