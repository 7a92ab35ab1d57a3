package io.panelkit.frame;

import io.panelkit.base.Names;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.numbers.IntColumnType;
import tech.tablesaw.columns.strings.DictionaryMap;

/** Numbers the distinct values of a column in ascending order, whatever the order of its rows. */
final class Coding {
  private static final long MISSING = Long.MIN_VALUE;

  private Coding() {}

  /** A code for each row, and the value of each code. */
  record Coded(int[] codes, long[] values) {}

  static Factor of(Column<?> column) {
    if (column instanceof IntColumn integers) {
      long[] keys = new long[column.size()];
      int missing = IntColumnType.missingValueIndicator();
      for (int row = 0; row < keys.length; row++) {
        int value = integers.getInt(row);
        keys[row] = value == missing ? MISSING : value;
      }
      return ofWholeNumbers(keys);
    }
    if (column instanceof LongColumn longs) {
      long[] keys = new long[column.size()];
      Arrays.setAll(keys, row -> longs.isMissing(row) ? MISSING : longs.getLong(row));
      return ofWholeNumbers(keys);
    }
    if (column instanceof NumericColumn<?> numbers) {
      return of(numbers.asDoubleArray());
    }
    return column instanceof StringColumn text ? ofDictionary(text) : ofText(column);
  }

  static Factor of(double[] values) {
    for (double value : values) {
      if (value != (double) (long) value && !Double.isNaN(value)) {
        return ofFractions(values);
      }
    }
    return ofWholeNumbers(whole(values));
  }

  /** Whole numbers, such as the ticks of a time column, as keys. */
  static long[] whole(double[] values) {
    long[] keys = new long[values.length];
    for (int row = 0; row < keys.length; row++) {
      keys[row] = Double.isNaN(values[row]) ? MISSING : (long) values[row];
    }
    return keys;
  }

  static Coded code(long[] keys) {
    long least = Long.MAX_VALUE;
    long most = MISSING;
    for (long key : keys) {
      least = key != MISSING && key < least ? key : least;
      most = key > most ? key : most;
    }
    // The difference overflows to a negative number when the keys are very far apart.
    boolean dense =
        most != MISSING
            && most - least >= 0
            && most - least < Math.min(1 << 30, 2L * keys.length + 1024);
    return dense ? byTable(keys, least, (int) (most - least + 1)) : byHashing(keys);
  }

  private static Coded byTable(long[] keys, long least, int range) {
    int[] table = new int[range];
    for (long key : keys) {
      if (key != MISSING) {
        table[(int) (key - least)] = 1;
      }
    }
    long[] values = new long[range];
    int levels = 0;
    for (int i = 0; i < range; i++) {
      if (table[i] == 1) {
        values[levels] = least + i;
        table[i] = levels++;
      }
    }
    int[] codes = new int[keys.length];
    for (int row = 0; row < keys.length; row++) {
      codes[row] = keys[row] == MISSING ? -1 : table[(int) (keys[row] - least)];
    }
    return new Coded(codes, Arrays.copyOf(values, levels));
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

  private static Factor ofWholeNumbers(long[] keys) {
    Coded coded = code(keys);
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
    Coded coded = code(keys);
    long[] values = coded.values();
    return new Factor(
        coded.codes(),
        values.length,
        code -> Names.number(Double.longBitsToDouble(ordered(values[code]))));
  }

  /** Maps a double's bits to a long that sorts as the double does, and back again. */
  private static long ordered(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  private static Factor ofDictionary(StringColumn column) {
    DictionaryMap dictionary = column.getDictionary();
    long[] keys = new long[column.size()];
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

  private static int[] renumber(int[] codes, int[] rank) {
    for (int row = 0; row < codes.length; row++) {
      codes[row] = codes[row] < 0 ? -1 : rank[codes[row]];
    }
    return codes;
  }
}
