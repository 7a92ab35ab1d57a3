package io.panelkit.frame;

import io.panelkit.formula.Expression;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What was done to the data on their way to a frame.
 *
 * @param changes a sentence for each step that made a new table
 * @param lineage the ingredients of each column that was computed in an earlier table, so that a
 *     lag of the outcome is still known for one
 */
record History(List<String> changes, List<String> warnings, Map<String, Set<Expression>> lineage) {
  static final History NONE = new History(List.of(), List.of(), Map.of());

  History changed(String sentence) {
    return new History(
        Stream.concat(changes.stream(), Stream.of(sentence)).toList(), warnings, lineage);
  }

  History warned(String sentence) {
    return warned(List.of(sentence));
  }

  History warned(List<String> sentences) {
    return new History(
        changes, Stream.concat(warnings.stream(), sentences.stream()).distinct().toList(), lineage);
  }

  History made(String column, Set<Expression> ingredients) {
    Map<String, Set<Expression>> more = new HashMap<>(lineage);
    more.put(column, ingredients);
    return new History(changes, warnings, more);
  }

  History without(Set<String> columns) {
    Map<String, Set<Expression>> fewer = new HashMap<>(lineage);
    fewer.keySet().removeAll(columns);
    return new History(changes, warnings, fewer);
  }

  History renamed(String from, String to) {
    Map<String, Set<Expression>> renamed = new HashMap<>();
    lineage.forEach(
        (column, parts) ->
            renamed.put(
                column.equals(from) ? to : column,
                parts.stream()
                    .map(part -> part.renamed(from, to))
                    .collect(Collectors.toCollection(LinkedHashSet::new))));
    return new History(changes, warnings, renamed);
  }
}
