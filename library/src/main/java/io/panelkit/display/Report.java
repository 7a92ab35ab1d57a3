package io.panelkit.display;

import io.panelkit.base.Internal;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.CsvWriter;
import io.panelkit.display.table.Document;
import io.panelkit.display.table.HtmlWriter;
import io.panelkit.display.table.LatexWriter;
import io.panelkit.display.table.MarkdownWriter;
import io.panelkit.display.table.OutputFile;
import io.panelkit.display.table.TextWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tables with their notes. A notebook shows them as HTML, and they can be written in five formats.
 *
 * <pre>{@code
 * fit.save("table1.tex");
 * String markdown = fit.toMarkdown();
 * }</pre>
 */
public abstract class Report implements Displayable {
  @Internal
  protected Report() {}

  /** A report that is no more than its content. */
  @Internal
  public static Report showing(Document content) {
    return new Report() {
      @Override
      protected Document document() {
        return content;
      }
    };
  }

  /** The content, in the one model that every format is written from. */
  @Internal
  protected abstract Document document();

  /** The content for CSV, which has no brackets or stars to say what a number is. */
  @Internal
  protected Document csvDocument() {
    return document();
  }

  @Override
  public final String toHtml() {
    return HtmlWriter.fragment(document());
  }

  /** Plain text, aligned for a fixed-width font. */
  @Override
  public final String toString() {
    return TextWriter.write(document());
  }

  /** LaTeX to paste or {@code \input}. Its first line names the packages that it needs. */
  public final String toLatex() {
    return LatexWriter.write(document(), Map.of());
  }

  /** Markdown, with pipe tables. */
  public final String toMarkdown() {
    return MarkdownWriter.write(document(), Map.of());
  }

  /** Comma-separated values, with every number at full precision. */
  public final String toCsv() {
    return CsvWriter.write(csvDocument());
  }

  /** Writes an {@code .html}, {@code .tex}, {@code .md}, {@code .csv} or {@code .txt} file. */
  public final void save(String file) {
    save(OutputFile.path(file));
  }

  /**
   * Writes an {@code .html}, {@code .tex}, {@code .md}, {@code .csv} or {@code .txt} file, in
   * UTF-8. LaTeX and Markdown put any plots beside it, as {@code NAME-figure-1.png} and so on.
   */
  public final void save(Path file) {
    OutputFile output = OutputFile.of(file, "table", List.of("html", "tex", "md", "csv", "txt"));
    Document content = output.extension().equals("csv") ? csvDocument() : document();
    output.write(
        switch (output.extension()) {
          case "html" -> HtmlWriter.page(content);
          case "tex" -> LatexWriter.write(content, saveFigures(content, output));
          case "md" -> MarkdownWriter.write(content, saveFigures(content, output));
          case "csv" -> CsvWriter.file(content);
          default -> TextWriter.write(content) + "\n";
        });
  }

  private static Map<Block.Figure, String> saveFigures(Document content, OutputFile output) {
    Map<Block.Figure, String> images = new HashMap<>();
    for (Block block : content.blocks()) {
      if (block instanceof Block.Figure figure && !images.containsKey(figure)) {
        // Neither format can link to a name with spaces, brackets or a percent sign.
        String stem = output.stem().replaceAll("[^\\p{L}\\p{N}_-]", "-");
        String name = stem + "-figure-" + (images.size() + 1) + ".png";
        OutputFile.of(output.path().resolveSibling(name), "plot", List.of("png"))
            .write(figure.plot().toPng());
        images.put(figure, name);
      }
    }
    return images;
  }
}
