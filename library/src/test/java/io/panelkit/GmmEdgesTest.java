package io.panelkit;

import static io.panelkit.Figure.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.Convention;
import io.panelkit.base.Equation;
import io.panelkit.simulate.Simulation;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** GMM where its conventions or its advice could mislead. */
class GmmEdgesTest {
  private static final Panel FIRMS = Panel.of(Datasets.abdata());
  private static final DynamicModel JOBS = FIRMS.model("n ~ w + k").dynamic();

  /** The figures are from an independent calculation of xtabond2's formulas. */
  @Test
  void classicalTestsAndErrorsFollowXtabond2() {
    DynamicModel classical = JOBS.classical().convention(Convention.XTABOND2);
    assertThat(classical.system().gmm().serialCorrelation(1).statistic())
        .isCloseTo(-9.5348964, within(1e-5));
    assertThat(classical.system().gmm().serialCorrelation(2).statistic())
        .isCloseTo(-0.6249694, within(1e-5));
    assertThat(classical.orthogonal().gmm().serialCorrelation(1).statistic())
        .isCloseTo(-2.8569151, within(1e-5));
    assertClose(classical.system().small().gmm().se("L1.n"), 0.02912513504);
  }

  @Test
  void andersonHsiaosTestIsRobustWhateverItsErrors() {
    assertClose(JOBS.classical().andersonHsiao().stat("ar2"), JOBS.andersonHsiao().stat("ar2"));
  }

  @Test
  void theJackknifeHasTheSameDistributionInEveryFamily() {
    Model model = Panel.of(Datasets.grunfeld()).model("inv ~ value + capital").jackknife();
    assertClose(model.gmm().pValue("capital"), model.pooled().pValue("capital"));
  }

  @Test
  void instrumentsThatCannotServeAreWarnedOf() {
    assertThat(JOBS.instruments("L.n").gmm().warnings())
        .singleElement()
        .asString()
        .contains("holds n at lag 1");
    assertThat(
            FIRMS
                .with("last", "L.n")
                .model("n ~ w")
                .iv("w ~ last")
                .dynamic()
                .andersonHsiao()
                .warnings())
        .anyMatch(warning -> warning.contains("holds n at lag 1"));
    assertThat(JOBS.instruments("L2.n").gmm().warnings()).isEmpty();
    assertThat(JOBS.instruments("LD.n", Equation.LEVEL).gmm().warnings()).isEmpty();
    assertThat(JOBS.endogenous("w").instrumentLags("w", 12, 14).gmm().warnings())
        .singleElement()
        .asString()
        .contains("lags of w");
  }

  @Test
  void aMomentThatIsZeroInEveryUnitDoesNotCount() {
    DynamicModel model =
        FIRMS
            .with("strike", "firm == 1 & year == 1981")
            .model("n ~ w + k + strike")
            .dynamic()
            .orthogonal();
    assertThat(model.gmm().hansen().isAvailable()).isTrue();
    assertThat(model.twoStep().gmm().warnings())
        .anyMatch(warning -> warning.contains("generalised inverse"));
  }

  @Test
  void aLongPanelIsSentToWithin() {
    DynamicModel model = Panel.of(Simulation.of(20, 200).autoregressive(0.5).generate(1)).dynamic();
    assertThatThrownBy(model::gmm).hasMessageContaining("within()");
    assertThat(model.collapse().twoStep().gmm().warnings())
        .anyMatch(warning -> warning.contains("within()") && warning.contains("generalised"));
  }

  /** The 1,200 units of one cluster take several batches; a cluster that is one unit takes one. */
  @Test
  void aClusterMaySpanManyBatches() {
    Table data = Simulation.of(1_500, 4).regressor("x", 1).regressor("z", 1).generate(1);
    Panel grouped = Panel.of(data).with("g", "cond(id > 150 & id <= 1350, 0, ceil(id / 5))");
    Model byUnit = Panel.of(grouped.table(), "g").model("y ~ x").iv("x ~ z + z^2 + I(x + z^3)");
    Awkward.assertSame(
        grouped.model("y ~ x").iv("x ~ z + z^2 + I(x + z^3)").cluster("g").gmm(),
        byUnit.gmm(),
        1e-8,
        "x",
        "_cons");
    Panel renumbered = Panel.of(grouped.with("other", "(id * 7) % 1501").table(), "other", "t");
    assertClose(
        renumbered.model("y ~ x").cluster("g").dynamic().gmm().stat("ar1"),
        grouped.model("y ~ x").cluster("g").dynamic().gmm().stat("ar1"));
  }

  @Test
  void theExplanationNamesClustersAndOutsideInstruments() {
    assertThat(
            FIRMS
                .model("n ~ w")
                .cluster("sector")
                .dynamic()
                .instrumentLags("n", 2, 4)
                .collapse()
                .twoStep()
                .gmm()
                .explain()
                .toMarkdown())
        .contains("clusters of sector are independent", "each cluster of sector");
    assertThat(FIRMS.model("n ~ w + k").iv("w ~ ys").dynamic().gmm().explain().toMarkdown())
        .contains("instrumented from outside: w", "through the regressors: ys");
  }
}
