package io.panelkit.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.panelkit.numeric.Interrupts;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.columns.Column;

/** A column of text in which every value is a number, with one decimal mark or with either. */
final class WrittenNumbers {
  private static final Pattern PADDED = Pattern.compile("0\\d+");

  /** A code such as the CUSIP 12345E10, which only looks as if it had an exponent. */
  private static final Pattern LETTERED = Pattern.compile("\\d{3,}E\\d+");

  private final RawColumn.Words words;

  /** For each mark that reads them all, the values as Java writes them. Missing ones are empty. */
  private final Map<DecimalMark, String[]> readings;

  /** Whether the user has said that the column holds numbers. */
  private final boolean asked;

  private WrittenNumbers(
      RawColumn.Words words, Map<DecimalMark, String[]> readings, boolean asked) {
    this.asked = asked;
    this.words = words;
    this.readings = readings;
  }

  /** The numbers in {@code words}, or null if they hold anything else. */
  static @Nullable WrittenNumbers in(String column, RawColumn.Words words, ReadSettings settings) {
    boolean asked = settings.wantsNumbers(column);
    Map<DecimalMark, String[]> readings = new EnumMap<>(DecimalMark.class);
    for (DecimalMark mark : DecimalMark.values()) {
      String[] plain =
          settings.decimal == null || settings.decimal == mark
              ? read(words, mark, asked, settings)
              : null;
      if (plain != null) {
        readings.put(mark, plain);
      }
    }
    if (readings.isEmpty() || (!asked && areCodes(words, readings.values().iterator().next()))) {
      return null;
    }
    return new WrittenNumbers(words, readings, asked);
  }

  private static String @Nullable [] read(
      RawColumn.Words words, DecimalMark mark, boolean percentages, ReadSettings settings) {
    String[] plain = new String[words.values().size()];
    for (int i = 0; i < plain.length; i++) {
      if (i % 65_536 == 0) {
        Interrupts.check();
      }
      String value = words.values().get(i);
      String number;
      if (MissingWords.amongNumbers(value, settings)) {
        number = "";
      } else if (words.exact().get(i)) {
        number = value;
      } else {
        number = mark.normalise(percentages ? withoutPercent(value) : value);
      }
      if (number == null) {
        return null;
      }
      plain[i] = number;
    }
    return plain;
  }

  static String withoutPercent(String value) {
    return value.endsWith("%") ? value.substring(0, value.length() - 1).strip() : value;
  }

  /** Whether reading these as numbers would lose something: a zero, a digit or a currency. */
  private static boolean areCodes(RawColumn.Words words, String[] plain) {
    List<String> present = Arrays.stream(plain).filter(value -> !value.isEmpty()).toList();
    boolean whole = present.stream().allMatch(WrittenNumbers::isWhole);
    long debits = words.values().stream().filter(DecimalMark::isDebit).count();
    return (whole && present.stream().anyMatch(v -> PADDED.matcher(v).matches() || !fitsLong(v)))
        || (present.stream().anyMatch(LETTERED.asMatchPredicate())
            && present.stream().allMatch(v -> isWhole(v) || LETTERED.matcher(v).matches()))
        || (words.exact().isEmpty() && DottedCodes.arePeriods(present))
        || (whole && debits > 0 && debits == present.size())
        || words.values().stream().map(DecimalMark::currency).filter(c -> c != 0).distinct().count()
            > 1;
  }

  private static boolean isWhole(String plain) {
    return plain.indexOf('.') < 0 && plain.indexOf('e') < 0 && plain.indexOf('E') < 0;
  }

  private static boolean fitsLong(String plain) {
    return plain.length() < 19 || new BigInteger(plain).abs().bitLength() < Long.SIZE;
  }

  /** The only mark that reads this column, if there is just one. */
  Optional<DecimalMark> proof() {
    return readings.size() == 1 ? readings.keySet().stream().findFirst() : Optional.empty();
  }

  /** The first value that the two marks read differently, or -1. */
  int firstAmbiguous() {
    String[] point = readings.get(DecimalMark.POINT);
    String[] comma = readings.get(DecimalMark.COMMA);
    return point == null || comma == null ? -1 : Arrays.mismatch(point, comma);
  }

  /** The column, read with {@code preferred} if it allows both marks. */
  Column<?> column(String name, DecimalMark preferred, ColumnNotes notes) {
    String[] plain = readings.getOrDefault(preferred, readings.values().iterator().next());
    int[] codes = words.codes();
    boolean whole = Arrays.stream(plain).allMatch(value -> isWhole(value) && fitsLong(value));
    if (whole && Arrays.stream(plain).anyMatch(value -> value.length() > 15)) {
      long[] distinct =
          Arrays.stream(plain)
              .mapToLong(value -> value.isEmpty() ? Long.MIN_VALUE : Long.parseLong(value))
              .toArray();
      return notes.attachTo(
          LongColumn.create(
              name, Arrays.stream(codes).mapToLong(c -> c < 0 ? Long.MIN_VALUE : distinct[c])));
    }
    double[] distinct =
        Arrays.stream(plain)
            .mapToDouble(
                value -> value.isEmpty() ? Double.NaN : JavaDoubleParser.parseDouble(value))
            .toArray();
    double[] values = new double[codes.length];
    Arrays.setAll(values, row -> codes[row] < 0 ? Double.NaN : distinct[codes[row]]);
    DottedCodes.Twins twins = asked || whole ? null : DottedCodes.twins(Arrays.asList(plain));
    return NumberColumns.of(name, values, whole, notes.with(notes.reading().withTwins(twins)));
  }
}
