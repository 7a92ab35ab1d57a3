package io.panelkit.display.table;

import io.panelkit.display.Report;
import java.util.List;

/** A title and blocks of content. */
public final class Document extends Report {
  private final String title;
  private final List<Block> blocks;

  public Document(String title, List<? extends Block> blocks) {
    this.title = title;
    this.blocks = List.copyOf(blocks);
  }

  public static Document of(String title, Block... blocks) {
    return new Document(title, List.of(blocks));
  }

  public String title() {
    return title;
  }

  public List<Block> blocks() {
    return blocks;
  }

  @Override
  protected Document document() {
    return this;
  }
}
