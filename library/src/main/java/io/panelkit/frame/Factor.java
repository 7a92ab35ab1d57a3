package io.panelkit.frame;

import io.panelkit.io.ColumnNotes;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable as a code for each row: 0 for its lowest level, and so on, or −1 where it is missing.
 * Every level occurs.
 *
 * @param level a level as it stands in a term's name, such as the 2 of {@code 2.race}
 * @param label a level as tables show it
 */
public record Factor(
    int[] codes, int levels, IntFunction<String> level, IntFunction<String> label) {
  /** A factor whose levels are shown as they are named. */
  Factor(int[] codes, int levels, IntFunction<String> level) {
    this(codes, levels, level, level);
  }

  /** The factor of a numeric column, shown by the words that its file has for its values. */
  Factor labelled(ColumnNotes notes) {
    if (notes.valueLabels().isEmpty() && notes.periods() == null) {
      return this;
    }
    IntFunction<String> names = level;
    Map<String, Long> uses =
        notes.valueLabels().values().stream()
            .collect(Collectors.groupingBy(words -> words, Collectors.counting()));
    return new Factor(
        codes,
        levels,
        names,
        code -> {
          String name = names.apply(code);
          return notes
              .valueLabel(Double.parseDouble(name))
              .filter(words -> !words.isEmpty())
              .map(words -> uses.getOrDefault(words, 1L) > 1 ? words + " (" + name + ")" : words)
              .orElse(name);
        });
  }

  /** The factor on some of its rows, or on all, without the levels that are then absent. */
  public Factor on(int @Nullable [] rows) {
    if (rows == null) {
      return this;
    }
    int[] picked = new int[rows.length];
    int[] renumbered = new int[levels];
    for (int r = 0; r < rows.length; r++) {
      picked[r] = rows[r] < 0 ? -1 : codes[rows[r]];
      if (picked[r] >= 0) {
        renumbered[picked[r]] = 1;
      }
    }
    int[] present = IntStream.range(0, levels).filter(code -> renumbered[code] == 1).toArray();
    if (present.length < levels) {
      IntStream.range(0, present.length).forEach(code -> renumbered[present[code]] = code);
      Arrays.setAll(picked, r -> picked[r] < 0 ? -1 : renumbered[picked[r]]);
    }
    IntFunction<String> names = level;
    IntFunction<String> labels = label;
    return new Factor(
        picked,
        present.length,
        code -> names.apply(present[code]),
        code -> labels.apply(present[code]));
  }
}
