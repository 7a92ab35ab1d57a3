package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.PanelException;
import io.panelkit.result.Estimates;
import org.junit.jupiter.api.Test;

/** Two spellings of one model must agree, and figures that mean nothing must not be shown. */
class GmmAwkwardInputTest {
  private static final Panel AB = Panel.of(Datasets.abdata());

  private static void same(Estimates a, Estimates b, String term) {
    assertThat(a.coef(term)).isCloseTo(b.coef(term), within(1e-8));
    assertThat(a.se(term)).isCloseTo(b.se(term), within(1e-8));
  }

  private static DynamicModel dynamic(String formula) {
    return AB.model(formula).dynamic().collapse();
  }

  @Test
  void aRoleCoversALagWrittenInsideAFunction() {
    same(
        dynamic("n ~ log(wage) + log(L.wage)").endogenous("log(wage)").gmm(),
        dynamic("n ~ L(0/1).log(wage)").endogenous("log(wage)").gmm(),
        "log(wage)");
  }

  @Test
  void aRatiosLagIsEndogenousHoweverItIsWritten() {
    same(
        dynamic("log(emp/capital) ~ log(L.emp/L.capital) + w").lags(0).gmm(),
        dynamic("log(emp/capital) ~ w").gmm(),
        "w");
  }

  @Test
  void anExogenousTermMadeOfAnEndogenousColumnIsWarnedOf() {
    assertThat(dynamic("n ~ w + L.w").endogenous("L.w").gmm().toString())
        .contains("w is taken as strictly exogenous");
    assertThat(dynamic("n ~ w + L.w").endogenous("w").gmm().toString()).doesNotContain("taken as");
  }

  @Test
  void theLastWindowCountsEvenIfItRepeatsAnEarlierOne() {
    DynamicModel near = dynamic("n ~ w").instrumentLags("n", 2, 3);
    same(near.instrumentLags("n", 5, 6).instrumentLags("n", 2, 3).gmm(), near.gmm(), "w");
  }

  @Test
  void aLongRunEffectSumsEverySpellingOfALag() {
    same(
        dynamic("n ~ w:k + L.k:L.w").gmm().longRun(),
        dynamic("n ~ w:k + L.w:L.k").gmm().longRun(),
        "w:k");
    same(
        dynamic("n ~ I(w/ys) + I(L.w/L.ys)").gmm().longRun(),
        dynamic("n ~ L(0/1).I(w/ys)").gmm().longRun(),
        "w/ys");
    same(
        AB.with("before", "L.w").model("n ~ w + before").dynamic().collapse().gmm().longRun(),
        dynamic("n ~ w + L.w").gmm().longRun(),
        "w");
  }

  @Test
  void anErrorCorrectionFormHasNoLongRunByTheUsualFormula() {
    assertThatThrownBy(() -> dynamic("D.n ~ L.n + w").gmm().longRun())
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("feeds back through L1.n");
  }

  @Test
  void aDerivedColumnInheritsCorrelationWithTheEffect() {
    same(
        AB.with("w2", "w^2").model("n ~ w + w2 + k").moments().oneStep().arellanoBover("w"),
        AB.model("n ~ w + w^2 + k").moments().oneStep().arellanoBover("w"),
        "k");
  }

  @Test
  void aDerivedColumnInheritsMeasurementError() {
    MismeasuredModel model = AB.with("before", "L.w").model("n ~ w + before").mismeasured("w");
    assertThatThrownBy(() -> model.knownVariances(0.0001)).hasMessageContaining("before carries");
    assertThatThrownBy(() -> model.differences().grilichesHausman())
        .hasMessageContaining("before is not written as linear in w");
  }

  @Test
  void theLevelOfADifferencedVarVariableIsNotExogenous() {
    assertThatThrownBy(() -> AB.var("D.n", "k").exogenous("L.n"))
        .hasMessageContaining("cannot be exogenous");
  }

  @Test
  void anExactFitHasNoTests() {
    DynamicFit fit = AB.with("y", "2*w + firm").model("y ~ w").dynamic().collapse().gmm();
    assertThat(fit.coef("w")).isCloseTo(2, within(1e-9));
    assertThat(fit.hansen().reason()).contains("the fit is exact");
    assertThat(fit.sargan().reason()).contains("the fit is exact");
    assertThat(fit.serialCorrelation(2).reason()).contains("the fit is exact");
    assertThat(fit.toString()).contains("rounding noise");
  }

  @Test
  void aScaleIsHarmlessOrRefused() {
    for (String scale : new String[] {"1e-50", "1e50"}) {
      same(scaled(scale), scaled("1"), "L1.y");
    }
    assertThatThrownBy(() -> scaled("1e-100")).hasMessageContaining("underflow");
    assertThatThrownBy(() -> scaled("1e100")).hasMessageContaining("overflow");
    assertThatThrownBy(() -> scaled("1e200")).hasMessageContaining("overflow");
  }

  @Test
  void aLongRunEffectKeepsTheNameOfADerivedColumn() {
    assertThat(AB.with("pay", "L.w").model("n ~ pay").dynamic().gmm().longRun().terms())
        .containsExactly("pay");
  }

  @Test
  void noDegreesOfFreedomGiveNoFigures() {
    DynamicModel threeRows = AB.where("firm <= 3 & year <= 1979").model("n ~ w").dynamic();
    assertThatThrownBy(() -> threeRows.small().gmm()).hasMessageContaining("3 rows for 3");
    assertThatThrownBy(() -> threeRows.classical().gmm()).hasMessageContaining("3 rows for 3");
    assertThat(threeRows.system().gmm().sargan().isAvailable()).isFalse();
    DynamicFit twoUnits = AB.where("firm <= 2").model("n ~ w - 1").dynamic().gmm();
    assertThat(twoUnits.hansen().isAvailable()).isFalse();
  }

  @Test
  void aSingularWeightLetsTheConstantMoveTheSlopesAndSaysSo() {
    DynamicModel few = AB.where("firm <= 12").model("n ~ w").dynamic().twoStep();
    assertThat(few.gmm().toString().replaceAll("\\s+", " ")).contains("does move the slopes");
    assertThat(few.noConstant().gmm().toString()).doesNotContain("move");
  }

  @Test
  void lovesMethodDoesNotDependOnUnits() {
    same(AB.with("y", "n * 1e9").var("y", "k").love(), AB.var("n", "k").love(), "k:L1.k");
  }

  @Test
  @SuppressWarnings("NullAway")
  void aNullChoiceIsNotTakenForTheOtherOne() {
    assertThatThrownBy(() -> dynamic("n ~ w").convention(null)).isInstanceOf(PanelException.class);
    assertThatThrownBy(() -> AB.model("n ~ w").dynamic().andersonHsiao(null))
        .isInstanceOf(PanelException.class);
  }

  private static DynamicFit scaled(String scale) {
    return AB.with("y", "n * " + scale).model("y ~ w").dynamic().system().gmm();
  }
}
