package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.PanelException;
import io.panelkit.result.HypothesisTest;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EstimatesTest {
  private static final Fit FIT =
      Panel.of(Datasets.psid()).model("lwage ~ L.wks + exp^2 + occ:ms + 3.t").dynamic().gmm();

  @Test
  void aTermIsFoundInAnyOfItsSpellings() {
    Map.of("L.lwage", "L1.lwage", "l1.WKS", "L1.wks", "ms:occ", "occ:ms", "I(exp ^ 2)", "exp^2")
        .forEach(
            (spelling, name) ->
                assertThat(FIT.coef(spelling))
                    .isEqualTo(FIT.tidy().doubleColumn("coef").get(FIT.terms().indexOf(name))));
    assertThatThrownBy(() -> FIT.coef("L2.wks"))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("Did you mean 'L1.wks'");
  }

  @Test
  void anUnknownStatisticListsTheKnownOnes() {
    assertThatThrownBy(() -> FIT.stat("sigma_u"))
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll("instruments", "hansen");
  }

  @Test
  void oneRestrictionIsTheSquareOfZ() {
    assertThat(FIT.test("exp^2").pValue()).isCloseTo(FIT.pValue("exp^2"), within(1e-12));
    assertThat(FIT.test("2 * L.lwage = 1").statistic())
        .isCloseTo(Math.pow((FIT.coef("L1.lwage") - 0.5) / FIT.se("L1.lwage"), 2), within(1e-9));
    assertThat(FIT.combination("3.t - 2*occ:ms").coef())
        .isCloseTo(FIT.coef("3.t") - 2 * FIT.coef("occ:ms"), within(1e-15));
  }

  @Test
  void aRepeatedRestrictionIsNotCountedAndAContradictionIsRefused() {
    HypothesisTest test = FIT.test("L.wks = 3.t = 0", "3.t = 0");
    assertThat(test.df()).isEqualTo(2);
    assertThat(test.statistic()).isCloseTo(FIT.test("L.wks", "3.t").statistic(), within(1e-8));
    assertThatThrownBy(() -> FIT.test("L.wks = 0", "L.wks = 1"))
        .hasMessageContaining("cannot all hold");
    assertThatThrownBy(() -> FIT.test("1 = 2")).hasMessageContaining("no coefficient");
    assertThatThrownBy(() -> FIT.test("L.wks + = 2")).hasMessageEndingWith("^");
  }

  @Test
  void changingTheCovarianceThatItGaveLeavesTheFitAlone() {
    double se = FIT.se("L1.lwage");
    FIT.covariance()[0][0] = 99;
    assertThat(FIT.se("L1.lwage")).isEqualTo(se);
  }
}
