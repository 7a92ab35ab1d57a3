package io.panelkit.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.Panel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NickellTest {
  /** Nickell's (1981) limit of the within bias as units grow, with t periods in the regression. */
  private static double nickell(double alpha, int t) {
    double h = 1 - (1 - Math.pow(alpha, t)) / (t * (1 - alpha));
    return -(1 + alpha) / (t - 1) * h / (1 - 2 * alpha * h / ((1 - alpha) * (t - 1)));
  }

  @ParameterizedTest
  @CsvSource({"0.5, 2", "0.5, 6", "0.05, 3", "0.95, 10", "-0.4, 15"})
  void simulatedWithinBiasMatchesTheFormula(double alpha, int t) {
    Performance performance =
        MonteCarlo.of(Simulation.of(2000, t + 1).autoregressive(alpha))
            .estimator("Within", data -> Panel.of(data).dynamic().within())
            .replications(40)
            .run()
            .performance("Within", "L1.y");
    assertThat(performance.biasSe()).isLessThan(0.005);
    assertThat(performance.bias()).isCloseTo(nickell(alpha, t), within(3 * performance.biasSe()));
  }
}
