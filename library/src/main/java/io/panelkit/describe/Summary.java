package io.panelkit.describe;

import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Statistic;
import io.panelkit.frame.Frame;
import io.panelkit.frame.GroupedFrame;
import io.panelkit.frame.Groups;
import io.panelkit.numeric.Parallel;
import io.panelkit.result.Description;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Each variable's count, mean, spread and range, as Stata's summarize and tabstat. */
public final class Summary {
  private static final List<Statistic> SHOWN =
      List.of(
          Statistic.COUNT,
          Statistic.MEAN,
          Statistic.SD,
          Statistic.MIN,
          Statistic.MEDIAN,
          Statistic.MAX);

  private Summary() {}

  /** Each variable is summarised over the rows that have it. */
  public static Description of(GroupedFrame by, List<Expression> variables) {
    Frame frame = by.frame();
    boolean grouped = !by.keys().isEmpty();
    Groups groups = by.groups();
    int[] occupied = groups.occupied();
    Scope.requireFew(by.name(), occupied.length, Scope.MOST_ROWS);
    List<List<double[]>> figures =
        Parallel.map(
            variables.size(), v -> figures(groups, occupied, frame.values(variables.get(v))));
    List<String> labels = variables.stream().map(variable -> frame.label(variable.name())).toList();
    boolean labelled = !grouped && labels.stream().anyMatch(label -> !label.isEmpty());

    Map<String, Double> stats = new LinkedHashMap<>();
    List<List<List<Cell>>> sections = new ArrayList<>();
    for (int g = 0; g < occupied.length; g++) {
      String prefix = grouped ? groups.factor().level().apply(occupied[g]) + ":" : "";
      List<List<Cell>> rows = new ArrayList<>();
      for (int v = 0; v < variables.size(); v++) {
        String name = variables.get(v).name();
        List<Cell> row = new ArrayList<>();
        if (grouped) {
          row.add(Cell.text(v == 0 ? groups.factor().label().apply(occupied[g]) : ""));
        }
        row.add(Cell.text(name));
        if (labelled) {
          row.add(Cell.text(labels.get(v)));
        }
        for (int s = 0; s < SHOWN.size(); s++) {
          double figure = figures.get(v).get(g)[s];
          boolean count = SHOWN.get(s) == Statistic.COUNT;
          stats.put(prefix + name + ":" + (count ? "n" : SHOWN.get(s).symbol()), figure);
          row.add(count ? Cell.count(figure) : Cell.estimate(figure));
        }
        rows.add(row);
      }
      sections.add(rows);
    }

    List<String> header = new ArrayList<>(grouped ? List.of(by.name()) : List.of());
    header.addAll(labelled ? List.of("Variable", "Label") : List.of("Variable"));
    header.addAll(List.of("Count", "Mean", "Std. dev.", "Min", "Median", "Max"));
    Block table =
        variables.size() == 1
            ? Block.Grid.of("", header, sections.stream().flatMap(List::stream).toList())
            : new Block.Grid("", header, sections);
    return Scope.description(
        frame,
        "Summary statistics" + (grouped ? " by " + by.name() : ""),
        List.of(table, new Block.Note(by.leftOut(groups))),
        stats);
  }

  private static List<double[]> figures(Groups groups, int[] occupied, double[] values) {
    return IntStream.of(occupied)
        .mapToObj(group -> groups.present(group, values))
        .map(own -> SHOWN.stream().mapToDouble(statistic -> statistic.of(own)).toArray())
        .toList();
  }
}
