package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.io.ColumnNotes;
import io.panelkit.io.DottedCodes;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.strings.DictionaryMap;
import tech.tablesaw.columns.strings.NullDictionaryMap;

/** Numbers the distinct values of a column in ascending order, whatever the order of its rows. */
public final class Coding {
  private static final long MISSING = Long.MIN_VALUE;

  /** Also what Tablesaw stores for a missing integer. */
  static final int MISSING_INT = Integer.MIN_VALUE;

  private Coding() {}

  /** A code for each row, and the value of each code. */
  record Coded(int[] codes, long[] values) {}

  static Factor of(Column<?> column) {
    if (column instanceof IntColumn integers) {
      return named(ofIntegers(integers));
    }
    if (column instanceof LongColumn longs) {
      long[] keys = new long[column.size()];
      Arrays.setAll(keys, row -> longs.isMissing(row) ? MISSING : longs.getLong(row));
      return named(byHashing(keys));
    }
    if (column instanceof NumericColumn<?> numbers) {
      DottedCodes.Twins twins = ColumnNotes.of(column).reading().twins();
      if (twins != null && twins.counted()) {
        throw twins.refusal(column.name());
      }
      return of(numbers.asDoubleArray());
    }
    return column instanceof StringColumn text && hasKeys(text)
        ? ofDictionary(text)
        : ofText(column);
  }

  /** Tablesaw stops numbering a column's texts once most of its first 65,536 are distinct. */
  static boolean hasKeys(StringColumn column) {
    return !(column.getDictionary() instanceof NullDictionaryMap);
  }

  public static Factor of(double[] values) {
    for (double value : values) {
      if (value != (double) (long) value && !Double.isNaN(value)) {
        return ofFractions(values);
      }
    }
    return named(ofWholeNumbers(values));
  }

  static Coded ofIntegers(IntColumn column) {
    return code(ColumnArrays.shared(column));
  }

  /** Whole numbers, such as the ticks of a time column. NaN is missing. */
  static Coded ofWholeNumbers(double[] values) {
    int[] keys = new int[values.length];
    for (int row = 0; row < keys.length; row++) {
      double value = values[row];
      if (Math.abs(value) > Integer.MAX_VALUE) {
        return byHashing(
            DoubleStream.of(values).mapToLong(x -> Double.isNaN(x) ? MISSING : (long) x).toArray());
      }
      keys[row] = Double.isNaN(value) ? MISSING_INT : (int) value;
    }
    return code(keys);
  }

  /** Uses a table if the keys lie close enough together. They are left as they are. */
  private static Coded code(int[] keys) {
    int[] bounds =
        Parallel.<int[]>sum(
            keys.length,
            Rows.GRAIN,
            (from, to) -> bounds(keys, from, to),
            (all, part) -> {
              all[0] = Math.min(all[0], part[0]);
              all[1] = Math.max(all[1], part[1]);
            });
    long range = (long) bounds[1] - bounds[0] + 1;
    if (range > 0 && range < Math.min(1 << 30, 2L * keys.length + 1024)) {
      return byTable(keys, bounds[0], (int) range);
    }
    return byHashing(
        IntStream.of(keys).mapToLong(key -> key == MISSING_INT ? MISSING : key).toArray());
  }

  /** The least and the greatest key that is not missing. */
  private static int[] bounds(int[] keys, int from, int to) {
    int least = Integer.MAX_VALUE;
    int most = MISSING_INT;
    for (int row = from; row < to; row++) {
      int key = keys[row];
      least = key < least && key != MISSING_INT ? key : least;
      most = key > most ? key : most;
    }
    return new int[] {least, most};
  }

