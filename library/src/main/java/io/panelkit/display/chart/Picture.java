package io.panelkit.display.chart;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Document;
import io.panelkit.display.table.OutputFile;
import io.panelkit.display.table.PngSize;
import io.panelkit.display.table.TextWriter;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.font.LineBreakMeasurer;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.AttributedString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYChart;

/** Charts in rows of equal cells, under a heading and over a note, with their text form. */
final class Picture implements Plot {
  static final FontRenderContext METRICS = new FontRenderContext(null, true, false);
  private static final int SCALE = PngSize.DENSITY;
  private static final int LINE_HEIGHT = 15;
  private static final int HEADING_HEIGHT = 28;

  private final String heading;
  private final List<XYChart> charts;
  private final int columns;
  private final int cellWidth;
  private final int cellHeight;
  private final String note;
  private final List<Block> figures;

  Picture(
      String heading,
      List<XYChart> charts,
      int columns,
      int cellWidth,
      int cellHeight,
      String note,
      List<Block> figures) {
    this.heading = heading;
    this.charts = List.copyOf(charts);
    this.columns = columns;
    this.cellWidth = cellWidth;
    this.cellHeight = cellHeight;
    this.note = note.strip();
    this.figures = List.copyOf(figures);
  }

  /** One chart, whose text form shows {@code figures}. */
  static Picture of(XYChart chart, String note, Block... figures) {
    return new Picture(
        "", List.of(chart), 1, chart.getWidth(), chart.getHeight(), note, List.of(figures));
  }

  String note() {
    return note;
  }

  List<Block> figures() {
    return figures;
  }

  @Override
  public XYChart chart() {
    return charts.get(0);
  }

  @Override
  public List<XYChart> charts() {
    return charts;
  }

  @Override
  public byte[] toPng() {
    return render(
        out -> {
          BufferedImage image =
              new BufferedImage(SCALE * width(), SCALE * height(), BufferedImage.TYPE_INT_RGB);
          Graphics2D graphics = image.createGraphics();
          graphics.scale(SCALE, SCALE);
          graphics.setRenderingHint(
              RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
          paint(graphics);
          graphics.dispose();
          ImageIO.write(image, "png", out);
        });
  }

  @Override
  public String toSvg() {
    byte[] svg =
        render(
            out -> {
              VectorGraphics2D graphics = new VectorGraphics2D();
              paint(graphics);
              new SVGProcessor()
                  .getDocument(graphics.getCommands(), new PageSize(width(), height()))
                  .writeTo(out);
            });
    // The writer takes a pixel for a millimetre, and gives every coordinate 15 digits.
    return new String(svg, StandardCharsets.UTF_8)
        .replaceFirst("(?s)<!DOCTYPE.*?>\\s*", "")
        .replaceFirst(" width=\"[^\"]*\"", " width=\"" + width() + "\"")
        .replaceFirst(" height=\"[^\"]*\"", " height=\"" + height() + "\"")
        .replaceAll("(\\.\\d\\d)\\d+(?![\\dEe])", "$1");
  }

  @Override
  public String toHtml() {
    return ThemedImage.html(toPng(), name());
  }

  @Override
  public void save(String file) {
    save(OutputFile.path(file));
  }

  @Override
  public void save(Path file) {
    OutputFile output = OutputFile.of(file, "plot", List.of("png", "svg"));
    if (output.extension().equals("png")) {
      output.write(toPng());
    } else {
      output.write(toSvg());
    }
  }

  @Override
  public String toString() {
    List<Block> blocks = new ArrayList<>(figures);
    if (!note.isEmpty()) {
      blocks.add(new Block.Note(note));
    }
    return TextWriter.write(new Document(name(), blocks));
  }

  private String name() {
    return "Plot: " + (heading.isEmpty() ? chart().getTitle() : heading);
  }

  private int width() {
    return columns * cellWidth;
  }

  private int top() {
    return heading.isEmpty() ? 0 : HEADING_HEIGHT;
  }

  private int bottom() {
    return top() + cellHeight * ((charts.size() + columns - 1) / columns);
  }

  private int height() {
    return bottom() + (note.isEmpty() ? 0 : LINE_HEIGHT * noteLines().size() + 6);
  }

  private void paint(Graphics2D graphics) {
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setColor(chart().getStyler().getChartBackgroundColor());
    graphics.fillRect(0, 0, width(), height());
    for (int i = 0; i < charts.size(); i++) {
      AffineTransform origin = graphics.getTransform();
      graphics.translate(i % columns * cellWidth, top() + i / columns * cellHeight);
      charts.get(i).paint(graphics, cellWidth, cellHeight);
      graphics.setTransform(origin);
    }
    graphics.setColor(chart().getStyler().getChartFontColor());
    if (!heading.isEmpty()) {
      TextLayout line = new TextLayout(heading, Look.TITLE, METRICS);
      write(graphics, line, (width() - line.getAdvance()) / 2, HEADING_HEIGHT - 7);
    }
    graphics.setColor(Look.MUTED);
    int baseline = bottom() - 4;
    for (TextLayout line : noteLines()) {
      baseline += LINE_HEIGHT;
      write(graphics, line, Look.PADDING, baseline);
    }
  }

  /** Text as outlines, as XChart sets its own, so that an SVG needs no font. */
  static void write(Graphics2D graphics, TextLayout text, double x, double baseline) {
    graphics.fill(text.getOutline(AffineTransform.getTranslateInstance(x, baseline)));
  }

  private List<TextLayout> noteLines() {
    List<TextLayout> lines = new ArrayList<>();
    if (!note.isEmpty()) {
      AttributedString text = new AttributedString(note, Map.of(TextAttribute.FONT, Look.SMALL));
      LineBreakMeasurer measurer = new LineBreakMeasurer(text.getIterator(), METRICS);
      while (measurer.getPosition() < note.length()) {
        lines.add(measurer.nextLayout(width() - 2f * Look.PADDING));
      }
    }
    return lines;
  }

  private interface Encoder {
    void write(ByteArrayOutputStream out) throws IOException;
  }

  private static byte[] render(Encoder encoder) {
    try {
      new TextLayout("x", Look.TEXT, METRICS).getBounds();
    } catch (InternalError | LinkageError | RuntimeException e) {
      throw new PanelException(
          "Java found no fonts to draw the plot with. Please install fontconfig and DejaVu (on"
              + " Debian or Ubuntu: apt install fontconfig fonts-dejavu-core) and restart.",
          e);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      encoder.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }
}
