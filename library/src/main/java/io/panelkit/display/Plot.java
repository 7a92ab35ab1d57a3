package io.panelkit.display;

import java.nio.file.Path;
import java.util.List;
import org.knowm.xchart.internal.chartpart.Chart;

/** One XChart chart, or a grid of them. */
public interface Plot extends Displayable {
  /** The chart, for restyling; the first, if there is a grid. */
  Chart<?, ?> chart();

  /** Every chart, row by row. */
  List<Chart<?, ?>> charts();

  /** The image as PNG, at twice its size on screen. */
  byte[] toPng();

  /** The image as SVG. */
  String toSvg();

  /** Writes a {@code .png} or {@code .svg} file. */
  void save(Path file);

  /** Writes a {@code .png} or {@code .svg} file. */
  void save(String file);
}
