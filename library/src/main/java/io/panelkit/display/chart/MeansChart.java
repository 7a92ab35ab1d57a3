package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each group's mean in each period. A line breaks where its group misses a period that others have.
 */
public final class MeansChart {
  /** More lines than colours could not be told apart. */
  public static final int MOST_GROUPS = 8;

  private static final int MOST_MARKED = 30;
  private static final int MOST_DRAWN = 2_000;
  private static final int MOST_LISTED = 25;

  /** A group's means, one for each of the periods, and NaN where it has none. */
  public record Line(String name, double[] means) {}

  private MeansChart() {}

  /** {@code periods} has one row for each period. */
  public static Plot of(
      String title, String variable, PanelRows periods, List<Line> lines, String note) {
    int[] at = periods.period();
    int[] drawn = Sampling.even(at.length, MOST_DRAWN);
    Canvas canvas = periods.canvas(title, "Mean of " + variable);
    for (int g = 0; g < lines.size(); g++) {
      double[] means = lines.get(g).means();
      Points points = new Points();
      Points lone = new Points();
      for (int p : drawn) {
        points.add(at[p], means[p]);
        if ((p == 0 || Double.isNaN(means[p - 1]))
            && (p + 1 == at.length || Double.isNaN(means[p + 1]))) {
          lone.add(at[p], means[p]);
        }
      }
      if (at.length > MOST_MARKED) {
        canvas.line(lines.get(g).name(), points, Look.color(g), Look.solid(2));
        canvas.dots("", lone, Look.color(g), Look.marker(g));
      } else {
        canvas.markedLine(lines.get(g).name(), points, Look.color(g), Look.marker(g));
      }
    }
    List<String> header = new ArrayList<>(List.of(periods.name()));
    lines.forEach(line -> header.add(line.name().isEmpty() ? "Mean" : line.name()));
    List<List<Cell>> rows =
        IntStream.of(Sampling.even(at.length, MOST_LISTED))
            .<List<Cell>>mapToObj(
                p -> {
                  List<Cell> row =
                      new ArrayList<>(List.of(Cell.text(periods.label().apply(at[p]))));
                  lines.forEach(line -> row.add(Cell.estimate(line.means()[p])));
                  return row;
                })
            .toList();
    String cut = drawn.length == at.length ? "" : MOST_DRAWN + " evenly spaced periods are drawn. ";
    return Picture.of(canvas.chart(), cut + note, Block.Grid.of("", header, rows));
  }
}
