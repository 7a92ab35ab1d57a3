package io.panelkit.display.office;

import io.panelkit.display.office.Part.Rule;
import io.panelkit.display.office.Part.Style;
import io.panelkit.display.table.Document;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.text.StringEscapeUtils;

/** Writes a document for Word, as WordprocessingML (ECMA-376, part 1). */
public final class DocxWriter {
  private static final String SCHEMAS = "http://schemas.openxmlformats.org/";
  private static final String RELATIONSHIPS = SCHEMAS + "officeDocument/2006/relationships";
  private static final String NAMESPACES =
      """
      xmlns:w="%1$swordprocessingml/2006/main" xmlns:m="%1$sofficeDocument/2006/math" \
      xmlns:r="%2$s" xmlns:a="%1$sdrawingml/2006/main" xmlns:pic="%1$sdrawingml/2006/picture" \
      xmlns:wp="%1$sdrawingml/2006/wordprocessingDrawing"\
      """
          .formatted(SCHEMAS, RELATIONSHIPS);
  private static final String CONTENT_TYPES =
      """
      <Types xmlns="%1$spackage/2006/content-types">\
      <Default Extension="rels" ContentType="%2$s-package.relationships+xml"/>\
      <Default Extension="png" ContentType="image/png"/>\
      <Override PartName="/word/document.xml" ContentType="%2$s-%3$s.document.main+xml"/>\
      <Override PartName="/word/styles.xml" ContentType="%2$s-%3$s.styles+xml"/>\
      <Override PartName="/word/settings.xml" ContentType="%2$s-%3$s.settings+xml"/></Types>\
      """
          .formatted(SCHEMAS, "application/vnd.openxmlformats", "officedocument.wordprocessingml");

  /** Without this, Word opens the file in its compatibility mode. */
  private static final String SETTINGS =
      """
      <w:settings %s><w:compat><w:compatSetting w:name="compatibilityMode" \
      w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>\
      """
          .formatted(NAMESPACES);

  private static final long EMUS_A_TWIP = 635;

  private final List<byte[]> pictures = new ArrayList<>();

  private DocxWriter() {}

  public static void write(Document document, OutputStream out) throws IOException {
    DocxWriter writer = new DocxWriter();
    String body = each(Typesetter.set(document), writer::part);
    ZipOutputStream zip = new ZipOutputStream(out);
    add(zip, "[Content_Types].xml", CONTENT_TYPES);
    add(zip, "_rels/.rels", links(link("main", "officeDocument", "word/document.xml")));
    add(zip, "word/document.xml", page(body));
    add(zip, "word/styles.xml", styles());
    add(zip, "word/settings.xml", SETTINGS);
    StringBuilder links =
        new StringBuilder(link("styles", "styles", "styles.xml"))
            .append(link("settings", "settings", "settings.xml"));
    for (int p = 1; p <= writer.pictures.size(); p++) {
      String file = "media/figure" + p + ".png";
      links.append(link("figure" + p, "image", file));
      add(zip, "word/" + file, writer.pictures.get(p - 1));
    }
    add(zip, "word/_rels/document.xml.rels", links(links.toString()));
    zip.finish();
  }

  private static String page(String body) {
    return """
    <w:document %s><w:body>%s<w:sectPr><w:pgSz w:w="%s" w:h="%s"/><w:pgMar w:top="%5$s" \
    w:right="%5$s" w:bottom="%5$s" w:left="%5$s" w:header="720" w:footer="720" w:gutter="0"/>\
    </w:sectPr></w:body></w:document>\
    """
        .formatted(NAMESPACES, body, Part.PAGE_WIDTH, Part.PAGE_HEIGHT, Part.MARGIN);
  }

  private String part(Part part) {
    if (part instanceof Part.Table table) {
      return table(table);
    } else if (part instanceof Part.Picture picture) {
      return paragraph(Style.BODY, picture(picture));
    } else if (part instanceof Part.Formula formula) {
      return paragraph(Style.BODY, "<m:oMathPara>" + math(formula.math()) + "</m:oMathPara>");
    }
    Part.Paragraph paragraph = (Part.Paragraph) part;
    List<String> lines = paragraph.lines().stream().map(line -> text("w", line)).toList();
    return paragraph(paragraph.style(), "<w:r>" + String.join("<w:br/>", lines) + "</w:r>");
  }

  private static String paragraph(Style style, String content) {
    return "<w:p><w:pPr>" + setting("pStyle", style) + "</w:pPr>" + content + "</w:p>";
  }

  private static String table(Part.Table table) {
    return """
    <w:tbl><w:tblPr><w:tblW w:w="%s" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblCellMar>\
    <w:left w:w="%2$s" w:type="dxa"/><w:right w:w="%2$s" w:type="dxa"/></w:tblCellMar></w:tblPr>\
    <w:tblGrid>%3$s</w:tblGrid>%4$s</w:tbl>\
    """
        .formatted(
            table.widths().stream().mapToInt(w -> w).sum(),
            Part.CELL_MARGIN,
            each(table.widths(), width -> "<w:gridCol w:w=\"" + width + "\"/>"),
            each(table.rows(), row -> row(row, table.points())));
  }

  private static String row(Part.Row row, int points) {
    return "<w:tr><w:trPr><w:cantSplit/>"
        + (row.isHeading() ? "<w:tblHeader/>" : "")
        + "</w:trPr>"
        + each(row.boxes(), box -> cell(row, box, points))
        + "</w:tr>";
  }

