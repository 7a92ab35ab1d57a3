package io.panelkit.stata.script;

import io.panelkit.base.Names;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Frame;
import io.panelkit.frame.PanelIndex;
import io.panelkit.frame.PeriodLookup;
import io.panelkit.frame.Timeline;
import io.panelkit.numeric.Places;
import io.panelkit.stata.syntax.StataCommand;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/**
 * The variable that {@code xtset} takes as the time. Stata needs whole numbers at equal steps, so
 * text, dates and codes such as 201912 are first turned into a count of periods.
 *
 * @param values the variable's value in each of the panel's periods
 */
record PeriodCounter(String variable, double[] values, long delta) {
  static PeriodCounter of(Frame frame, Preamble preamble) {
    String time = frame.time().orElseThrow();
    Timeline timeline = frame.index().timeline();
    double[] own = inEachPeriod(frame, frame.column(time));
    double delta = step(timeline, own);
    boolean counts =
        !frame.isText(frame.column(time))
            && delta >= 1
            && delta == Math.rint(delta)
            && own[0] == Math.rint(own[0])
            && IntStream.range(0, own.length)
                .allMatch(p -> own[p] == own[0] + delta * timeline.position(p));
    return counts
        ? new PeriodCounter(preamble.name(time), own, (long) delta)
        : new PeriodCounter(
            preamble.made("period", name -> counting(frame, name, preamble.name(time))),
            IntStream.range(0, own.length).mapToDouble(p -> timeline.position(p) + 1.0).toArray(),
            1);
  }

  /** An expression of the time alone, in each period. */
  static double[] inEachPeriod(Frame frame, Expression expression) {
    return PeriodLookup.inEachPeriod(frame, frame.values(expression));
  }

  /** How much these values rise from one period to the next, at the panel's start. */
  static double step(Timeline timeline, double[] values) {
    return values.length == 1 ? 1 : (values[1] - values[0]) / timeline.position(1);
  }

  /** The condition that picks the periods in which {@code truth} is 1. */
  String among(double[] truth) {
    List<String> runs = new ArrayList<>();
    for (int first = 0, last = 0; last < truth.length; last++) {
      if (truth[last] != 1) {
        first = last + 1;
      } else if (last + 1 == truth.length || truth[last + 1] != 1) {
        runs.add("inrange(%s, %s, %s)".formatted(variable, value(first), value(last)));
      }
    }
    String any = String.join(" | ", runs);
    return runs.isEmpty() ? "0" : runs.size() == 1 ? any : "(" + any + ")";
  }

  /** The commands that make a variable with these values in the periods. */
  List<StataCommand> recoded(String name, double[] results) {
    String rules =
        IntStream.range(0, values.length)
            .mapToObj(p -> "(" + value(p) + "=" + Names.number(results[p]) + ")")
            .collect(Collectors.joining(" "));
    return List.of(
        Preamble.generating(name, variable), StataCommand.of("recode", name + " " + rules));
  }

  private String value(int period) {
    return Names.number(values[period]);
  }

  /** Numbers the times in Stata's order, and then moves those that this puts in the wrong place. */
  private static List<StataCommand> counting(Frame frame, String name, String time) {
    PanelIndex index = frame.index();
    Column<?> column = frame.keys("", Places.all(index.rows())).column(1);
    Map<String, Long> positions =
        column instanceof NumericColumn
            ? new TreeMap<>(Comparator.comparingDouble(Double::parseDouble))
            : new TreeMap<>();
    for (int row = 0; row < index.rows(); row++) {
      positions.put(
          column.getUnformattedString(row), index.timeline().position(index.period(row)) + 1);
    }
    List<Long> wanted = List.copyOf(positions.values());
    String rules =
        IntStream.range(0, wanted.size())
            .filter(rank -> wanted.get(rank) != rank + 1L)
            .mapToObj(rank -> "(" + (rank + 1) + "=" + wanted.get(rank) + ")")
            .collect(Collectors.joining(" "));
    StataCommand group = Preamble.grouping(name, List.of(time));
    return rules.isEmpty()
        ? List.of(group)
        : List.of(group, StataCommand.of("recode", name + " " + rules));
  }
}