  private static Coded byTable(int[] keys, int least, int range) {
    int[] table = new int[range];
    Parallel.ranges(keys.length, Rows.GRAIN, (from, to) -> mark(keys, from, to, least, table));
    long[] values = new long[range];
    int levels = 0;
    for (int i = 0; i < range; i++) {
      if (table[i] == 1) {
        values[levels] = (long) least + i;
        table[i] = levels++;
      }
    }
    int[] codes = new int[keys.length];
    Parallel.ranges(
        keys.length,
        Rows.GRAIN,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            codes[row] = keys[row] == MISSING_INT ? -1 : table[keys[row] - least];
          }
        });
    return new Coded(codes, Arrays.copyOf(values, levels));
  }

  /** Threads that write to the same place slow each other, so a key is marked only once. */
  private static void mark(int[] keys, int from, int to, int least, int[] table) {
    for (int row = from; row < to; row++) {
      if (keys[row] != MISSING_INT && table[keys[row] - least] == 0) {
        table[keys[row] - least] = 1;
      }
    }
  }

  private static Coded byHashing(long[] keys) {
    Long2IntOpenHashMap seen = new Long2IntOpenHashMap();
    seen.defaultReturnValue(-1);
    int[] codes = new int[keys.length];
    for (int row = 0; row < keys.length; row++) {
      if (row > 0 && keys[row] == keys[row - 1]) {
        codes[row] = codes[row - 1];
      } else if (keys[row] == MISSING) {
        codes[row] = -1;
      } else {
        int known = seen.putIfAbsent(keys[row], seen.size());
        codes[row] = known < 0 ? seen.size() - 1 : known;
      }
    }
    long[] values = seen.keySet().toLongArray();
    Arrays.sort(values);
    int[] rank = new int[values.length];
    IntStream.range(0, values.length).forEach(code -> rank[seen.get(values[code])] = code);
    return new Coded(renumber(codes, rank), values);
  }

  private static Factor named(Coded coded) {
    long[] values = coded.values();
    return new Factor(coded.codes(), values.length, code -> Long.toString(values[code]));
  }

  private static Factor ofFractions(double[] numbers) {
    long[] keys = new long[numbers.length];
    // Adding zero makes −0 and 0 one value.
    Arrays.setAll(
        keys,
        row ->
            Double.isNaN(numbers[row])
                ? MISSING
                : ordered(Double.doubleToLongBits(numbers[row] + 0.0)));
    Coded coded = byHashing(keys);
    long[] values = coded.values();
    return new Factor(
        coded.codes(),
        values.length,
        code -> level(Double.longBitsToDouble(ordered(values[code])), values));
  }

  /** A float's level is named 0.1, unless the double 0.1 is among the {@code levels} too. */
  private static String level(double value, long[] levels) {
    long written = ordered(Double.doubleToLongBits(Names.asWritten(value)));
    return Arrays.binarySearch(levels, written) >= 0 ? Names.number(value) : Names.level(value);
  }

  /** Maps a double's bits to a long that sorts as the double does, and back again. */
  private static long ordered(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  private static Factor ofDictionary(StringColumn column) {
    DictionaryMap dictionary = column.getDictionary();
    int[] keys = new int[column.size()];
    for (int row = 0; row < keys.length; row++) {
      keys[row] = dictionary.getKeyForIndex(row);
    }
    Coded coded = code(keys);
    String[] texts = new String[coded.values().length];
    Arrays.setAll(texts, code -> dictionary.getValueForKey((int) coded.values()[code]));
    return sorted(coded.codes(), texts);
  }

  private static Factor ofText(Column<?> column) {
    Map<String, Integer> seen = new LinkedHashMap<>();
    int[] codes = new int[column.size()];
    Arrays.setAll(
        codes,
        row ->
            column.isMissing(row)
                ? -1
                : seen.computeIfAbsent(column.getUnformattedString(row), text -> seen.size()));
    return sorted(codes, seen.keySet().toArray(String[]::new));
  }

  /** Text sorts by its characters, or by value when it is all digits. Empty text is missing. */
  private static Factor sorted(int[] codes, String[] texts) {
    boolean digits =
        Stream.of(texts).allMatch(text -> text.chars().allMatch(c -> c >= '0' && c <= '9'));
    int[] order = IntStream.range(0, texts.length).filter(code -> !texts[code].isEmpty()).toArray();
    IntArrays.mergeSort(
        order,
        (a, b) ->
            digits && texts[a].length() != texts[b].length()
                ? texts[a].length() - texts[b].length()
                : texts[a].compareTo(texts[b]));
    int[] rank = new int[texts.length];
    Arrays.fill(rank, -1);
    IntStream.range(0, order.length).forEach(code -> rank[order[code]] = code);
    return new Factor(renumber(codes, rank), order.length, code -> texts[order[code]]);
  }

  /** Overwrites each code with its rank. */
  static int[] renumber(int[] codes, int[] rank) {
    if (Arrays.equals(rank, Places.all(rank.length))) {
      return codes;
    }
    for (int row = 0; row < codes.length; row++) {
      codes[row] = codes[row] < 0 ? -1 : rank[codes[row]];
    }
    return codes;
  }
}
