package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Interrupts;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * What fastexcel leaves unread in a workbook's archive: checksums, merged cells, stale formulas.
 */
final class ExcelParts {
  private ExcelParts() {}

  /** Refuses an archive that is damaged, far too large, or no workbook. */
  static void check(ZipFile zip, StoredBytes source) throws IOException {
    if (zip.getEntry("[Content_Types].xml") == null) {
      throw new PanelException(
          "%s is a zip archive, not an .xlsx workbook. Unpack it and read one of its files (%s), or save it as .xlsx."
              .formatted(
                  source.name(), TableBounds.quote(zip.stream().map(ZipEntry::getName).toList())));
    }
    for (ZipEntry entry : Collections.list(zip.entries())) {
      // A cell takes some 30 bytes of XML and at least 8 of memory.
      source.requireMemory(entry.getSize() / 4.0);
      try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        for (int read; size <= entry.getSize() && (read = in.read(buffer)) >= 0; size += read) {
          Interrupts.check();
        }
        if (size != entry.getSize() || in.getChecksum().getValue() != entry.getCrc()) {
          throw new IOException("the checksum of " + entry.getName() + " is wrong");
        }
      }
    }
  }

  static boolean hasStyles(ZipFile zip) {
    return zip.stream().anyMatch(entry -> entry.getName().endsWith("styles.xml"));
  }

  /** The archive's entry for the sheet with this relationship {@code id}. */
  static ZipEntry sheet(ZipFile zip, String id) throws IOException {
    List<String> targets = new ArrayList<>();
    ZipEntry links =
        zip.stream()
            .filter(entry -> entry.getName().matches("[^/]*/_rels/workbook[^/]*\\.rels"))
            .findFirst()
            .orElseThrow(() -> new IOException("it lists no sheets"));
    scan(
        zip,
        links,
        xml -> {
          if (xml.getLocalName().equals("Relationship") && id.equals(attribute(xml, "Id"))) {
            targets.add(attribute(xml, "Target"));
          }
        });
    String folder = links.getName().substring(0, links.getName().indexOf("_rels"));
    return targets.stream()
        .map(target -> target.startsWith("/") ? target.substring(1) : folder + target)
        .flatMap(part -> zip.stream().filter(entry -> entry.getName().equalsIgnoreCase(part)))
        .findFirst()
        .orElseThrow(() -> new IOException("a sheet is missing"));
  }

  /** A sheet's merged ranges. On the way, it refuses a formula that was never computed. */
  static List<CellRangeAddress> merged(ZipFile zip, ZipEntry sheet, ReadSettings settings)
      throws IOException {
    List<CellRangeAddress> merged = new ArrayList<>();
    // The cell being read, unless it holds text: only then may a formula's result be empty.
    String[] cell = {""};
    scan(
        zip,
        sheet,
        xml -> {
          switch (xml.getLocalName()) {
            case "mergeCell" -> merged.add(CellRangeAddress.valueOf(attribute(xml, "ref")));
            case "c" -> cell[0] = attribute(xml, "t").endsWith("tr") ? "" : attribute(xml, "r");
            case "f" -> {
              if (!cell[0].isEmpty()) {
                requireResult(xml, cell[0], settings);
              }
            }
            case "conditionalFormatting", "extLst" -> cell[0] = "";
            default -> {}
          }
        });
    return merged;
  }

  private static void requireResult(XMLStreamReader xml, String cell, ReadSettings settings)
      throws XMLStreamException {
    String formula = xml.getElementText();
    boolean computed =
        xml.nextTag() == XMLStreamConstants.START_ELEMENT && !xml.getElementText().isEmpty();
    if (!computed && !settings.skips(new CellAddress(cell).getRow() + 1)) {
      throw new PanelException(
          ("Cell %s holds the formula =%s, but not its result. Open the workbook in a spreadsheet"
                  + " program and save it again.")
              .formatted(cell, TableBounds.brief(formula)));
    }
  }

  private interface Visitor {
    void element(XMLStreamReader xml) throws XMLStreamException;
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  private static void scan(ZipFile zip, ZipEntry entry, Visitor visitor) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      while (xml.hasNext()) {
        Interrupts.check();
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          visitor.element(xml);
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(entry.getName() + " is not XML", e);
    }
  }
}
