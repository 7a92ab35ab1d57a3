package io.panelkit.frame;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.strings.IntDictionaryMap;

/**
 * Builds a long text column from codes. Tablesaw's own way looks up each row's text three times.
 */
final class TextColumns {
  // The keys that Tablesaw's IntDictionaryMap reserves.
  private static final int MISSING = Integer.MAX_VALUE;
  private static final int UNKNOWN = Integer.MIN_VALUE;

  private TextColumns() {}

  /** The levels of these factors' rows, one factor after the other. */
  static StringColumn of(String name, List<Factor> parts) {
    int levels = parts.stream().mapToInt(Factor::levels).max().orElse(0);
    Object2IntOpenHashMap<String> keyOf = new Object2IntOpenHashMap<>(levels);
    keyOf.defaultReturnValue(UNKNOWN);
    Int2ObjectOpenHashMap<String> textOf = new Int2ObjectOpenHashMap<>(levels);
    Int2IntOpenHashMap counts = new Int2IntOpenHashMap(levels);
    int[] rows = new int[parts.stream().mapToInt(part -> part.codes().length).sum()];
    int filled = 0;
    for (Factor part : parts) {
      // Place 0 is for the missing value, whose code is −1.
      int[] uses = new int[part.levels() + 1];
      for (int code : part.codes()) {
        uses[code + 1]++;
      }
      int[] keys = new int[uses.length];
      for (int place = uses[0] > 0 ? 0 : 1; place < uses.length; place++) {
        String text = place == 0 ? "" : part.level().apply(place - 1);
        keys[place] = place == 0 ? MISSING : keyOf.getOrDefault(text, keyOf.size());
        keyOf.put(text, keys[place]);
        textOf.put(keys[place], text);
        counts.addTo(keys[place], uses[place]);
      }
      for (int code : part.codes()) {
        rows[filled++] = keys[code + 1];
      }
    }
    return StringColumn.createInternal(
        name,
        new IntDictionaryMap.IntDictionaryBuilder()
            .setValues(rows)
            .setKeyToValue(textOf)
            .setValueToKey(keyOf)
            .setKeyToCount(counts)
            .setNextIndex(keyOf.size())
            .build());
  }
}
