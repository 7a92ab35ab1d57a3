package io.panelkit.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Text in a workbook, where {@code _x000D_} stands for the character with that hexadecimal code.
 */
final class ExcelText {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern NEEDS_ESCAPE =
      Pattern.compile("_(?=x\\p{XDigit}{4}_)|[\\x00-\\x08\\x0b-\\x1f\\ufffe\\uffff]");

  private ExcelText() {}

  /** Reads a string item to its end: its runs of text, without any guide to their pronunciation. */
  static String item(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals("t")) {
        String run = xml.getElementText();
        text.append(phonetic ? "" : run);
      } else if (event == XMLStreamConstants.START_ELEMENT
          || event == XMLStreamConstants.END_ELEMENT) {
        depth += xml.isStartElement() ? 1 : -1;
        phonetic = xml.getLocalName().equals("rPh") ? xml.isStartElement() : phonetic;
      }
    }
    return decode(text.toString());
  }

  /** The cleaned text that a workbook stores as {@code stored}. */
  static String decode(String stored) {
    if (!stored.contains("_x")) {
      return RawColumn.clean(stored);
    }
    return RawColumn.clean(
        ESCAPE
            .matcher(stored)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16)))));
  }

  static String encode(String text) {
    return NEEDS_ESCAPE
        .matcher(text)
        .replaceAll(found -> "_x%04X_".formatted((int) found.group().charAt(0)));
  }
}
