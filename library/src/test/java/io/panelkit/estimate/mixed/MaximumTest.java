package io.panelkit.estimate.mixed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.Datasets;
import io.panelkit.display.table.Block;
import io.panelkit.engine.mixed.Maximum;
import io.panelkit.engine.mixed.VarianceParameters;
import io.panelkit.formula.FormulaParser;
import io.panelkit.frame.Frame;
import io.panelkit.result.model.Estimation;
import io.panelkit.spec.MixedSpec;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.RandomTerm;
import java.util.List;
import org.junit.jupiter.api.Test;

class MaximumTest {
  private static MixedSpec spec() {
    Frame frame = Frame.of(Datasets.abdata(), "firm", "year");
    return new MixedSpec(
        ModelSpec.of(frame, FormulaParser.formula("n ~ w + k", frame.names())),
        List.of(RandomTerm.of(frame, "firm", List.of("k"))),
        false);
  }

  private static MixedSolution climb(double[] start, int iterations) {
    return MixedSolution.fit(
        spec(),
        likelihood ->
            Maximum.climb(
                likelihood, VarianceParameters.zero(likelihood.levels).with(start), iterations));
  }

  @Test
  void aFitThatStopsShortSaysSoAtTheTopOfItsTable() {
    Estimation stopped = climb(new double[] {0.5, 0, 0.5}, 1).estimation();
    assertThat(stopped.document(0.95).blocks().get(0)).isInstanceOf(Block.Warning.class);
    assertThat(stopped.warnings().get(0)).contains("did not converge");
    assertThat(stopped.stats().get("se:firm:sd(k)")).isNaN();
  }

  /** The maximum is lme4's, from mixed/peers.R. At zero the gradient vanishes by symmetry. */
  @Test
  void newtonLeavesTheSaddleAtZeroAndReturnsFromAfar() {
    for (double[] start : new double[][] {{0, 0, 0}, {1e4, -1e4, 1e-3}}) {
      assertThat(climb(start, 100).estimation().stats().get("loglik"))
          .isCloseTo(326.414298352749, within(1e-7));
    }
  }
}
