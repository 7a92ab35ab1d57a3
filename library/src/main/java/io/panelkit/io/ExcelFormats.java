package io.panelkit.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** What a workbook's numbers mean. Excel stores dates as numbers, and only their format tells. */
final class ExcelFormats {
  private static final double LAST_DAY = 2_958_465;
  private static final double DAY_MILLIS = 86_400_000;
  private static final int LONGEST_FORMAT = 255;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|General");

  /** A cell's style: a date, or a number that is padded with zeros to some {@code digits}. */
  private record Style(boolean date, int digits) {
    static final Style PLAIN = new Style(false, 0);

    static Style of(String format) {
      if (format.length() > LONGEST_FORMAT) {
        return PLAIN;
      }
      String codes = LITERALS.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
      return new Style(
          codes.matches(".*([dy]|mmm).*") && !codes.matches(".*[#?].*"),
          format.matches("00+") ? format.length() : 0);
    }

    /** Files leave out the patterns of built-in formats. Those from 27 on are East Asian. */
    static Style builtIn(int id) {
      return new Style(
          (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58),
          0);
    }
  }

  private final List<Style> styles = new ArrayList<>();
  private final boolean from1904;

  /** The formats in the part {@code styles}, or none if that is null. */
  ExcelFormats(ExcelArchive archive, @Nullable String part, boolean from1904) throws IOException {
    this.from1904 = from1904;
    if (part == null) {
      return;
    }
    Map<Integer, Style> defined = new HashMap<>();
    List<Integer> used = new ArrayList<>();
    // Conditional formats and named styles use the same elements, with other meanings.
    String[] section = {""};
    archive.scan(
        part,
        xml -> {
          String name = xml.getLocalName();
          if (name.matches("numFmts|cellXfs|cellStyleXfs|dxfs?|extLst")) {
            section[0] = name;
          } else if (name.equals("numFmt") && section[0].equals("numFmts")) {
            defined.put(formatId(xml), Style.of(ExcelArchive.attribute(xml, "formatCode")));
          } else if (name.equals("xf") && section[0].equals("cellXfs")) {
            used.add(formatId(xml));
          }
          return true;
        });
    used.forEach(id -> styles.add(defined.getOrDefault(id, Style.builtIn(id))));
  }

  private static int formatId(XMLStreamReader xml) {
    String id = ExcelArchive.attribute(xml, "numFmtId").strip();
    return id.isEmpty() ? 0 : Integer.parseInt(id);
  }

  /** A Double for a stored number, or the text of a date or a code. */
  Object value(String raw, int styleIndex) {
    Style style =
        styleIndex >= 0 && styleIndex < styles.size() ? styles.get(styleIndex) : Style.PLAIN;
    double number = JavaDoubleParser.parseDouble(raw);
    if (style.date() && number >= 0 && number <= LAST_DAY) {
      LocalDateTime moment = moment(number);
      return number < 1 ? moment.toLocalTime().toString() : spell(moment);
    }
    if (style.digits() > 0 && raw.matches("\\d+")) {
      return "0".repeat(Math.max(0, style.digits() - raw.length())) + raw;
    }
    // Programs other than Excel write identifiers with more digits than a double holds.
    return !Double.isFinite(number) || (Math.abs(number) >= 1e15 && raw.matches("-?\\d+"))
        ? raw
        : (Object) number;
  }

  /** The text of a date that is stored in ISO form, as Strict workbooks store it. */
  static String isoDate(String raw) {
    String local = raw.replaceFirst("Z$", "");
    return local.matches("\\d{4}-.*T.*") ? spell(LocalDateTime.parse(local)) : local;
  }

  private LocalDateTime moment(double days) {
    // Excel counts a 29 February 1900 that never was.
    LocalDate zero =
        from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < 61 ? 31 : 30);
    return zero.atStartOfDay().plus(Math.round(days * DAY_MILLIS), ChronoUnit.MILLIS);
  }

  private static String spell(LocalDateTime moment) {
    return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? moment.toLocalDate().toString()
        : moment.toString();
  }
}
