package io.panelkit.display.office;

import io.panelkit.display.office.Part.Rule;
import io.panelkit.display.office.Part.Style;
import io.panelkit.display.table.Document;
import io.panelkit.display.table.PngSize;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Writes a document in the Rich Text Format, version 1.9.1. The result is all ASCII. */
public final class RtfWriter {
  private static final String HEADER =
      """
      {\\rtf1\\ansi\\ansicpg1252\\deff0\\uc1
      {\\fonttbl{\\f0\\froman %s;}{\\f1\\fmodern %s;}{\\f2\\froman Cambria Math;}}
      {\\colortbl;\\red252\\green242\\blue221;}
      \\paperw%s\\paperh%s\\margl%5$s\\margr%5$s\\margt%5$s\\margb%5$s
      """
          .formatted(Part.FONT, Part.FIXED_FONT, Part.PAGE_WIDTH, Part.PAGE_HEIGHT, Part.MARGIN);

  private RtfWriter() {}

  public static String write(Document document) {
    return Typesetter.set(document).stream()
        .map(RtfWriter::part)
        .collect(Collectors.joining("", HEADER, "}\n"));
  }

  private static String part(Part part) {
    if (part instanceof Part.Table table) {
      return table.rows().stream()
          .map(row -> row(row, table.points()))
          .collect(Collectors.joining());
    } else if (part instanceof Part.Picture picture) {
      return paragraph(Style.BODY, picture(picture));
    } else if (part instanceof Part.Formula formula) {
      return paragraph(Style.BODY, "\\qc{\\mmath{\\*\\moMathPara" + math(formula.math()) + "}}");
    }
    Part.Paragraph paragraph = (Part.Paragraph) part;
    return paragraph(
        paragraph.style(),
        paragraph.lines().stream().map(RtfWriter::text).collect(Collectors.joining("\\line ")));
  }

  private static String paragraph(Style style, String content) {
    return "\\pard\\plain\\sb%s\\sa%s%s\\fs%s %s\\par\n"
        .formatted(
            style.before,
            style.after,
            (style.staysWithNext() ? "\\keepn" : "")
                + (style == Style.WARNING ? "\\cbpat1" : "")
                + (style == Style.CODE ? "\\f1" : "\\f0")
                + (style.isBold() ? "\\b" : "")
                + (style == Style.CAPTION ? "\\i" : ""),
            2 * style.points,
            content);
  }

  private static String row(Part.Row row, int points) {
    StringBuilder out =
        new StringBuilder(
            "\\trowd\\trgaph%1$s\\trpaddl%1$s\\trpaddfl3\\trpaddr%1$s\\trpaddfr3\\trkeep"
                .formatted(Part.CELL_MARGIN));
    out.append(row.isHeading() ? "\\trhdr" : "");
    int edge = 0;
    for (Part.Box box : row.boxes()) {
      edge += box.width();
      out.append(row.isHeading() ? "\\clvertalb" : "")
          .append(rule("\\clbrdrt", row.above()))
          .append(rule("\\clbrdrb", row.below()))
          .append("\\cellx")
          .append(edge);
    }
    for (Part.Box box : row.boxes()) {
      out.append(
          "\n\\pard\\plain\\intbl\\sb20\\sa20%s\\ri%s%s\\f0\\fs%s %s\\cell"
              .formatted(
                  switch (box.alignment()) {
                    case LEFT -> "\\ql";
                    case CENTER -> "\\qc";
                    case RIGHT -> "\\qr";
                  },
                  box.indent(),
                  row.staysWithNext() ? "\\keepn" : "",
                  2 * points,
                  text(box.text())));
    }
    return out.append("\\row\n").toString();
  }

  private static String rule(String side, Rule rule) {
    return rule == Rule.NONE ? "" : side + "\\brdrs\\brdrw" + rule.twips;
  }

  private static String picture(Part.Picture picture) {
    PngSize size = PngSize.onScreen(picture.png());
    return "{\\pict\\pngblip\\picw%s\\pich%s\\picwgoal%s\\pichgoal%s\n%s}"
        .formatted(
            PngSize.DENSITY * size.width(),
            PngSize.DENSITY * size.height(),
            picture.width(),
            picture.height(),
            HexFormat.of().formatHex(picture.png()).replaceAll(".{128}", "$0\n"));
  }

  private static String math(MathElement element) {
    if (element instanceof MathElement.Group group) {
      return group.children().stream()
          .map(RtfWriter::math)
          .collect(Collectors.joining("", "{\\m" + group.name(), "}"));
    } else if (element instanceof MathElement.Setting setting) {
      return "{\\m" + setting.name() + " " + text(setting.value()) + "}";
    }
    MathElement.Run run = (MathElement.Run) element;
    String face =
        switch (run.face()) {
          case ITALIC -> "\\f2";
          case UPRIGHT -> "\\mnor";
          case BOLD -> "\\mnor\\b";
        };
    return "{\\mr" + face + " " + text(run.text()) + "}";
  }

  /** Other characters are signed 16-bit units, each with a question mark for old readers. */
  private static String text(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\\' || c == '{' || c == '}') {
        out.append('\\').append(c);
      } else if (c < 128) {
        out.append(c);
      } else {
        out.append("\\u").append((short) c).append("\\'3f");
      }
    }
    return out.toString();
  }
}
