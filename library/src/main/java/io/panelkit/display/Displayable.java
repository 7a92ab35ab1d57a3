package io.panelkit.display;

/** Something that a notebook shows as HTML, and a console as {@code toString()}. */
public interface Displayable {
  /** A self-contained HTML fragment. */
  String toHtml();
}
