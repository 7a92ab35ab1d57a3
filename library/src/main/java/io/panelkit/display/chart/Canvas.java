package io.panelkit.display.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Collects what is drawn, back to front, and makes the chart. Only named layers have a legend. */
final class Canvas {
  private static final int LEGEND_LINE = 80;

  private record Layer(
      String name,
      Points points,
      XYSeriesRenderStyle kind,
      Color color,
      BasicStroke stroke,
      Marker marker) {}

  final Axis x;
  final Axis y;
  private final String title;
  private final List<Layer> layers = new ArrayList<>();

  Canvas(String title, String xName, String yName) {
    this.title = title;
    this.x = new Axis(xName);
    this.y = new Axis(yName);
  }

  void line(String name, Points points, Color color, BasicStroke stroke) {
    add(new Layer(name, points, XYSeriesRenderStyle.Line, color, stroke, SeriesMarkers.NONE));
  }

  void markedLine(String name, Points points, Color color, Marker marker) {
    add(new Layer(name, points, XYSeriesRenderStyle.Line, color, Look.solid(1.8), marker));
  }

  void dots(String name, Points points, Color color, Marker marker) {
    add(new Layer(name, points, XYSeriesRenderStyle.Scatter, color, SeriesLines.NONE, marker));
  }

  /** Fills the polygons that the gaps separate. */
  void area(String name, Points outline, Color color) {
    add(
        new Layer(
            name,
            outline,
            XYSeriesRenderStyle.PolygonArea,
            color,
            SeriesLines.NONE,
            SeriesMarkers.NONE));
  }

  /** Fills the space between two curves, where both are finite. */
  void band(String name, double[] at, double[] lower, double[] upper, Color color) {
    Points outline = new Points();
    int start = 0;
    for (int i = 0; i <= at.length; i++) {
      if (i < at.length && Double.isFinite(at[i] + lower[i] + upper[i])) {
        outline.add(at[i], upper[i]);
      } else {
        for (int j = i - 1; j >= start; j--) {
          outline.add(at[j], lower[j]);
        }
        outline.gap();
        start = i + 1;
      }
    }
    area(name, outline, color);
  }

  /** A dashed line across everything drawn so far. */
  void horizontal(String name, double level) {
    Points line = new Points();
    line.segment(x.min(), level, x.max(), level);
    line(name, line, Look.MUTED, Look.dashed(1));
  }

  /** A dashed line up everything drawn so far. */
  void vertical(String name, double position) {
    Points line = new Points();
    line.segment(position, y.min(), position, y.max());
    line(name, line, Look.MUTED, Look.dashed(1));
  }

  XYChart chart() {
    return chart(Look.WIDTH, Look.HEIGHT);
  }

  XYChart chart(int width, int height) {
    XYChart chart = new XYChart(width, height);
    XYStyler style = chart.getStyler();
    Look.apply(style);
    style.setXAxisTickMarkSpacingHint(x.tickSpacing(width));
    chart.setTitle(title);
    chart.setXAxisTitle(x.title());
    chart.setYAxisTitle(y.title());
    style
        .setXAxisTickLabelsFormattingFunction(x::label)
        .setYAxisTickLabelsFormattingFunction(y::label);
    // XChart takes its ranges from the series, and ticks every value if they are evenly spaced.
    // This unseen series sets the ranges, and its third point makes the spacing uneven.
    double[] cornersX =
        x.shown(new double[] {x.min(), x.max(), x.min() + (x.max() - x.min()) / Math.PI});
    double[] cornersY =
        y.shown(new double[] {y.min(), y.max(), y.min() + (y.max() - y.min()) / Math.PI});
    XYSeries corners = chart.addSeries("(range)", cornersX, cornersY);
    corners.setMarker(SeriesMarkers.NONE).setLineStyle(SeriesLines.NONE).setShowInLegend(false);
    layers.forEach(layer -> draw(chart, layer));
    List<String> names = layers.stream().map(Layer::name).filter(name -> !name.isBlank()).toList();
    style.setLegendVisible(!names.isEmpty());
    if (layers.stream()
        .noneMatch(l -> !l.name().isBlank() && l.kind() == XYSeriesRenderStyle.Line)) {
      // Keeps a marker nearer its own name than the one before.
      style.setLegendSeriesLineLength(2);
    }
    if (names.stream().mapToInt(name -> name.length() + 6).sum()
        > LEGEND_LINE * width / Look.WIDTH) {
      style.setLegendPosition(Styler.LegendPosition.OutsideE);
      style.setLegendLayout(Styler.LegendLayout.Vertical);
    }
    return chart;
  }

  /** A label cut short enough to leave room for the chart. */
  static String shorten(String label) {
    return label.length() <= 36
        ? label
        : label.substring(0, 22) + "…" + label.substring(label.length() - 13);
  }

  private void add(Layer layer) {
    if (!layer.points().isEmpty()) {
      layers.add(layer);
      x.include(layer.points().x());
      y.include(layer.points().y());
    }
  }

  private void draw(XYChart chart, Layer layer) {
    boolean named = !layer.name().isBlank();
    String key = layer.name();
    for (int n = chart.getSeriesCollection().size();
        key.isBlank() || chart.getSeries(key) != null;
        n++) {
      key = layer.name() + "(" + n + ")";
    }
    XYSeries series =
        chart.addSeries(key, x.shown(layer.points().x()), y.shown(layer.points().y()));
    series.setXYSeriesRenderStyle(layer.kind());
    series.setMarker(layer.marker()).setMarkerColor(layer.color());
    series.setLineStyle(layer.stroke()).setLineColor(layer.color()).setFillColor(layer.color());
    series.setShowInLegend(named).setLabel(named ? shorten(layer.name()) : key);
  }
}
