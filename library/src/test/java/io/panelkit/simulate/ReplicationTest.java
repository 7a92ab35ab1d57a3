package io.panelkit.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.DynamicFit;
import io.panelkit.Panel;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** In a replication a GMM fit is written up only on demand, which must change nothing. */
class ReplicationTest {
  private static final Simulation DESIGN =
      Simulation.of(12, 7).autoregressive(0.5).regressor("x", 1);

  private static DynamicFit fit(Table data) {
    return Panel.of(data).model("y ~ x").dynamic().twoStep().gmm();
  }

  @Test
  void fitGivesTheSameTableAndTestsAsOutside() {
    Map<Table, DynamicFit> inside = new ConcurrentHashMap<>();
    MonteCarloResult result =
        MonteCarlo.of(DESIGN)
            .estimator("GMM", data -> inside.computeIfAbsent(data, ReplicationTest::fit))
            .replications(4)
            .run();
    assertThat(result.failures("GMM")).isEmpty();
    assertThat(inside).hasSize(4);
    inside.forEach(
        (data, fit) -> {
          DynamicFit outside = fit(data);
          assertThat(fit.hansen().statistic()).isEqualTo(outside.hansen().statistic());
          assertThat(fit.warnings()).isNotEmpty().isEqualTo(outside.warnings());
          assertThat(fit.level(0.9).toHtml()).isEqualTo(outside.level(0.9).toHtml());
        });
  }

  @Test
  void refusalOfASolutionStillFailsTheReplication() {
    MonteCarloResult result =
        MonteCarlo.of(DESIGN)
            .estimator(
                "Corrected",
                data -> Panel.of(data).model("y ~ x").mismeasured("x").knownVariances(100))
            .replications(3)
            .run();
    assertThat(result.failures("Corrected"))
        .hasSize(1)
        .allSatisfy(
            (reason, count) -> {
              assertThat(reason).startsWith("The stated measurement error is as large as");
              assertThat(count).isEqualTo(3);
            });
  }
}
