package io.panelkit;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.chart.EffectChart;
import io.panelkit.display.chart.Whisker;
import io.panelkit.engine.GroupEffect;
import io.panelkit.frame.Frame;
import io.panelkit.numeric.Tails;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Predictions for each group, as a table or a caterpillar plot. */
record GroupEffects(List<GroupEffect> all, double level) {

  /** The effects of one grouping, under the names that the user gave. */
  GroupEffects of(String grouping) {
    String name = find("grouping", grouping, GroupEffect::grouping);
    return new GroupEffects(all.stream().filter(e -> e.grouping().equals(name)).toList(), level);
  }

  /** The unit and the time keep their column's type, so that the table joins the data. */
  Table table(Frame frame, String valueName) {
    double z = Tails.critical(level, Double.POSITIVE_INFINITY);
    String key = all.get(0).grouping();
    boolean taken =
        Stream.of("term", valueName, "se", "lower", "upper").anyMatch(key::equalsIgnoreCase);
    Column<?> groups =
        key.equals(frame.unit()) || frame.time().filter(key::equals).isPresent()
            ? frame.keys(key, all.stream().mapToInt(GroupEffect::row).toArray()).column(key)
            : StringColumn.create(key, all.stream().map(GroupEffect::group));
    return Table.create(
        key,
        groups.setName(taken ? key + "_" : key),
        StringColumn.create("term", all.stream().map(GroupEffect::term)),
        DoubleColumn.create(valueName, all.stream().mapToDouble(GroupEffect::value)),
        DoubleColumn.create("se", all.stream().mapToDouble(GroupEffect::se)),
        DoubleColumn.create("lower", all.stream().mapToDouble(e -> limit(e, -z))),
        DoubleColumn.create("upper", all.stream().mapToDouble(e -> limit(e, z))));
  }

  Plot plot(String title, String term, String note) {
    double z = Tails.critical(level, Double.POSITIVE_INFINITY);
    String name = find("term", term, GroupEffect::term);

    return EffectChart.of(
        title + ": " + name,
        all.get(0).grouping(),
        all.stream()
            .filter(e -> e.term().equals(name))
            .map(e -> new Whisker(e.group(), e.value(), limit(e, -z), limit(e, z)))
            .toList(),
        note);
  }

  private static double limit(GroupEffect effect, double errors) {
    return effect.value() + errors * effect.se();
  }

  private String find(String kind, String name, Function<GroupEffect, String> part) {
    List<String> known = all.stream().map(part).distinct().toList();
    return Names.find(name, known)
        .or(() -> Names.find(name.replace(" ", ""), known))
        .or(() -> Names.find("`" + name + "`", known))
        .orElseThrow(() -> new PanelException(Names.unknown(kind, name, known)));
  }
}
