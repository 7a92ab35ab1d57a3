package io.panelkit.io;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Reads a workbook's cells. Excel stores dates as numbers, and only their format tells. */
final class ExcelCells {
  private static final double LAST_DAY = 2_958_465;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|General");

  private final Map<String, Boolean> dateFormats = new HashMap<>();

  /** A Double for a number, and otherwise the cell's text. */
  Object value(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal)) {
      return RawColumn.clean(cell.getText());
    }
    String raw = cell.getRawValue().strip();
    double number = Double.parseDouble(raw);
    if (number >= 0 && number <= LAST_DAY && isDate(cell)) {
      LocalDateTime moment = cell.asDate();
      if (number < 1) {
        return moment.toLocalTime().toString();
      }
      return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? moment.toLocalDate().toString()
          : moment.toString();
    }
    String format = cell.getDataFormatString();
    if (format != null && format.startsWith("00") && format.matches("0+") && raw.matches("\\d+")) {
      return "0".repeat(Math.max(0, format.length() - raw.length())) + raw;
    }
    // Programs other than Excel write identifiers with more digits than a double holds.
    return !Double.isFinite(number) || (Math.abs(number) >= 1e15 && raw.matches("-?\\d+"))
        ? raw
        : (Object) number;
  }

  private boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    String format = cell.getDataFormatString();
    if (format == null) {
      // The formats built into East Asian versions, whose patterns the file leaves out.
      return id != null && ((id >= 27 && id <= 36) || (id >= 50 && id <= 58));
    }
    return dateFormats.computeIfAbsent(
        format,
        f -> {
          String codes = LITERALS.matcher(f).replaceAll("").toLowerCase(Locale.ROOT);
          return codes.matches(".*([dy]|mmm).*") && !codes.matches(".*[#?].*");
        });
  }
}
