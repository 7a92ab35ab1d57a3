package io.panelkit.describe;

import io.panelkit.base.PanelException;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Frame;
import io.panelkit.frame.GroupedFrame;
import io.panelkit.frame.Groups;
import io.panelkit.frame.PanelIndex;
import io.panelkit.frame.Rows;
import io.panelkit.numeric.Tails;
import io.panelkit.result.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;

/** Counts of rows by their values, as Stata's tabulate and xttrans. */
public final class Tabulation {
  /** The rows that have both of two variables, counted for each pair of values. */
  private record Crossing(Factor down, Factor across, long[][] counts, int rows) {
    static Crossing of(Frame frame, Expression first, Expression second) {
      Factor a = frame.factor(first);
      Factor b = frame.factor(second);
      int[] rows =
          IntStream.of(frame.selectedRows())
              .filter(row -> a.codes()[row] >= 0 && b.codes()[row] >= 0)
              .toArray();
      if (rows.length == 0) {
        throw new PanelException(
            "No row has both %s and %s. Choose other columns, or widen where(…).%s"
                .formatted(
                    first.name(),
                    second.name(),
                    first instanceof Expression.Shift
                        ? frame.index().timeline().advice(frame.time().orElseThrow())
                        : ""));
      }
      Factor down = a.on(rows);
      Factor across = b.on(rows);
      Scope.requireFew(second.name(), across.levels(), Scope.MOST_COLUMNS);
      Scope.requireFew(first.name(), down.levels(), Scope.MOST_ROWS);
      long[][] counts = new long[down.levels()][across.levels()];
      for (int r = 0; r < rows.length; r++) {
        counts[down.codes()[r]][across.codes()[r]]++;
      }
      return new Crossing(down, across, counts, rows.length);
    }

    String name(int i, int j) {
      return down.level().apply(i) + ":" + across.level().apply(j);
    }

    long[] totals() {
      return IntStream.range(0, across.levels())
          .mapToLong(j -> Stream.of(counts).mapToLong(row -> row[j]).sum())
          .toArray();
    }

    /** A row for each value of the first variable, then a row for them all. */
    Block grid(String caption, String corner, String last, Form form) {
      List<String> header = new ArrayList<>(List.of(corner));
      IntStream.range(0, across.levels()).mapToObj(across.label()).forEach(header::add);
      header.add(last);
      List<List<Cell>> body =
          IntStream.range(0, down.levels())
              .mapToObj(i -> row(down.label().apply(i), counts[i], form))
              .toList();
      return new Block.Grid(caption, header, List.of(body, List.of(row("Total", totals(), form))));
    }

    private static List<Cell> row(String label, long[] counts, Form form) {
      double total = (double) sum(counts);
      List<Cell> row = new ArrayList<>(List.of(Cell.text(label)));
      for (long count : counts) {
        row.add(
            form == Form.COUNTS ? Cell.count((double) count) : Cell.statistic(100 * count / total));
      }
      row.add(Cell.count(total));
      return row;
    }
  }

  private enum Form {
    COUNTS,
    PERCENT
  }

  private Tabulation() {}

  public static Description oneWay(Frame frame, Expression variable) {
    GroupedFrame by = new GroupedFrame(frame, List.of(variable));
    Groups groups = by.groups();
    int[] occupied = groups.occupied();
    Scope.requireFew(variable.name(), occupied.length, Scope.MOST_ROWS);
    double total = groups.rows().length;
    Map<String, Double> stats = new LinkedHashMap<>();
    List<List<Cell>> rows = new ArrayList<>();
    for (int group : occupied) {
      stats.put(groups.factor().level().apply(group), (double) groups.size(group));
      rows.add(
          List.of(
              Cell.text(groups.factor().label().apply(group)),
              Cell.count(groups.size(group)),
              Cell.statistic(100.0 * groups.size(group) / total),
              Cell.statistic(100.0 * groups.starts()[group + 1] / total)));
    }
    stats.putIfAbsent("nobs", total);
    List<Cell> totals =
        List.of(Cell.text("Total"), Cell.count(total), Cell.statistic(100), Cell.EMPTY);
    Block table =
        new Block.Grid(
            "",
            List.of(variable.name(), "Count", "Percent", "Cumulative"),
            List.of(rows, List.of(totals)));
    return Scope.description(
        frame,
        "Frequencies of " + variable.name(),
        List.of(table, new Block.Note(by.leftOut(groups))),
        stats);
  }

