package io.panelkit;

import static io.panelkit.Figure.check;
import static io.panelkit.Figure.simulated;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.result.Diagnosis.Verdict;
import io.panelkit.simulate.Simulation;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A checklist's verdicts, on real data and on simulated data whose truth is known. */
class DiagnosisTest {
  private static final Model INVESTMENT =
      Panel.of(Datasets.grunfeld()).model("inv ~ value + capital");

  @Test
  void weakInstrumentsAreToldByTheirFirstStage() {
    assertThat(doubted(Simulation.of(100, 6).autoregressive(0.95))).isGreaterThanOrEqualTo(16);
    assertThat(doubted(Simulation.of(500, 6).autoregressive(0.3).effectSd(0.5)))
        .isLessThanOrEqualTo(2);
  }

  @Test
  void gmmsFirstStageIsThatOfTwoStageLeastSquares() {
    Model model = Panel.of(Datasets.psid()).model("lwage ~ wks + exp").iv("wks ~ ms + union");
    assertThat(check(model.gmm(), "First-stage").figure())
        .startsWith(check(model.pooled(), "First-stage").figure());
  }

  @Test
  void stabilityIsJudgedByTheRootsAndNotTheSum() {
    Panel panel = Panel.of(simulated("roots.csv"), "id", "t");
    DynamicFit explosive = panel.model("explosive ~ x").dynamic().lags(2).gmm();
    assertThat(explosive.longRun().warnings()).isNotEmpty();
    assertThat(check(explosive, "Persistence").verdict()).isEqualTo(Verdict.PROBLEM);
    DynamicFit stable = panel.model("stable ~ x").dynamic().lags(2).gmm();
    assertThat(stable.longRun().warnings()).isEmpty();
    assertThat(check(stable, "Persistence").verdict()).isNotEqualTo(Verdict.PROBLEM);
  }

  @Test
  void fewClustersAreCautionedInEveryFamily() {
    Model sectors = Panel.of(Datasets.abdata()).model("n ~ w + k").cluster("sector");
    assertThat(
            List.of(
                INVESTMENT.gmm(),
                sectors.within(),
                sectors.gee(),
                sectors.mixed().intercept("firm").ml()))
        .allSatisfy(
            fit ->
                assertThat(check(fit, "Number of clusters").verdict()).isEqualTo(Verdict.CAUTION));
  }

  @Test
  void aConstantThatTheFitRemovesChangesNoCheck() {
    Panel states = Panel.of(Datasets.cigar());
    assertThat(states.model("lnC ~ lnP - 1").within().diagnose().checks())
        .isEqualTo(states.model("lnC ~ lnP").within().diagnose().checks());
  }

  @Test
  void timeEffectsInAnyFormMakePesaransTestUnreliable() {
    Panel panel = Panel.of(Simulation.of(50, 30).regressor("x", 1).generate(1));
    for (Model model : List.of(panel.model("y ~ x + i.t"), panel.model("y ~ x").absorb("t"))) {
      assertThat(check(model.within(), "Pesaran").meaning()).contains("unreliable");
      assertThat(model.within().crossSectionalDependence().toString()).contains("time effects");
    }
  }

  @Test
  void driscollKraayWithNoLagAllowsForNoSerialCorrelation() {
    assertThat(check(INVESTMENT.driscollKraay(0).within(), "Serial").verdict())
        .isEqualTo(Verdict.PROBLEM);
    assertThat(check(INVESTMENT.driscollKraay(2).within(), "Serial").verdict())
        .isEqualTo(Verdict.OK);
  }

  @Test
  void aBoundaryTestIsLabelledAsOne() {
    assertThat(check(INVESTMENT.randomEffects(), "Breusch").figure()).startsWith("chibar²(01)");
  }

  private static long doubted(Simulation design) {
    return IntStream.rangeClosed(1, 20)
        .filter(
            seed ->
                check(Panel.of(design.generate(seed)).dynamic().gmm(), "First-stage").verdict()
                    != Verdict.OK)
        .count();
  }
}
