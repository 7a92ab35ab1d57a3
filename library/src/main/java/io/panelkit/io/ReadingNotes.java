package io.panelkit.io;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What reading or reshaping found out about a column, for the calls that use it later.
 *
 * @param mark the file's decimal mark, if it is known and the column was left as text
 * @param twins two values that the file spells differently and that are equal as numbers
 * @param otherSheets the workbook's sheets that were not read, if the user chose none
 * @param warnings what the fits should say if this column is their time
 */
public record ReadingNotes(
    @Nullable DecimalMark mark,
    DottedCodes.@Nullable Twins twins,
    List<String> otherSheets,
    List<String> warnings) {
  static final ReadingNotes NONE = new ReadingNotes(null, null, List.of(), List.of());

  ReadingNotes withMark(@Nullable DecimalMark value) {
    return new ReadingNotes(value, twins, otherSheets, warnings);
  }

  ReadingNotes withTwins(DottedCodes.@Nullable Twins value) {
    return new ReadingNotes(mark, value, otherSheets, warnings);
  }

  ReadingNotes withOtherSheets(List<String> value) {
    return new ReadingNotes(mark, twins, value, warnings);
  }

  ReadingNotes withWarnings(List<String> value) {
    return new ReadingNotes(mark, twins, otherSheets, value);
  }

  /** What to add when a column is not found: nothing, or a sentence that starts with a space. */
  public String sheetAdvice() {
    return otherSheets.isEmpty()
        ? ""
        : " The workbook's other sheets are %s: read one with Data.options().sheet(\"%s\").read(path)."
            .formatted(TableBounds.quote(otherSheets), otherSheets.get(0));
  }
}