  /** The paragraph states its spacing and font, so that it survives being pasted elsewhere. */
  private static String cell(Part.Row row, Part.Box box, int points) {
    return """
    <w:tc><w:tcPr><w:tcW w:w="%s" w:type="dxa"/>%s<w:tcBorders>%s</w:tcBorders>%s</w:tcPr>\
    <w:p><w:pPr>%s<w:spacing w:before="20" w:after="20" w:line="240" w:lineRule="auto"/>\
    <w:ind w:right="%s"/>%s<w:rPr>%8$s</w:rPr></w:pPr><w:r><w:rPr>%8$s</w:rPr>%9$s</w:r></w:p></w:tc>\
    """
        .formatted(
            box.width(),
            box.span() > 1 ? setting("gridSpan", box.span()) : "",
            rule("top", row.above()) + rule("bottom", row.below()),
            row.isHeading() ? setting("vAlign", "bottom") : "",
            row.staysWithNext() ? "<w:keepNext/>" : "",
            box.indent(),
            setting("jc", box.alignment().name().toLowerCase(Locale.ROOT)),
            font(Part.FONT) + size(points),
            text("w", box.text()));
  }

  /** Its thickness is in eighths of a point. */
  private static String rule(String side, Rule rule) {
    return rule == Rule.NONE
        ? ""
        : "<w:%s w:val=\"single\" w:sz=\"%s\" w:space=\"0\" w:color=\"auto\"/>"
            .formatted(side, rule.twips * 8 / 20);
  }

  private String picture(Part.Picture picture) {
    pictures.add(picture.png());
    return """
    <w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">\
    <wp:extent %1$s/><wp:docPr id="%2$s" name="Figure %2$s" descr="%3$s"/>\
    <a:graphic><a:graphicData uri="%4$sdrawingml/2006/picture"><pic:pic><pic:nvPicPr>\
    <pic:cNvPr id="%2$s" name="Figure %2$s"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>\
    <a:blip r:embed="figure%2$s"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr>\
    <a:xfrm><a:off x="0" y="0"/><a:ext %1$s/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>\
    </pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>\
    """
        .formatted(
            "cx=\"%s\" cy=\"%s\""
                .formatted(EMUS_A_TWIP * picture.width(), EMUS_A_TWIP * picture.height()),
            pictures.size(),
            StringEscapeUtils.escapeXml10(picture.description()),
            SCHEMAS);
  }

  private static String math(MathElement element) {
    if (element instanceof MathElement.Group group) {
      return "<m:%1$s>%2$s</m:%1$s>"
          .formatted(group.name(), each(group.children(), DocxWriter::math));
    } else if (element instanceof MathElement.Setting setting) {
      return "<m:%s m:val=\"%s\"/>".formatted(setting.name(), setting.value());
    }
    MathElement.Run run = (MathElement.Run) element;
    String face =
        switch (run.face()) {
          case ITALIC -> "<w:rPr>" + font("Cambria Math") + "</w:rPr>";
          case UPRIGHT -> "<m:rPr><m:nor/></m:rPr>";
          case BOLD -> "<m:rPr><m:nor/></m:rPr><w:rPr><w:b/></w:rPr>";
        };
    return "<m:r>" + face + text("m", run.text()) + "</m:r>";
  }

  private static String styles() {
    return """
    <w:styles %s><w:docDefaults><w:rPrDefault><w:rPr>%s</w:rPr></w:rPrDefault></w:docDefaults>\
    <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>\
    %s</w:styles>\
    """
        .formatted(
            NAMESPACES,
            font(Part.FONT) + size(Style.BODY.points),
            each(List.of(Style.values()), DocxWriter::style));
  }

  private static String style(Style style) {
    return """
    <w:style w:type="paragraph" w:styleId="%s">%s<w:basedOn w:val="Normal"/>\
    <w:pPr>%s<w:spacing w:before="%s" w:after="%s"/></w:pPr><w:rPr>%s</w:rPr></w:style>\
    """
        .formatted(
            style,
            setting("name", style.label),
            (style.staysWithNext() ? "<w:keepNext/>" : "")
                + (style == Style.WARNING
                    ? "<w:shd w:val=\"clear\" w:color=\"auto\" w:fill=\"FCF2DD\"/>"
                    : ""),
            style.before,
            style.after,
            (style == Style.CODE ? font(Part.FIXED_FONT) : "")
                + (style.isBold() ? "<w:b/>" : "")
                + (style == Style.CAPTION ? "<w:i/>" : "")
                + size(style.points));
  }

  private static String font(String name) {
    return "<w:rFonts w:ascii=\"%1$s\" w:hAnsi=\"%1$s\" w:cs=\"%1$s\"/>".formatted(name);
  }

  private static String size(int points) {
    return setting("sz", 2 * points) + setting("szCs", 2 * points);
  }

  private static String setting(String name, Object value) {
    return "<w:" + name + " w:val=\"" + value + "\"/>";
  }

  private static String text(String namespace, String text) {
    return "<%1$s:t xml:space=\"preserve\">%2$s</%1$s:t>"
        .formatted(namespace, StringEscapeUtils.escapeXml10(text));
  }

  private static String links(String links) {
    return "<Relationships xmlns=\"%spackage/2006/relationships\">%s</Relationships>"
        .formatted(SCHEMAS, links);
  }

  private static String link(String id, String type, String target) {
    return "<Relationship Id=\"%s\" Type=\"%s/%s\" Target=\"%s\"/>"
        .formatted(id, RELATIONSHIPS, type, target);
  }

  private static <T> String each(List<T> items, Function<T, String> xml) {
    return items.stream().map(xml).collect(Collectors.joining());
  }

  private static void add(ZipOutputStream zip, String name, String xml) throws IOException {
    String declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
    add(zip, name, (declaration + xml).getBytes(StandardCharsets.UTF_8));
  }

  /** With a fixed date, the same report gives the same bytes. */
  private static void add(ZipOutputStream zip, String name, byte[] bytes) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    zip.write(bytes);
    zip.closeEntry();
  }
}
