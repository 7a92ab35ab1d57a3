package io.panelkit.io;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.columns.Column;

/**
 * What a file says about a column beyond its values.
 *
 * @param label the variable's label, or nothing
 * @param valueLabels the words for a numeric column's codes
 * @param periods the frequency of a Stata date that counts periods from 1960
 * @param places where in the file a text column's stray words first stand, such as "line 7"
 * @param reading what else the reading found
 */
public record ColumnNotes(
    String label,
    Map<Integer, String> valueLabels,
    @Nullable Frequency periods,
    Map<String, String> places,
    ReadingNotes reading) {
  static final ColumnNotes NONE = new ColumnNotes("", Map.of(), null, Map.of());

  /** Notes for a column that no reading has found anything about. */
  public ColumnNotes(
      String label,
      Map<Integer, String> valueLabels,
      @Nullable Frequency periods,
      Map<String, String> places) {
    this(label, valueLabels, periods, places, ReadingNotes.NONE);
  }

  /** A column that hands its notes on to its copies, and so to filtered and sorted tables. */
  interface Carrier {
    ColumnNotes notes();
  }

  // Tablesaw's text and date columns cannot be extended. They compare by identity.
  private static final Map<Column<?>, ColumnNotes> OTHERS =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The notes on {@code column}, which are empty unless it was read from a file. */
  public static ColumnNotes of(Column<?> column) {
    return column instanceof Carrier carrier ? carrier.notes() : OTHERS.getOrDefault(column, NONE);
  }

  /** The words for a value of the column, if the file has any. */
  public Optional<String> valueLabel(double value) {
    if (periods != null) {
      return Optional.of(periods.spellStata(value));
    }
    return Optional.ofNullable(value == (int) value ? valueLabels.get((int) value) : null);
  }

  /** The variable's label alone, for a column whose values have been replaced. */
  public ColumnNotes labelOnly() {
    return new ColumnNotes(label, Map.of(), null, Map.of());
  }

  ColumnNotes with(ReadingNotes found) {
    return new ColumnNotes(label, valueLabels, periods, places, found);
  }

  /** Gives {@code column} these notes, unless it carries its own. */
  @CanIgnoreReturnValue
  public Column<?> attachTo(Column<?> column) {
    if (!(column instanceof Carrier) && !equals(NONE)) {
      OTHERS.put(column, this);
    }
    return column;
  }
}
