package io.panelkit.display.chart;

import io.panelkit.display.table.HtmlWriter;
import io.panelkit.display.table.PngSize;
import java.awt.Color;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import javax.imageio.ImageIO;

/**
 * A plot as HTML that follows the notebook's theme. A kernel is not told the theme, so the picture
 * is drawn for paper, and the browser darkens it. A copy that is saved or exported stays white.
 */
public final class ThemedImage {
  private static final String STYLE =
      "<style>body[data-jp-theme-light=false] " + HtmlWriter.DARK_PLOTS + "</style>";

  private ThemedImage() {}

  /**
   * A picture drawn at twice its size on screen, which the first line of {@code description} names.
   * If its background is not white, the user chose it, and it stays in every theme.
   */
  public static String html(byte[] png, String description) {
    boolean themed = isOnWhite(png);
    return "%s<img%s alt=\"%s\" width=\"%s\" style=\"max-width:100%%\" src=\"data:image/png;base64,%s\">"
        .formatted(
            themed ? STYLE : "",
            themed ? " class=\"pk-plot\"" : "",
            HtmlWriter.escape(description.lines().findFirst().orElse("")),
            PngSize.onScreen(png).width(),
            Base64.getEncoder().encodeToString(png));
  }

  private static boolean isOnWhite(byte[] png) {
    try {
      return ImageIO.read(new ByteArrayInputStream(png)).getRGB(1, 1) == Color.WHITE.getRGB();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
