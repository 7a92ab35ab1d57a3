package io.panelkit.display.chart;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The rows of a panel, sorted by unit and then by period.
 *
 * @param name the time variable
 * @param starts each unit's first row, and then the number of rows
 * @param period each row's period, from 0; periods that differ by one are consecutive
 * @param label a period's name, for any whole number
 */
public record PanelRows(String name, int[] starts, int[] period, IntFunction<String> label) {
  int units() {
    return starts.length - 1;
  }

  Canvas canvas(String title, String yName) {
    Canvas canvas = new Canvas(title, name, yName);
    int last = Arrays.stream(period).max().orElse(0);
    canvas.x.labelWholeNumbers(p -> p < 0 || p > last ? "" : label.apply((int) p));
    return canvas;
  }
}
