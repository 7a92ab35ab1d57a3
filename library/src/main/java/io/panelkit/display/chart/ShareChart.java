package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Stacked bars of shares that add to one, such as a variance decomposition. */
public final class ShareChart {
  private ShareChart() {}

  /** {@code shares[k][i]} is the share of {@code names.get(k)} at the whole number {@code x[i]}. */
  public static Plot of(
      String title, String xName, double[] x, List<String> names, double[][] shares) {
    Canvas canvas = new Canvas(title, xName, "Share");
    canvas.y.include(0, 1);
    canvas.x.labelWholeNumbers(value -> Digits.decimals(value, 0));
    double[] base = new double[x.length];
    for (int k = 0; k < names.size(); k++) {
      Points bars = new Points();
      for (int i = 0; i < x.length; i++) {
        if (Double.isFinite(shares[k][i])) {
          bars.rectangle(x[i] - 0.42, base[i], x[i] + 0.42, base[i] + shares[k][i]);
          base[i] += shares[k][i];
        }
      }
      canvas.area(names.get(k), bars, Look.color(k));
    }
    List<List<Cell>> rows = new ArrayList<>();
    for (int i : Sampling.even(x.length, 25)) {
      rows.add(
          Stream.concat(
                  Stream.of(Cell.count(x[i])),
                  Arrays.stream(shares).map(s -> Cell.proportion(s[i])))
              .toList());
    }
    List<String> header = Stream.concat(Stream.of(xName), names.stream()).toList();
    return Picture.of(canvas.chart(), "", Block.Grid.of("", header, rows));
  }
}
