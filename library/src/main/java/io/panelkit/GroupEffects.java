package io.panelkit;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.chart.EffectChart;
import io.panelkit.display.chart.Whisker;
import io.panelkit.estimate.mixed.Effect;
import io.panelkit.numeric.Tails;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Predictions for each group, as a table or a caterpillar plot. */
record GroupEffects(List<Effect> all) {
  /** The effects of one grouping, under the names that the user gave. */
  GroupEffects of(String grouping) {
    String name = find("grouping", grouping, Effect::grouping);
    return new GroupEffects(all.stream().filter(e -> e.grouping().equals(name)).toList());
  }

  Table table(String valueName) {
    String key = all.get(0).grouping();
    boolean taken = Stream.of("term", valueName, "se").anyMatch(key::equalsIgnoreCase);
    return Table.create(
        key,
        StringColumn.create(taken ? key + "_" : key, all.stream().map(Effect::group)),
        StringColumn.create("term", all.stream().map(Effect::term)),
        DoubleColumn.create(valueName, all.stream().mapToDouble(Effect::value)),
        DoubleColumn.create("se", all.stream().mapToDouble(Effect::se)));
  }

  Plot plot(String title, String term, String note) {
    String name = find("term", term, Effect::term);
    double z = Tails.critical(0.95, Double.POSITIVE_INFINITY);
    return EffectChart.of(
        title + ": " + name,
        all.get(0).grouping(),
        all.stream()
            .filter(e -> e.term().equals(name))
            .map(
                e ->
                    new Whisker(
                        e.group(), e.value(), e.value() - z * e.se(), e.value() + z * e.se()))
            .toList(),
        note);
  }

  private String find(String kind, String name, Function<Effect, String> part) {
    List<String> known = all.stream().map(part).distinct().toList();
    return Names.find(name, known)
        .or(() -> Names.find(name.replace(" ", ""), known))
        .or(() -> Names.find("`" + name + "`", known))
        .orElseThrow(() -> new PanelException(Names.unknown(kind, name, known)));
  }
}
