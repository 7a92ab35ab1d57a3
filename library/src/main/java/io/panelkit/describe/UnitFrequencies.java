package io.panelkit.describe;

import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Groups;
import io.panelkit.frame.Rows;
import io.panelkit.numeric.Places;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A variable's values counted by rows and by units, as Stata's xttab. */
public final class UnitFrequencies {
  private UnitFrequencies() {}

  /** The table and its note. The factors have a code for each of the same rows. */
  public static List<Block> blocks(String variable, Factor values, Factor units) {
    int rows = values.codes().length;
    Groups byUnit = Groups.of(units, Places.all(rows));
    int last = values.levels();
    double[] counts = new double[last + 1];
    double[] holders = new double[last + 1];
    double[] shares = new double[last + 1];
    int[] lastHolder = new int[last];
    Arrays.fill(lastHolder, -1);
    for (int row : byUnit.rows()) {
      int unit = units.codes()[row];
      int value = values.codes()[row];
      for (int line : new int[] {value, last}) {
        counts[line]++;
        holders[line] += lastHolder[value] == unit ? 0 : 1;
        shares[line] += 1.0 / byUnit.size(unit);
      }
      lastHolder[value] = unit;
    }
    List<List<Cell>> body =
        IntStream.rangeClosed(0, last)
            .mapToObj(
                line ->
                    List.of(
                        Cell.text(line == last ? "Total" : values.label().apply(line)),
                        Cell.count(counts[line]),
                        Cell.statistic(100 * counts[line] / rows),
                        Cell.count(holders[line]),
                        Cell.statistic(100 * holders[line] / units.levels()),
                        Cell.statistic(100 * shares[line] / holders[line])))
            .toList();
    return List.of(
        new Block.Grid(
            "",
            List.of(variable, "Rows", "Percent", "Units", "Percent", "Percent within"),
            List.of(body.subList(0, last), body.subList(last, last + 1))),
        new Block.Note(
            "Units: those of the "
                + Rows.counted(units.levels(), "unit")
                + " that ever have the value. Within: the mean share of such a unit's rows that"
                + " have it."));
  }
}
