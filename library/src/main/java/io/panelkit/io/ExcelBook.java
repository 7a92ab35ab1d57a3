package io.panelkit.io;

import io.panelkit.base.PanelException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A workbook's sheets, and the texts and formats that their cells refer to. */
record ExcelBook(
    ExcelArchive archive, List<Sheet> sheets, List<String> strings, ExcelFormats formats) {
  /** A sheet of cells, and the part that holds it. */
  record Sheet(String name, String part, boolean visible) {}

  static ExcelBook in(ExcelArchive archive, String file) throws IOException {
    String main =
        archive.has("_rels/.rels")
            ? linked(archive.links(""), "officeDocument")
            : "xl/workbook.xml";
    if (main == null || !main.endsWith(".xml")) {
      throw notAWorkbook(file);
    }
    List<ExcelArchive.Link> links = archive.links(main);
    Map<String, ExcelArchive.Link> byId = new HashMap<>();
    links.forEach(link -> byId.put(link.id(), link));
    List<Sheet> sheets = new ArrayList<>();
    boolean[] from1904 = {false};
    archive.scan(
        main,
        xml -> {
          if (xml.getLocalName().equals("workbookPr")) {
            from1904[0] |= ExcelArchive.attribute(xml, "date1904").matches("1|true");
          } else if (xml.getLocalName().equals("sheet")) {
            ExcelArchive.Link link = byId.get(ExcelArchive.attribute(xml, "id"));
            boolean visible = ExcelArchive.attribute(xml, "state").matches("|visible");
            if (link == null && visible) {
              throw new IOException("a sheet is missing");
            }
            if (link != null && link.type().equals("worksheet")) {
              sheets.add(
                  new Sheet(
                      ExcelText.decode(ExcelArchive.attribute(xml, "name")), link.part(), visible));
            }
          }
          return true;
        });
    if (sheets.isEmpty()) {
      throw notAWorkbook(file);
    }
    String styles = linked(links, "styles");
    return new ExcelBook(
        archive,
        sheets,
        strings(archive, linked(links, "sharedStrings")),
        new ExcelFormats(archive, styles, from1904[0]));
  }

  private static List<String> strings(ExcelArchive archive, @Nullable String part)
      throws IOException {
    List<String> strings = new ArrayList<>();
    // Some programs link to this part without writing it, when no cell needs it.
    if (part != null && archive.has(part)) {
      archive.scan(
          part, xml -> !xml.getLocalName().equals("si") || strings.add(ExcelText.item(xml)));
    }
    return strings;
  }

  private static @Nullable String linked(List<ExcelArchive.Link> links, String type) {
    return links.stream()
        .filter(link -> link.type().equals(type))
        .map(ExcelArchive.Link::part)
        .findFirst()
        .orElse(null);
  }

  private static PanelException notAWorkbook(String file) {
    return new PanelException(
        file + " holds no sheet of an .xlsx workbook. Save the data as .xlsx or as CSV.");
  }
}
