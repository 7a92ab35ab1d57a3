package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.result.Diagnosis;
import tech.tablesaw.api.Table;

/** Small aids for tests that hold a figure against one computed elsewhere. */
final class Figure {
  private Figure() {}

  static void assertClose(double got, double want) {
    assertThat(got).isCloseTo(want, within(1e-6 * Math.abs(want)));
  }

  /** A simulated file of the test resources. */
  static Table simulated(String name) {
    return Data.read("src/test/resources/simulated/" + name);
  }

  /** The line of a fit's checklist whose name has this word. */
  static Diagnosis.Check check(Fit fit, String word) {
    return fit.diagnose().checks().stream()
        .filter(line -> line.name().contains(word))
        .findFirst()
        .orElseThrow();
  }
}
