package io.panelkit.stata.describe;

import io.panelkit.base.Names;
import io.panelkit.describe.PolynomialFit;
import io.panelkit.describe.Smoothers;
import io.panelkit.display.chart.Layer;
import io.panelkit.display.chart.Layer.Mark;
import io.panelkit.formula.Statistic;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.stata.expression.Calculation;
import io.panelkit.stata.expression.ExpressionScope;
import io.panelkit.stata.memory.DataVariable;
import io.panelkit.stata.memory.Dataset;
import io.panelkit.stata.memory.Storage;
import io.panelkit.stata.session.Invocation;
import io.panelkit.stata.syntax.Weight;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The plots that draw a curve: one fitted to the rows, or a function. */
final class CurvePlots {
  private static final int LOWESS_POINTS = 200;

  private CurvePlots() {}

  /** {@code lfit} and {@code qfit}; and {@code lfitci} and {@code qfitci}, with an interval. */
  static Plotted fit(Invocation plot) {
    List<DataVariable> variables = Plotted.variables(plot, 2, 2);
    boolean interval = plot.name().endsWith("ci");
    if (interval
        && plot.command()
            .weight()
            .filter(weight -> weight.kind() == Weight.Kind.PWEIGHT)
            .isPresent()) {
      return Plotted.skipped("An interval under pweights cannot be drawn");
    }
    return Plotted.of(
        variables,
        PointPlots.rows(plot).having(variables),
        rows ->
            fitted(plot, rows.values(variables.get(1)), rows.values(variables.get(0)), rows)
                .subList(interval ? 0 : 1, 2));
  }

  /** The band, and then the curve. */
  private static List<Layer> fitted(Invocation plot, double[] x, double[] y, UsedRows rows) {
    int degree = plot.name().startsWith("q") ? 2 : 1;
    double[] none = new double[0];
    double level = plot.options().level().orElse(95.0);
    String band = Names.number(level) + "% interval";
    String name = degree == 1 ? "Fitted line" : "Fitted parabola";
    if (DoubleStream.of(x).distinct().limit(degree + 1).count() <= degree) {
      return List.of(Layer.of(Mark.BAND, band, none, none), Layer.of(Mark.LINE, name, none, none));
    }
    PolynomialFit fit = new PolynomialFit(degree, x, y, rows.frequencies());
    double[] at = Plotted.grid(plot, Statistic.MIN.of(x), Statistic.MAX.of(x));
    return List.of(
        new Layer(
            Mark.BAND,
            band,
            at,
            DoubleStream.of(at).map(v -> fit.at(v) + fit.margin(v, level / 100)).toArray(),
            DoubleStream.of(at).map(v -> fit.at(v) - fit.margin(v, level / 100)).toArray(),
            0),
        Plotted.curve(name, at, fit::at));
  }

  static Plotted lowess(Invocation plot) {
    List<DataVariable> variables = Plotted.variables(plot, 2, 2);
    double bandwidth = plot.options().number("bwidth").orElse(0.8);
    if (bandwidth <= 0 || bandwidth > 1 || plot.command().weight().isPresent()) {
      return Plotted.skipped("lowess with weights, or a bandwidth outside 0 to 1, cannot be drawn");
    }
    DataVariable x = variables.get(1);
    return Plotted.of(
        variables,
        PointPlots.sorted(UsedRows.of(plot).having(variables), List.of(x)),
        rows -> List.of(smoothed(rows.values(x), rows.values(variables.get(0)), bandwidth)));
  }

  private static Layer smoothed(double[] x, double[] y, double bandwidth) {
    int count = Math.min(x.length, LOWESS_POINTS);
    int[] places =
        IntStream.range(0, count)
            .map(i -> (int) ((x.length - 1L) * i / Math.max(1, count - 1)))
            .toArray();
    List<Double> heights = Parallel.map(count, i -> Smoothers.lowess(x, y, places[i], bandwidth));
    return Layer.of(
        Mark.LINE,
        "Lowess",
        IntStream.of(places).mapToDouble(place -> x[place]).toArray(),
        heights.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** {@code function y = f(x)}, from 0 to 1 unless a range is given. */
  static Plotted function(Invocation plot) {
    String expression = plot.arguments().replaceFirst("^\\w++\\s*+=(?!=)", "").strip();
    double[] at = Plotted.grid(plot, 0, 1);
    DataVariable x = DataVariable.of("x", Storage.DOUBLE, at);
    Dataset points = Dataset.of(List.of(x), at.length);
    double[] y =
        Calculation.of(
                expression, new ExpressionScope(plot.memory(), () -> points, Optional.empty()))
            .numbers(Places.all(at.length));
    return new Plotted(
        x,
        "",
        expression,
        UsedRows.of(plot),
        rows -> List.of(Layer.of(Mark.LINE, expression, at, y)),
        "");
  }
}
