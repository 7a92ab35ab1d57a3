package io.panelkit.display.chart;

import io.panelkit.display.Plot;
import io.panelkit.display.table.Block;
import java.awt.Graphics2D;
import java.awt.font.TextLayout;
import java.util.ArrayList;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Annotation;

/** Coefficients with their intervals, one term a row. */
public final class CoefficientChart {
  private static final int MOST_TERMS = 40;

  /** The terms of one fit. */
  public record Series(String name, List<Whisker> terms) {}

  private CoefficientChart() {}

  /** The plot of one fit. */
  public static Plot of(String title, List<Whisker> terms, String note) {
    return compare(title, List.of(new Series("", terms)), note);
  }

  /** The plot of several fits, with the terms in the order in which they first appear. */
  public static Plot compare(String title, List<Series> fits, String note) {
    List<String> all =
        fits.stream().flatMap(fit -> fit.terms().stream()).map(Whisker::label).distinct().toList();
    return compare(title, all, fits, note);
  }

  /** The plot of several fits, with a row for each of {@code terms}. */
  public static Plot compare(String title, List<String> terms, List<Series> fits, String note) {
    if (terms.size() == 1 && fits.size() > 1 && hasDistinctNames(fits)) {
      return byFit(title, terms.get(0), fits, note);
    }
    return draw(new Canvas(title, "Coefficient", ""), terms, fits, note);
  }

  private static boolean hasDistinctNames(List<Series> fits) {
    return fits.stream().map(Series::name).distinct().count() == fits.size();
  }

  /** With a single term, a labelled row for each fit reads better than a legend. */
  private static Plot byFit(String title, String term, List<Series> fits, String note) {
    List<Whisker> rows = new ArrayList<>();
    for (Series fit : fits) {
      fit.terms().stream()
          .filter(w -> w.label().equals(term))
          .forEach(w -> rows.add(new Whisker(fit.name(), w.estimate(), w.lower(), w.upper())));
    }
    return draw(
        new Canvas(title, "Coefficient of " + term, ""),
        rows.stream().map(Whisker::label).toList(),
        List.of(new Series("", rows)),
        note);
  }

  static Plot draw(Canvas canvas, List<String> terms, List<Series> fits, String note) {
    List<String> rows = terms.subList(0, Math.min(terms.size(), MOST_TERMS));

    canvas.y.include(0.5, 0.5 - rows.size());
    canvas.vertical("", 0);
    List<Block> figures = new ArrayList<>();
    for (int f = 0; f < fits.size(); f++) {
      Series fit = fits.get(f);
      double offset = 0.6 * ((f + 0.5) / fits.size() - 0.5);
      Points estimates = new Points();
      Points intervals = new Points();
      List<Whisker> shown =
          fit.terms().stream().filter(term -> rows.contains(term.label())).toList();
      for (Whisker term : shown) {
        double height = -rows.indexOf(term.label()) - offset;
        estimates.add(term.estimate(), height);
        intervals.segment(term.lower(), height, term.upper(), height);
      }
      canvas.line("", intervals, Look.color(f), Look.solid(1.8));
      canvas.dots(fit.name(), estimates, Look.color(f), Look.marker(f));
      figures.add(
          Block.Grid.of(fit.name(), Whisker.HEADER, shown.stream().map(Whisker::row).toList()));
    }
    int rowHeight = Math.max(rows.size() > 12 ? 20 : 32, 14 * fits.size() + 8);
    XYChart chart = canvas.chart(Look.WIDTH, Math.max(190, 120 + rows.size() * rowHeight));
    List<String> labels = rows.stream().map(Canvas::shorten).toList();
    chart.getStyler().setYAxisTicksVisible(false).setPlotGridHorizontalLinesVisible(false);
    chart
        .getStyler()
        .setYAxisLeftWidthHint(16 + 7 * labels.stream().mapToInt(String::length).max().orElse(0));
    chart.addAnnotation(new RowLabels(labels));
    String cut =
        rows.size() < terms.size()
            ? "The first " + rows.size() + " of " + terms.size() + " terms. "
            : "";
    return Picture.of(chart, cut + note, figures.toArray(Block[]::new));
  }

  /** XChart chooses its own ticks, so it could skip a term. */
  private static final class RowLabels extends Annotation {
    private final List<String> labels;

    RowLabels(List<String> labels) {
      super(false);
      this.labels = labels;
    }

    @Override
    public void paint(Graphics2D graphics) {
      graphics.setColor(chart.getStyler().getAxisTickLabelsColor());
      for (int row = 0; row < labels.size(); row++) {
        TextLayout text =
            new TextLayout(
                labels.get(row) + " ", chart.getStyler().getAxisTickLabelsFont(), Picture.METRICS);
        double left = getXAxisScreenValueForMin() - text.getAdvance() - 4;
        Picture.write(
            graphics, text, left, chart.getScreenYFromChart(-row) + 0.35 * text.getAscent());
      }
    }
  }
}