  /** Counts, each row's percentages, and Pearson's test of independence. */
  public static Description twoWay(Frame frame, Expression first, Expression second) {
    Crossing table = Crossing.of(frame, first, second);
    Map<String, Double> stats = new LinkedHashMap<>();
    for (int i = 0; i < table.down().levels(); i++) {
      for (int j = 0; j < table.across().levels(); j++) {
        stats.put(table.name(i, j), (double) table.counts()[i][j]);
      }
    }
    int df = (table.down().levels() - 1) * (table.across().levels() - 1);
    double chi2 = df == 0 ? Double.NaN : new ChiSquareTest().chiSquare(table.counts());
    double p = Tails.chiSquared(chi2, df);
    stats.put("nobs", (double) table.rows());
    stats.put("chi2", chi2);
    stats.put("df", (double) df);
    stats.put("p", p);
    String corner = first.name() + " \\ " + second.name();
    String test =
        "Pearson's test of independence: chi2(%s) = %s, p = %s.%s"
            .formatted(
                df,
                Digits.decimals(chi2, 2),
                Digits.decimals(p, 4),
                repeatsUnits(frame)
                    ? " It takes the rows to be independent, which a unit's rows seldom are."
                    : "");
    int lacking = frame.selected().cardinality() - table.rows();
    return Scope.description(
        frame,
        "Frequencies of " + first.name() + " and " + second.name(),
        List.of(
            table.grid("", corner, "Total", Form.COUNTS),
            table.grid("Percent of each row", corner, "Count", Form.PERCENT),
            new Block.Note(df == 0 ? "" : test),
            new Block.Note(
                lacking == 0
                    ? ""
                    : "Left out: %s with no %s or no %s."
                        .formatted(Rows.counted(lacking, "row"), first.name(), second.name()))),
        stats);
  }

  /** Where units go from each value, one period later. A gap is never bridged. */
  public static Description transitions(Frame frame, Expression variable) {
    String time = frame.requireTime("transitions(…)");
    Crossing table = Crossing.of(frame, variable.lag(1), variable);
    Scope.requireFew(variable.name(), table.down().levels(), Scope.MOST_COLUMNS);
    Map<String, Double> stats = new LinkedHashMap<>();
    for (int i = 0; i < table.down().levels(); i++) {
      double total = (double) sum(table.counts()[i]);
      for (int j = 0; j < table.across().levels(); j++) {
        stats.put(table.name(i, j), table.counts()[i][j] / total);
      }
      // A value that is left and never reached has no column.
      for (int k = 0; k < table.down().levels(); k++) {
        stats.putIfAbsent(table.down().level().apply(i) + ":" + table.down().level().apply(k), 0.0);
      }
    }
    stats.put("nobs", (double) table.rows());
    return Scope.description(
        frame,
        "Transitions of " + variable.name(),
        List.of(
            table.grid("", "From \\ to", "Count", Form.PERCENT),
            new Block.Note(
                "Each row gives the percent that move to each value one period later. Only"
                    + " consecutive periods are paired."),
            new Block.Note(frame.index().timeline().note(time).orElse(""))),
        stats);
  }

  private static boolean repeatsUnits(Frame frame) {
    PanelIndex index = frame.index();
    BitSet selected = frame.selected();
    return IntStream.range(0, index.units())
        .anyMatch(unit -> selected.get(index.start(unit), index.start(unit + 1)).cardinality() > 1);
  }

  private static long sum(long[] counts) {
    return Arrays.stream(counts).sum();
  }
}
