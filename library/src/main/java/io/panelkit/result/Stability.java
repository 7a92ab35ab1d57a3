package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.RootChart;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.List;
import java.util.stream.IntStream;

/** The roots of a VAR's companion matrix. It is stable when all lie inside the unit circle. */
public final class Stability extends Report {
  private static final String TITLE = "Roots of the companion matrix";

  private final double[] real;
  private final double[] imaginary;

  /** The roots, largest in modulus first. */
  @Internal
  public Stability(double[] real, double[] imaginary) {
    this.real = real;
    this.imaginary = imaginary;
  }

  /** Whether shocks die out. */
  public boolean isStable() {
    return moduli()[0] < 1;
  }

  /** The roots' moduli, largest first. */
  public double[] moduli() {
    return IntStream.range(0, real.length)
        .mapToDouble(i -> Math.hypot(real[i], imaginary[i]))
        .toArray();
  }

  /** The roots, with the unit circle. */
  public Plot plot() {
    return RootChart.of(TITLE, real, imaginary);
  }

  @Override
  protected Document document() {
    double[] moduli = moduli();
    List<List<Cell>> rows =
        IntStream.range(0, real.length)
            .mapToObj(
                i ->
                    List.of(
                        Cell.estimate(real[i]),
                        Cell.estimate(imaginary[i]),
                        Cell.estimate(moduli[i])))
            .toList();
    return Document.of(
        TITLE,
        Block.Grid.of("", List.of("Real", "Imaginary", "Modulus"), rows),
        isStable()
            ? new Block.Note("Every root lies inside the unit circle, so the VAR is stable.")
            : new Block.Warning("A root lies outside the unit circle, so the VAR is explosive."));
  }
}
