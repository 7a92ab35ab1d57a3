package io.panelkit.display;

import io.panelkit.display.table.Image;
import java.nio.file.Path;
import java.util.List;
import org.knowm.xchart.XYChart;

/**
 * One XChart chart, or a grid of them. It is drawn afresh whenever it is shown or saved, so
 * restyling shows. {@code toString()} gives its main figures as text.
 *
 * <pre>{@code
 * Plot plot = fit.plot();
 * plot.chart().setTitle("Returns to experience");
 * plot.save("returns.svg");
 * }</pre>
 */
public interface Plot extends Displayable, Image {
  /** The chart, for restyling; the first, if there is a grid. */
  XYChart chart();

  /** Every chart, row by row. */
  List<XYChart> charts();

  /** The image as PNG, at twice its size on screen. */
  @Override
  byte[] toPng();

  /** The image as SVG. */
  String toSvg();

  /** Writes a {@code .png} or {@code .svg} file. */
  void save(Path file);

  /** Writes a {@code .png} or {@code .svg} file. */
  void save(String file);
}
