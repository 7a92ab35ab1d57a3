package io.panelkit.display;

import io.panelkit.base.Internal;
import io.panelkit.display.table.Document;

/** Tables with their notes. */
public abstract class Report implements Displayable {
  @Internal
  protected Report() {}

  /** The content, in the one model that every format is written from. */
  @Internal
  protected abstract Document document();

  @Override
  public final String toHtml() {
    return document().blocks().toString();
  }

  @Override
  public final String toString() {
    return document().blocks().toString();
  }
}
