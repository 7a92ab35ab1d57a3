package io.panelkit.io;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.panelkit.base.PanelException;
import io.panelkit.numeric.Interrupts;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * The XML parts of a workbook's zip archive, and the relationships that lead to them (ECMA-376,
 * part 2). Names are matched without their namespaces, in which alone Strict workbooks differ.
 */
final class ExcelArchive {
  /** Hears of each element's start, and says whether to go on. */
  interface Visitor {
    boolean element(XMLStreamReader xml) throws XMLStreamException, IOException;
  }

  /** A link to another part. Its {@code type} is a word such as "worksheet" or "styles". */
  record Link(String id, String type, String part) {}

  private final ZipFile zip;
  private final Map<String, ZipEntry> parts = new HashMap<>();

  /** Refuses an archive that is damaged, far too large, or no workbook. */
  ExcelArchive(ZipFile zip, StoredBytes source) throws IOException {
    this.zip = zip;
    zip.stream().forEach(entry -> parts.put(key(entry.getName()), entry));
    if (!has("[Content_Types].xml")) {
      throw new PanelException(
          "%s is a zip archive, not an .xlsx workbook. Unpack it and read one of its files (%s), or save it as .xlsx."
              .formatted(
                  source.name(), TableBounds.quote(zip.stream().map(ZipEntry::getName).toList())));
    }
    // A cell takes some 30 bytes of XML and at least 8 of memory.
    source.requireMemory(parts.values().stream().mapToDouble(ZipEntry::getSize).sum() / 4);
    byte[] buffer = new byte[1 << 16];
    for (ZipEntry entry : parts.values()) {
      try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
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

  boolean has(String part) {
    return parts.containsKey(key(part));
  }

  long size(String part) throws IOException {
    return entry(part).getSize();
  }

  /** The links from a part, or with an empty name from the archive itself. */
  List<Link> links(String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    List<Link> links = new ArrayList<>();
    scan(
        folder + "_rels/" + part.substring(folder.length()) + ".rels",
        xml -> {
          if (xml.getLocalName().equals("Relationship")) {
            String type = attribute(xml, "Type");
            links.add(
                new Link(
                    attribute(xml, "Id"),
                    type.substring(type.lastIndexOf('/') + 1),
                    resolve(folder, attribute(xml, "Target"))));
          }
          return true;
        });
    return links;
  }

  void scan(String part, Visitor visitor) throws IOException {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try (InputStream in = zip.getInputStream(entry(part))) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      for (boolean more = true; more && xml.hasNext(); ) {
        Interrupts.check();
        more = xml.next() != XMLStreamConstants.START_ELEMENT || visitor.element(xml);
      }
    } catch (XMLStreamException e) {
      throw new IOException(part + " is not XML", e);
    }
  }

  /** An attribute in any namespace, or nothing. */
  static String attribute(XMLStreamReader xml, String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  private ZipEntry entry(String part) throws IOException {
    ZipEntry entry = parts.get(key(part));
    if (entry == null) {
      throw new IOException("its part " + TableBounds.brief(part) + " is missing");
    }
    return entry;
  }

  private static String resolve(String folder, String target) {
    String path = target.replace('\\', '/');
    List<String> steps = new ArrayList<>();
    for (String step : (path.startsWith("/") ? path : folder + path).split("/", -1)) {
      if (step.equals("..") && !steps.isEmpty()) {
        steps.remove(steps.size() - 1);
      } else if (!step.matches("\\.{0,2}")) {
        steps.add(step);
      }
    }
    return String.join("/", steps);
  }

  private static String key(String part) {
    return resolve("", part).replace("%20", " ").toLowerCase(Locale.ROOT);
  }
}
