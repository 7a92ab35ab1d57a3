package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Progress;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import tech.tablesaw.api.Table;

/** Writes a table as the one sheet of an .xlsx workbook. Text is never taken for a formula. */
public final class ExcelWriter {
  private static final int LONGEST_TEXT = 32_767;
  private static final int CELLS_HELD = 1 << 16;

  /** Excel has no dates before 1900, and counts a leap day in that year. */
  private static final LocalDate FIRST_DATE = LocalDate.of(1900, 3, 1);

  private final List<SavedColumn> columns;
  private final int rows;

  /** Refuses a table that a sheet cannot hold. */
  public ExcelWriter(Table table) {
    if (table.rowCount() >= Worksheet.MAX_ROWS || table.columnCount() > Worksheet.MAX_COLS) {
      throw new PanelException(
          String.format(
              Locale.ROOT,
              "The table has %,d rows and %,d columns, and a sheet holds %,d and %,d. Save it as"
                  + " .dta or .csv.",
              table.rowCount(),
              table.columnCount(),
              Worksheet.MAX_ROWS - 1,
              Worksheet.MAX_COLS));
    }
    columns = SavedColumn.in(table).stream().map(SavedColumn::withPeriodsAsText).toList();
    rows = table.rowCount();
  }

  public void write(OutputStream out) throws IOException {
    Workbook book = new Workbook(out, "panelkit", "1.0");
    book.setCompressionLevel(Deflater.BEST_SPEED);
    Worksheet sheet = book.newWorksheet("Data");
    sheet.freezePane(0, 1);
    for (int c = 0; c < columns.size(); c++) {
      SavedColumn column = columns.get(c);
      sheet.value(0, c, ExcelText.encode(column.name()));
      sheet.style(0, c).bold().set();
      sheet.width(c, width(column));
    }
    int held = Math.max(1, CELLS_HELD / columns.size());
    try (Progress progress = Progress.start("Writing the workbook", rows)) {
      for (int row = 0; row < rows; row++) {
        for (int c = 0; c < columns.size(); c++) {
          if (!columns.get(c).isMissing(row)) {
            put(sheet, row, c);
          }
        }
        if ((row + 1) % held == 0) {
          sheet.flush();
          progress.advance(held);
        }
      }
    }
    book.finish();
  }

  private void put(Worksheet sheet, int row, int c) {
    SavedColumn column = columns.get(c);
    switch (column.kind()) {
      case WHOLE -> sheet.value(row + 1, c, (long) column.number(row));
      case DECIMAL -> sheet.value(row + 1, c, column.number(row));
      case FLAG -> sheet.value(row + 1, c, column.number(row) == 1);
      case DATE -> putDate(sheet, row + 1, c, column.date(row).atStartOfDay(), "yyyy-mm-dd");
      case MOMENT -> putDate(sheet, row + 1, c, column.moment(row), "yyyy-mm-dd hh:mm:ss");
      case TEXT -> {
        String text = column.text(row);
        if (text.length() > LONGEST_TEXT) {
          throw column.refusal(
              row,
              "the text is longer than the 32,767 characters that a cell holds. Save the table as"
                  + " .dta or .csv.");
        }
        sheet.value(row + 1, c, ExcelText.encode(text));
      }
    }
  }

  private static void putDate(
      Worksheet sheet, int row, int c, LocalDateTime moment, String format) {
    if (moment.toLocalDate().isBefore(FIRST_DATE) || moment.getYear() > 9999) {
      sheet.value(row, c, moment.toString().replaceFirst("T00:00$", ""));
    } else {
      sheet.value(row, c, moment);
      sheet.style(row, c).format(format).set();
    }
  }

  /** Wide enough for the name and the first cells. A date that does not fit is shown as ####. */
  private int width(SavedColumn column) {
    int cells =
        switch (column.kind()) {
          case MOMENT -> 19;
          case TEXT ->
              IntStream.range(0, Math.min(rows, 1000))
                  .map(row -> column.text(row).length())
                  .max()
                  .orElse(0);
          case WHOLE ->
              IntStream.range(0, Math.min(rows, 1000))
                  .map(row -> RawColumn.spell(column.number(row)).length())
                  .max()
                  .orElse(0);
          default -> 11;
        };
    return 2 + Math.min(50, Math.max(cells, column.name().length()));
  }
}
