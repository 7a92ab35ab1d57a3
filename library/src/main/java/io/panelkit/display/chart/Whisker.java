package io.panelkit.display.chart;

import io.panelkit.display.table.Cell;
import java.util.List;

/** An estimate between its confidence limits, which are NaN where there are none. */
public record Whisker(String label, double estimate, double lower, double upper) {
  static final List<String> HEADER = List.of("", "Estimate", "Lower", "Upper");

  List<Cell> row() {
    return List.of(
        Cell.text(label), Cell.estimate(estimate), Cell.estimate(lower), Cell.estimate(upper));
  }
}
