package io.panelkit.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import io.panelkit.display.Displayable;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.function.Function;
import javax.imageio.ImageIO;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** How values appear in a notebook. Each form has a text fallback. */
final class Renderers {
  /** Images hold twice the pixels that they take up, to be sharp on dense screens. */
  private static final int DENSITY = 2;

  /** Where a PNG's header holds its width, which its height follows. */
  private static final int PNG_WIDTH_OFFSET = 16;

  /** In a notebook's PDF a table stays beside its cell. nbconvert would hide its caption. */
  private static final String IN_PLACE =
      """
      \\begingroup
      \\renewenvironment{table}[1][]{\\par\\noindent\\minipage{\\linewidth}}{\\endminipage\\par}
      \\renewcommand{\\caption}[1]{{\\centering\\bfseries #1\\par}}
      %s
      \\endgroup
      """;

  private Renderers() {}

  static void addTo(Renderer renderer) {
    add(renderer, Displayable.class, Renderers::show);
    add(renderer, Table.class, table -> show(TablePreview.of(table)));
    add(renderer, Column.class, column -> show(TablePreview.of(Table.create("", column))));
    add(renderer, Chart.class, chart -> image(png(chart), "Chart: " + chart.getTitle()));
    add(renderer, double[].class, array -> new DisplayData(Arrays.toString(array)));
    add(renderer, int[].class, array -> new DisplayData(Arrays.toString(array)));
    add(renderer, String[].class, array -> new DisplayData(Arrays.toString(array)));
    add(renderer, double[][].class, array -> new DisplayData(Arrays.deepToString(array)));
  }

  private static <T> void add(Renderer renderer, Class<T> type, Function<T, DisplayData> form) {
    renderer
        .createRegistration(type)
        .register((value, context) -> context.getOutputContainer().assign(form.apply(value)));
  }

  private static DisplayData show(Displayable value) {
    if (value instanceof Plot plot) {
      return image(plot.toPng(), plot.toString());
    }
    DisplayData data = new DisplayData(value.toString());
    data.putHTML(value.toHtml());
    if (value instanceof Report report) {
      data.putLatex(IN_PLACE.formatted(report.toLatex().strip()));
    }
    return data;
  }

  private static DisplayData image(byte[] png, String text) {
    ByteBuffer header = ByteBuffer.wrap(png).position(PNG_WIDTH_OFFSET);
    int width = header.getInt() / DENSITY;
    int height = header.getInt() / DENSITY;
    DisplayData data = new DisplayData(text);
    data.putData("image/png", Base64.getEncoder().encodeToString(png));
    data.putMetaData("image/png", Map.of("width", width, "height", height));
    return data;
  }

  private static byte[] png(Chart<?, ?> chart) {
    BufferedImage image =
        new BufferedImage(
            DENSITY * chart.getWidth(), DENSITY * chart.getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.scale(DENSITY, DENSITY);
    chart.paint(canvas, chart.getWidth(), chart.getHeight());
    canvas.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
