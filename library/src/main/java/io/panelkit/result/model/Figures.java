package io.panelkit.result.model;

import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A further table of a result, beneath its coefficients.
 *
 * @param groups rows that stand together, with a rule between one group and the next
 */
public record Figures(List<String> header, Kind kind, List<List<Row>> groups) {
  /** How the figures are rounded. */
  public enum Kind {
    ESTIMATES,
    CORRELATIONS
  }

  /** A name and its figures, which may stop short of the last column. */
  public record Row(String name, double... values) {}

  Block block() {
    return new Block.Grid(
        "", header, groups.stream().map(rows -> rows.stream().map(this::cells).toList()).toList());
  }

  private List<Cell> cells(Row row) {
    List<Cell> cells = new ArrayList<>(List.of(Cell.text(row.name())));
    for (double value : row.values()) {
      cells.add(kind == Kind.ESTIMATES ? Cell.estimate(value) : Cell.proportion(value));
    }
    cells.addAll(Collections.nCopies(header.size() - cells.size(), Cell.EMPTY));
    return cells;
  }
}
