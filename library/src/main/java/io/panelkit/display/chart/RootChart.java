package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.ArrayList;
import java.util.List;

/** Eigenvalues in the complex plane, with the unit circle. */
public final class RootChart {
  private static final int SIDES = 120;

  private RootChart() {}

  public static Plot of(String title, double[] real, double[] imaginary) {
    Points circle = new Points();
    for (int i = 0; i <= SIDES; i++) {
      circle.add(Math.cos(2 * Math.PI * i / SIDES), Math.sin(2 * Math.PI * i / SIDES));
    }
    Points inside = new Points();
    Points outside = new Points();
    List<List<Cell>> rows = new ArrayList<>();
    Canvas canvas = new Canvas(title, "Real", "Imaginary");
    for (int i = 0; i < real.length; i++) {
      double modulus = Math.hypot(real[i], imaginary[i]);
      (modulus < 1 ? inside : outside).add(real[i], imaginary[i]);
      canvas.x.include(-modulus, modulus);
      canvas.y.include(-modulus, modulus);
      rows.add(
          List.of(Cell.estimate(real[i]), Cell.estimate(imaginary[i]), Cell.estimate(modulus)));
    }
    canvas.line("", circle, Look.MUTED, Look.solid(1.2));
    canvas.dots("", inside, Look.color(0), Look.marker(0));
    canvas.dots("", outside, Look.color(1), Look.marker(1));
    String note =
        outside.isEmpty()
            ? "Every root is inside the unit circle."
            : "Squares mark roots on or outside the unit circle.";
    // These sides leave the plotting area square.
    return Picture.of(
        canvas.chart(384, 400),
        note,
        Block.Grid.of("", List.of("Real", "Imaginary", "Modulus"), rows));
  }
}
