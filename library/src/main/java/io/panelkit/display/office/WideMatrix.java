package io.panelkit.display.office;

import io.panelkit.display.office.MathElement.Face;
import io.panelkit.display.office.MathElement.Group;
import io.panelkit.display.office.MathElement.Run;
import io.panelkit.display.table.TextWidth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Cuts a matrix that would run off the page, since a word processor neither wraps nor scales it.
 */
final class WideMatrix {
  /** The room for the columns, in ems, beside the matrix's name, brackets and dots. */
  private static final double LINE = 31;

  private static final double COLUMN_GAP = 0.7;
  private static final double SCRIPT_SIZE = 0.7;
  private static final MathElement DOTS = MathElement.group("e", new Run("⋯", Face.ITALIC));

  private WideMatrix() {}

  /** The equation once for each run of columns that fits, with dots for the others. */
  static List<MathElement> cut(MathElement equation) {
    List<Group> matrices = matrices(equation).toList();
    if (matrices.size() != 1) {
      return List.of(equation);
    }
    List<Double> widths = new ArrayList<>();
    for (MathElement row : matrices.get(0).children()) {
      List<MathElement> cells = ((Group) row).children();
      for (int c = 0; c < cells.size(); c++) {
        if (c == widths.size()) {
          widths.add(0.0);
        }
        widths.set(c, Math.max(widths.get(c), ems(cells.get(c)) + COLUMN_GAP));
      }
    }
    double total = widths.stream().mapToDouble(w -> w).sum();
    double share = total / Math.ceil(total / LINE);
    List<MathElement> parts = new ArrayList<>();
    int from = 0;
    double used = 0;
    for (int c = 0; c < widths.size(); c++) {
      if (c > from && (used >= share || used + widths.get(c) > LINE)) {
        parts.add(columns(equation, from, c));
        from = c;
        used = 0;
      }
      used += widths.get(c);
    }
    parts.add(columns(equation, from, widths.size()));
    return parts;
  }

  private static Stream<Group> matrices(MathElement element) {
    if (!(element instanceof Group group)) {
      return Stream.empty();
    }
    return group.name().equals("m")
        ? Stream.of(group)
        : group.children().stream().flatMap(WideMatrix::matrices);
  }

  private static MathElement columns(MathElement element, int from, int to) {
    if (!(element instanceof Group group)) {
      return element;
    } else if (!group.name().equals("mr")) {
      return new Group(
          group.name(), group.children().stream().map(child -> columns(child, from, to)).toList());
    }
    List<MathElement> cells = new ArrayList<>(from > 0 ? List.of(DOTS) : List.of());
    group.children().stream().limit(to).skip(from).forEach(cells::add);
    if (to < group.children().size()) {
      cells.add(DOTS);
    }
    return new Group("mr", cells);
  }

  private static double ems(MathElement element) {
    if (element instanceof Group group) {
      double size = group.name().equals("sub") || group.name().equals("sup") ? SCRIPT_SIZE : 1;
      return size * group.children().stream().mapToDouble(WideMatrix::ems).sum();
    }
    return element instanceof Run run ? TextWidth.ems(run.text()) : 0;
  }
}
