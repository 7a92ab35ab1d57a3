package io.panelkit.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.Datasets;
import io.panelkit.Model;
import io.panelkit.Panel;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.result.model.Setup;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final Estimates OLS =
      StatedEstimates.of(
          "Pooled OLS",
          List.of("_cons", "x"),
          new double[] {1.5, -0.18},
          new double[] {1, 0.1},
          Map.of("r2", 0.25));
  private static final Estimates GMM =
      StatedEstimates.of(
          "GMM",
          List.of("L1.y", "x", "_cons"),
          new double[] {0.5, 0.125, 12},
          new double[] {0.125, 0.0625, 2},
          Map.of("instruments", 15.0, "hansen_p", 0.04321),
          "Too many instruments.");
  private static final Comparison BOTH = Comparison.of(OLS, GMM);

  @Test
  void showsEveryTermWithStarsAndCarriesWarnings() {
    assertThat(BOTH.toString())
        .isEqualTo(
            """
            ==================================
            y                  (1)      (2)
            ----------------------------------
            x               -0.180*   0.125**
                            (0.100)  (0.062)
            L1.y                      0.500***
                                     (0.125)
            _cons            1.500   12.000***
                            (1.000)  (2.000)
            ----------------------------------
            Observations       120      120
            Units               30       30
            R²               0.250
            Instruments                  15
            Hansen p-value            0.043
            ==================================
            Standard errors in parentheses. * p < 0.1, ** p < 0.05, *** p < 0.01.
            (1) Pooled OLS. (2) GMM.

            Warning: In (2): Too many instruments.\
            """);
  }

  @Test
  void choosesOrdersAndLabelsRowsWithoutChangingTheOriginal() {
    String before = BOTH.toString();
    Comparison chosen =
        BOTH.names("A", "B")
            .terms("L.y", "x")
            .label("L.y", "Lag")
            .stats("r2", "nobs")
            .label("nobs", "N")
            .tRatios()
            .stars(0.001, 0.05)
            .digits(1)
            .title("Mine")
            .note("A remark.");
    assertThat(chosen.toString().replaceAll("[ =]+|-{3,}", " "))
        .startsWith("Mine")
        .containsSubsequence(
            "y A B",
            "Lag 0.5**\n",
            "(4.00)",
            "x -0.2 0.1*\n",
            "(-1.80) (2.00)",
            "R² 0.2",
            "N 120 120",
            "* p < 0.05, ** p < 0.001",
            "A remark.")
        .doesNotContain("_cons", "Units");
    assertThat(BOTH.noStars().toString()).doesNotContain("*");
    assertThat(BOTH.toString()).isEqualTo(before);
  }

  @Test
  void eachRowTakesTheDigitsThatItsScaleNeeds() {
    Estimates fit =
        StatedEstimates.of(
            "",
            List.of("a", "b", "c", "d"),
            new double[] {-4.183e-4, 3.21e-12, 54321.9, 2e15},
            new double[] {5.46e-5, 1e-12, 1234.4, 1e14},
            Map.of());
    assertThat(Comparison.of(fit).toString())
        .contains("-0.000418***", "(0.000055)", "3.21e-12", "54322***", "(1234)", "2.000e+15");
  }

  @Test
  void countsEndUnderTheStatisticsWhenOneRowHasMoreDecimals() {
    Estimates fit =
        StatedEstimates.of(
            "", List.of("a"), new double[] {1e-5}, new double[] {5e-5}, Map.of("r2", 0.25));
    assertThat(Comparison.of(fit).toString())
        .contains(
            """
            Observations     120
            Units             30
            R²             0.250
            """);
  }

  @Test
  void csvIsOneRectangleThatNamesEachRow() {
    assertThat(BOTH.names("=A", "B").terms("x").digits(1).toCsv())
        .startsWith("term,statistic,'=A,B\nx,coef,-0.18,0.125\nx,se,0.1,0.0625\nx,p,0.0718606")
        .contains("\nInstruments,instruments,,15\n");
  }

  @Test
  void plotLeavesOutTheConstantUnlessItIsNamed() {
    Plot plot = BOTH.names("A", "B").plot();
    assertThat(plot.chart().getSeries("B").getXData()).containsExactly(0.125, 0.5);
    assertThat(plot.toString()).containsPattern("L1.y +0.5 +0.2550045 +0.7449955");
    assertThat(BOTH.terms("_cons", "x").plot().toString()).contains("_cons");
  }

  /** The normal's 95th percentile is 1.6448536. */
  @Test
  void plotTakesTheFirstFitsConfidenceLevel() {
    assertThat(Comparison.of(OLS.level(0.9), GMM).plot().toString())
        .containsPattern("L1.y +0.5 +0.2943933 +0.7056067")
        .contains("90% confidence");
  }

  @Test
  void realFitsStateWhatTheyDifferIn() {
    Model model = Panel.of(Datasets.psid()).model("lwage ~ wks + ed");
    Comparison table =
        Comparison.of(model.within(), model.absorb("occ").weights("exp").cluster().within());
    assertThat(table.toString())
        .containsPattern("occ fixed effects +No +Yes")
        .containsPattern("Standard errors +Classical +Clustered")
        .containsPattern("Weights +None +exp")
        .contains("Dropped from (1), (2): ed.");
  }

  @Test
  void rowsStateEachColumnsEffectsErrorsAndWeights() {
    Comparison table =
        Comparison.of(
            StatedEstimates.of(new Setup(List.of(), null, "Classical", null, List.of()), "x", "ed"),
            StatedEstimates.of(
                new Setup(
                    List.of("id", "state:year"), "id", "Clustered by id", "pop", List.of("ed")),
                "x"),
            StatedEstimates.of(
                new Setup(List.of("year:state"), null, "Robust", null, List.of("ed")), "x"),
            OLS);
    assertThat(table.label("id fixed effects", "Firms").toString().replaceAll(" {2,}", "|"))
        .contains(
            """
            Firms|No|Yes|No
            state:year fixed effects|No|Yes|Yes
            id trends|No|Yes|No
            Standard errors|Classical|Clustered by id|Robust
            Weights|None|pop|None
            """,
            "Dropped from (2), (3): ed.");
    assertThat(table.noSetup().toString()).doesNotContain("effects", "Robust", "pop", "Dropped");
  }

  @Test
  void spellingsOfOneProductShareARow() {
    Comparison table =
        Comparison.of(
            StatedEstimates.of(Setup.UNKNOWN, "a:b", "x"),
            StatedEstimates.of(Setup.UNKNOWN, "x", "b:a"));
    assertThat(table.toCsv()).contains("\na:b,coef,1,2\n").doesNotContain("b:a");
    assertThat(table.terms("b:a").label("b:a", "Both").toCsv()).contains("\nBoth,coef,1,2\n");
    assertThat(table.terms("a:b").plot().toString()).containsPattern("\\(2\\) +2 ");
  }

  @Test
  void differentTermsThatAreSpeltAlikeKeepTheirOwnRows() {
    assertThat(
            Comparison.of(
                    StatedEstimates.of(Setup.UNKNOWN, "y", "a:b"),
                    StatedEstimates.of(Setup.UNKNOWN, "Y", "b:a", "a:b"))
                .toCsv())
        .contains("\ny,coef,1,\n", "\nY,coef,,1\n", "\na:b,coef,2,3\n", "\nb:a,coef,,2\n");
  }

  @Test
  void nullIsRefused() {
    String none = null;
    assertRefusesNull(() -> Comparison.of(OLS, null));
    assertRefusesNull(() -> BOTH.names("A", none));
    assertRefusesNull(() -> BOTH.terms(none));
    assertRefusesNull(() -> BOTH.stats((String[]) null));
    assertRefusesNull(() -> BOTH.label("x", none));
    assertRefusesNull(() -> BOTH.title(none));
    assertRefusesNull(() -> BOTH.note(none));
  }

  private static void assertRefusesNull(Supplier<Comparison> call) {
    assertThatThrownBy(call::get).isInstanceOf(PanelException.class).hasMessageContaining("null");
  }

  @Test
  void mistakesAreRefusedAtOnce() {
    assertThatThrownBy(() -> BOTH.terms("L2.y"))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("L1.y");
    assertThatThrownBy(() -> BOTH.stats("hansen")).hasMessageContaining("hansen_p");
    assertThatThrownBy(() -> BOTH.label("z", "Z")).hasMessageContaining("'z'");
    assertThatThrownBy(() -> BOTH.names("A")).hasMessageContaining("one for each column");
    assertThatThrownBy(() -> BOTH.stars(5)).hasMessageContaining("between 0 and 1");
    assertThatThrownBy(() -> BOTH.digits(-1)).hasMessageContaining("0 to 15");
    assertThatThrownBy(Comparison::of).hasMessageContaining("nothing to compare");
  }
}
