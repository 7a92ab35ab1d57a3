package io.panelkit.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.numeric.Interrupts;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.StatedEstimates;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class MonteCarloTest {
  private static final int SIZE = 25;

  /** Independent standard normals, so that the sample mean's distribution is known exactly. */
  private static final Simulation NOISE = Simulation.of(SIZE, 1).effectSd(0);

  private static final MonteCarlo MEANS = MonteCarlo.of(NOISE).truth("mu", 0).replications(4000);

  private static double average(Table data) {
    return data.doubleColumn("y").mean();
  }

  private static Estimates mean(Table data, double shift, double se) {
    return StatedEstimates.of(
        "", List.of("mu"), new double[] {average(data) + shift}, new double[] {se}, Map.of());
  }

  @Test
  void measuresMatchNormalTheory() {
    MonteCarloResult result =
        MEANS
            .estimator("Right", data -> mean(data, 0, 0.2))
            .estimator("Wrong", data -> mean(data, 0.2, 0.1))
            .test("z", data -> HypothesisTest.normal("z", "", average(data) / 0.2))
            .run();
    Performance right = result.performance("Right", "mu");
    assertThat(right.bias()).isCloseTo(0, within(4 * 0.2 / Math.sqrt(4000)));
    assertThat(right.biasSe()).isCloseTo(0.2 / Math.sqrt(4000), withinPercentage(5));
    assertThat(right.coverage()).isCloseTo(0.95, within(0.014));
    assertThat(result.rejectionRate("z"))
        .isEqualTo(right.rejectionRate())
        .isCloseTo(0.05, within(0.014));
    Performance wrong = result.performance("Wrong", "mu");
    assertThat(wrong.bias() - right.bias()).isCloseTo(0.2, within(1e-12));
    assertThat(wrong.rmse()).isCloseTo(Math.sqrt(0.08), withinPercentage(4));
    assertThat(wrong.sd() / wrong.meanSe()).isCloseTo(2, withinPercentage(5));
    // Φ(−0.02) − Φ(−1.98)
    assertThat(wrong.coverage()).isCloseTo(0.468, within(0.03));
    assertThat(result.toString()).contains("simulated", "4,000 replications from seed 1");
    assertThat(result.plot().toString()).contains("Estimates of mu", "Right", "Wrong");
  }

  @Test
  void resultIsTheSameOnAnyNumberOfThreads() {
    MonteCarlo experiment = MEANS.replications(200).estimator("Mean", data -> mean(data, 0, 0.2));
    Set<String> results = new HashSet<>();
    try {
      for (String threads : List.of("1", "2", "7")) {
        System.setProperty("panelkit.threads", threads);
        results.add(experiment.run().toCsv());
      }
    } finally {
      System.clearProperty("panelkit.threads");
    }
    assertThat(results).hasSize(1).doesNotContain(experiment.seed(2).run().toCsv());
  }

  @Test
  void failuresAreCountedByReasonAndCanBeDrawnAgain() {
    MonteCarloResult result =
        MEANS
            .replications(100)
            .estimator(
                "Fussy",
                data -> {
                  if (average(data) < 0) {
                    throw new PanelException("Negative.");
                  }
                  return mean(data, 0, 0.2);
                })
            .estimator("Empty", data -> mean(data, 0, Double.NaN))
            .test("AR(2)", data -> HypothesisTest.unavailable("AR(2)", "", "too short"))
            .run();
    Table draws = result.draws();
    Table failed = draws.where(draws.stringColumn("failure").isEqualTo("Negative."));
    assertThat(failed.longColumn("seed").asList())
        .isNotEmpty()
        .allMatch(seed -> average(NOISE.generate(seed)) < 0);
    assertThat(result.failures("Fussy")).isEqualTo(Map.of("Negative.", failed.rowCount()));
    assertThat(result.performance("Fussy", "mu").replications()).isEqualTo(100 - failed.rowCount());
    assertThat(result.rejectionRate("AR(2)")).isNaN();
    assertThat(result.toHtml())
        .contains(
            "Fussy failed in " + failed.rowCount() + " of 100", "(100×) Unavailable: too short");
    assertThatThrownBy(() -> result.performance("Empty", "mu")).hasMessageContaining("not finite");
  }

  @Test
  void gridRunsYourOwnGeneratorAtEachValue() {
    MonteCarloGrid grid =
        MonteCarlo.runOver(
            "shift",
            shift ->
                MonteCarlo.of(seed -> Table.create(DoubleColumn.create("y", shift)))
                    .truth("mu", 1)
                    .estimator("Mean", data -> mean(data, 0, 1))
                    .replications(2),
            5,
            2,
            3);
    assertThat(grid.at(5).performance("Mean", "mu").bias()).isEqualTo(4);
    assertThat(grid.plot().chart().getSeries("Mean").getYData()).containsExactly(1, 2, 4);
    Plot coverage = grid.plot("coverage", "Theory", shift -> shift);
    assertThat(coverage.chart().getSeries("Mean").getYData()).containsExactly(1, 0, 0);
    assertThat(coverage.chart().getSeries("Theory").getYMax()).isEqualTo(5);
    assertThat(grid.toCsv())
        .startsWith("shift,Estimator,Term,Truth,Mean,Median,Bias")
        .contains("\n3,Mean,mu,1,3,3,2,2,0,1,0,1\n");
    assertThatThrownBy(() -> grid.at(4)).hasMessageContaining("[2, 3, 5]");
    assertThatThrownBy(() -> grid.plot("bais")).hasMessageContaining("bias");
  }

  @Test
  void interruptStopsTheRunAndIsNotAFailedReplication() {
    Thread caller = Thread.currentThread();
    AtomicInteger fits = new AtomicInteger();
    MonteCarlo experiment =
        MEANS
            .replications(1_000_000)
            .estimator(
                "Mean",
                data -> {
                  if (fits.incrementAndGet() == 10) {
                    caller.interrupt();
                  }
                  Interrupts.check();
                  return mean(data, 0, 1);
                });
    try {
      assertThatThrownBy(experiment::run).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
    assertThat(fits).hasValueLessThan(1_000_000);
  }

  @Test
  void incompleteExperimentsAreRefused() {
    MonteCarlo one = MonteCarlo.of(NOISE).estimator("Mean", data -> mean(data, 0, 1));
    assertThatThrownBy(MEANS::run)
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("nothing to apply");
    assertThatThrownBy(one::run).hasMessageContaining("truth(");
    assertThatThrownBy(() -> one.estimator("Mean", data -> mean(data, 0, 1)))
        .hasMessageContaining("used twice");
    assertThatThrownBy(() -> one.replications(0)).hasMessageContaining("2 or more");
    assertThat(one.truth("mu", 0).truth("typo", 1).replications(2).run().toString())
        .contains("No estimator gave a coefficient for typo");
  }
}
