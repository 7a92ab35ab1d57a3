package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.knowm.xchart.XYChart;

/** Which units are seen in which periods: a stripe for each unit, sorted by entry and exit. */
public final class ParticipationChart {
  private static final int MOST_STRIPES = 150;
  private static final int MOST_LISTED = 10;

  /** A pattern as its spells: the first period, the last, the next first, and so on. */
  private static final Comparator<List<Integer>> BY_ENTRY_AND_EXIT =
      Comparator.<List<Integer>>comparingInt(spells -> spells.get(0))
          .thenComparingInt(spells -> -spells.get(spells.size() - 1))
          .thenComparingInt(List::size)
          .thenComparing(List::toString);

  private ParticipationChart() {}

  public static Plot of(PanelRows time) {
    Map<List<Integer>, Integer> counts = new HashMap<>();
    for (int unit = 0; unit < time.units(); unit++) {
      if (time.starts()[unit] < time.starts()[unit + 1]) {
        counts.merge(spells(time, unit), 1, Integer::sum);
      }
    }
    List<Map.Entry<List<Integer>, Integer>> patterns = new ArrayList<>(counts.entrySet());
    patterns.sort(Map.Entry.comparingByKey(BY_ENTRY_AND_EXIT));
    int units = patterns.stream().mapToInt(Map.Entry::getValue).sum();
    double stripe = patterns.size() > MOST_STRIPES ? (double) units / MOST_STRIPES : 1;
    Points blocks = new Points();
    int above = 0;
    for (Map.Entry<List<Integer>, Integer> pattern : patterns) {
      double top = units - stripe * Math.round(above / stripe);
      above += pattern.getValue();
      double bottom = Math.max(0, units - stripe * Math.round(above / stripe));
      List<Integer> spells = pattern.getKey();
      for (int i = 0; i < spells.size() && top - bottom > stripe / 2; i += 2) {
        addBlock(blocks, spells.get(i) - 0.5, bottom, spells.get(i + 1) + 0.5, top);
      }
    }
    Canvas canvas = time.canvas("Participation", "Units");
    canvas.y.labelWholeNumbers(count -> Digits.decimals(count, 0));
    canvas.area("", blocks, Look.color(0));
    XYChart chart = canvas.chart();
    chart.getStyler().setPlotGridLinesVisible(false);
    patterns.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
    List<List<Cell>> rows =
        patterns.stream()
            .limit(MOST_LISTED)
            .map(p -> List.of(Cell.text(describe(p.getKey(), time)), Cell.count(p.getValue())))
            .toList();
    String note =
        String.format(
                Locale.ROOT,
                "Filled where a unit has a row. Units: %,d, sorted by entry and exit. Patterns:"
                    + " %,d.",
                units,
                patterns.size())
            + (stripe > 1 ? " " + MOST_STRIPES + " evenly spaced units are drawn." : "");
    return Picture.of(
        chart, note, Block.Grid.of("The commonest patterns", List.of(time.name(), "Units"), rows));
  }

  /** Blocks filled apart show seams, so lines of no width join them into one outline. */
  private static void addBlock(
      Points outline, double left, double bottom, double right, double top) {
    outline.add(0, 0);
    outline.add(left, bottom);
    outline.add(left, top);
    outline.add(right, top);
    outline.add(right, bottom);
    outline.add(left, bottom);
  }

  private static List<Integer> spells(PanelRows time, int unit) {
    int[] period = time.period();
    int first = time.starts()[unit];
    int last = time.starts()[unit + 1] - 1;
    List<Integer> spells = new ArrayList<>();
    for (int row = first; row <= last; row++) {
      if (row == first || period[row] != period[row - 1] + 1) {
        spells.add(period[row]);
      }
      if (row == last || period[row + 1] != period[row] + 1) {
        spells.add(period[row]);
      }
    }
    return spells;
  }

  private static String describe(List<Integer> spells, PanelRows time) {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < spells.size(); i += 2) {
      String first = time.label().apply(spells.get(i));
      String last = time.label().apply(spells.get(i + 1));
      parts.add(first.equals(last) ? first : first + " to " + last);
    }
    return String.join(", ", parts);
  }
}
