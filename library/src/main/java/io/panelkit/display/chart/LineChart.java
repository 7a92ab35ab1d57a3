package io.panelkit.display.chart;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lines over a common axis, each with an optional band or error bars.
 *
 * <pre>{@code
 * LineChart.of("k → n", "Horizon", "Response").band("", steps, irf, lower, upper).reference("", 0).plot()
 * }</pre>
 *
 * <p>A series with an empty name stays out of the legend. Points are joined in the order given.
 */
@CheckReturnValue
public final class LineChart {
  private static final int MOST_MARKED = 30;
  private static final int MOST_DRAWN = 2000;
  private static final int MOST_LISTED = 25;
  private static final String CUT_BARS =
      "An arrow marks a very wide interval that runs off the axis; its estimate may lie off it too."
          + " ";

  private enum Kind {
    LINE,
    DASHED,
    DOTS,
    BAND,
    BARS
  }

  private record Series(
      Kind kind, String name, double[] x, double[] y, double[] lower, double[] upper) {
    Series at(int[] rows) {
      UnaryOperator<double[]> pick = all -> Arrays.stream(rows).mapToDouble(i -> all[i]).toArray();
      return new Series(
          kind, name, pick.apply(x), pick.apply(y), pick.apply(lower), pick.apply(upper));
    }

    /** With its bars cut at the range's ends. An estimate beyond them is left out, not moved. */
    Series within(BarRange range) {
      return new Series(
          kind,
          name,
          x,
          Arrays.stream(y).map(v -> v == range.clamp(v) ? v : Double.NaN).toArray(),
          Arrays.stream(lower).map(range::clamp).toArray(),
          Arrays.stream(upper).map(range::clamp).toArray());
    }

    Stream<Whisker> whiskers() {
      return IntStream.range(0, x.length)
          .mapToObj(i -> new Whisker(name, y[i], lower[i], upper[i]));
    }
  }

  private record Reference(String name, double level) {}

  private record Labels(String title, String x, String y, String note) {}

  private final Labels labels;
  private final List<Series> series;
  private final List<Reference> references;

  private LineChart(Labels labels, List<Series> series, List<Reference> references) {
    this.labels = labels;
    this.series = series;
    this.references = references;
  }

  public static LineChart of(String title, String xName, String yName) {
    return new LineChart(new Labels(title, xName, yName, ""), List.of(), List.of());
  }

  public LineChart line(String name, double[] x, double[] y) {
    return with(new Series(Kind.LINE, name, x, y, y, y));
  }

  /** A dashed curve in black, for what theory predicts. */
  public LineChart dashed(String name, double[] x, double[] y) {
    return with(new Series(Kind.DASHED, name, x, y, y, y));
  }

  /** Points that are not joined. */
  public LineChart dots(String name, double[] x, double[] y) {
    return with(new Series(Kind.DOTS, name, x, y, y, y));
  }

  /** A line in a shaded band. */
  public LineChart band(String name, double[] x, double[] y, double[] lower, double[] upper) {
    return with(new Series(Kind.BAND, name, x, y, lower, upper));
  }

  /** A line with a bar through each point. A bar far longer than the rest is cut, with an arrow. */
  public LineChart bars(String name, double[] x, double[] y, double[] lower, double[] upper) {
    return with(new Series(Kind.BARS, name, x, y, lower, upper));
  }

  /** A dashed horizontal line. */
  public LineChart reference(String name, double level) {
    return new LineChart(
        labels,
        series,
        Stream.concat(references.stream(), Stream.of(new Reference(name, level))).toList());
  }

  /** Small print beneath the plot. */
  public LineChart note(String note) {
    return new LineChart(
        new Labels(labels.title(), labels.x(), labels.y(), note), series, references);
  }

