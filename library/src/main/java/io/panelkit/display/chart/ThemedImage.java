package io.panelkit.display.chart;

import io.panelkit.display.table.HtmlWriter;
import io.panelkit.display.table.PngSize;
import java.awt.Color;
import java.util.Base64;

/**
 * A plot as HTML that follows the notebook's theme. A kernel is not told the theme, so the picture
 * is drawn for paper, and the browser darkens it. A copy that is saved or exported stays white.
 */
public final class ThemedImage {
  private static final String STYLE =
      "<style>body[data-jp-theme-light=false] " + HtmlWriter.DARK_PLOTS + "</style>";

  private ThemedImage() {}

  /** A picture that was drawn on white, at twice its size on screen. */
  public static String html(byte[] png, String description) {
    return html(png, description, Color.WHITE);
  }

  /** A user who chose another background keeps it in every theme. */
  static String html(byte[] png, String description, Color background) {
    boolean themed = background.equals(Color.WHITE);
    return "%s<img%s alt=\"%s\" width=\"%s\" style=\"max-width:100%%\" src=\"data:image/png;base64,%s\">"
        .formatted(
            themed ? STYLE : "",
            themed ? " class=\"pk-plot\"" : "",
            HtmlWriter.escape(description),
            PngSize.onScreen(png).width(),
            Base64.getEncoder().encodeToString(png));
  }
}
