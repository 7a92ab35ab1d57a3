package io.panelkit.display.table;

/** A picture in a document. {@code toString()} describes it in words. */
public interface Image {
  String toHtml();

  byte[] toPng();
}