  public Plot plot() {
    Canvas canvas = new Canvas(labels.title(), labels.x(), labels.y());
    series.forEach(s -> canvas.x.include(s.x()));
    if (series.stream()
        .flatMapToDouble(s -> Arrays.stream(s.x()))
        .allMatch(x -> x == Math.rint(x) && Math.abs(x) < 1e7)) {
      canvas.x.labelWholeNumbers(x -> Digits.decimals(x, 0));
    }
    references.forEach(reference -> canvas.horizontal(reference.name(), reference.level()));
    Optional<BarRange> range = barRange();
    int index = 0;
    for (Series s : series) {
      Series drawn = s.at(Sampling.even(s.x().length, MOST_DRAWN));
      draw(canvas, range.map(drawn::within).orElse(drawn), index);
      if (range.isPresent()) {
        arrows(canvas, drawn, range.get(), Look.color(index));
      }
      index += s.kind() == Kind.DASHED ? 0 : 1;
    }
    String cut =
        series.stream().anyMatch(s -> s.x().length > MOST_DRAWN)
            ? MOST_DRAWN + " evenly spaced points of each series are drawn. "
            : "";
    return Picture.of(
        canvas.chart(),
        cut + (range.isPresent() ? CUT_BARS : "") + labels.note(),
        series.stream().map(this::figures).toArray(Block[]::new));
  }

  private LineChart with(Series added) {
    return new LineChart(
        labels, Stream.concat(series.stream(), Stream.of(added)).toList(), references);
  }

  private Optional<BarRange> barRange() {
    return series.stream().anyMatch(s -> s.kind() == Kind.BAND)
        ? Optional.empty()
        : BarRange.of(
            series.stream().flatMap(Series::whiskers).toList(),
            references.stream().mapToDouble(Reference::level).toArray());
  }

  private static void arrows(Canvas canvas, Series s, BarRange range, Color color) {
    double across = (canvas.x.max() - canvas.x.min()) / 90;
    double along = (range.high() - range.low()) / 30;
    Points heads = new Points();
    for (int i = 0; i < s.x().length; i++) {
      for (double end : new double[] {s.lower()[i], s.upper()[i]}) {
        if (end < range.low() || end > range.high()) {
          double tip = range.clamp(end);
          double back = tip + Math.signum(tip - end) * along;
          heads.add(s.x()[i] - across, back);
          heads.segment(s.x()[i], tip, s.x()[i] + across, back);
        }
      }
    }
    canvas.line("", heads, color, Look.solid(1.4));
  }

  private static void draw(Canvas canvas, Series s, int index) {
    Color color = Look.color(index);
    Points points = Points.of(s.x(), s.y());
    if (s.kind() == Kind.BAND) {
      canvas.band("", s.x(), s.lower(), s.upper(), Look.faint(color, 0.18));
    } else if (s.kind() == Kind.BARS) {
      Points bars = new Points();
      for (int i = 0; i < s.x().length; i++) {
        bars.segment(s.x()[i], s.lower()[i], s.x()[i], s.upper()[i]);
      }
      canvas.line("", bars, Look.faint(color, 0.6), Look.solid(1.4));
    }
    if (s.kind() == Kind.DASHED) {
      canvas.line(s.name(), points, Look.INK, Look.dashed(1.4));
    } else if (s.kind() == Kind.DOTS) {
      canvas.dots(s.name(), points, color, Look.marker(index));
    } else if (s.x().length > (s.kind() == Kind.BAND ? 1 : MOST_MARKED)) {
      canvas.line(s.name(), points, color, Look.solid(2));
    } else {
      canvas.markedLine(s.name(), points, color, Look.marker(index));
    }
  }

  private Block figures(Series s) {
    int columns = s.kind() == Kind.BAND || s.kind() == Kind.BARS ? 4 : 2;
    List<List<Cell>> rows = new ArrayList<>();
    for (int i : Sampling.even(s.x().length, MOST_LISTED)) {
      rows.add(
          DoubleStream.of(s.x()[i], s.y()[i], s.lower()[i], s.upper()[i])
              .limit(columns)
              .mapToObj(Cell::estimate)
              .toList());
    }
    String value = labels.y().isEmpty() ? "Value" : labels.y();
    return Block.Grid.of(
        s.name(), List.of(labels.x(), value, "Lower", "Upper").subList(0, columns), rows);
  }
}
