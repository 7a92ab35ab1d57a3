package io.panelkit.simulate;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.LineChart;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A Monte Carlo experiment at several values of one parameter.
 *
 * <pre>{@code
 * grid.plot("coverage");
 * grid.at(10).performance("Within", "L1.y");
 * }</pre>
 */
@CheckReturnValue
public final class MonteCarloGrid extends Report {
  private static final int CURVE_POINTS = 100;

  private final String parameter;
  private final double[] values;
  private final List<MonteCarloResult> results;

  MonteCarloGrid(String parameter, double[] values, List<MonteCarloResult> results) {
    this.parameter = parameter;
    this.values = values;
    this.results = results;
  }

  /** The experiment at one of the parameter's values. */
  public MonteCarloResult at(double value) {
    for (int v = 0; v < values.length; v++) {
      if (Math.abs(values[v] - value) <= 1e-12 * Math.abs(value)) {
        return results.get(v);
      }
    }
    throw new PanelException(
        "No experiment was run at "
            + parameter
            + " = "
            + SimulationParameters.number(value)
            + ". Choose one of "
            + DoubleStream.of(values).mapToObj(SimulationParameters::number).toList()
            + ".");
  }

  /** The bias against the parameter; or the rejection rates, if there are only tests. */
  public Plot plot() {
    return plot(
        all(MonteCarloResult::estimators).isEmpty()
            ? Measure.REJECTION_RATE.key
            : Measure.BIAS.key);
  }

  /**
   * A measure against the parameter, with a panel for each term: {@code bias}, {@code rmse}, {@code
   * mean}, {@code median}, {@code sd}, {@code meanSe}, {@code coverage} or {@code rejectionRate}.
   * The last has a panel for the tests too.
   */
  public Plot plot(String measure) {
    return draw(Measure.named(measure), UnaryOperator.identity());
  }

  /**
   * The same, with a dashed curve for what theory predicts at each value of the parameter.
   *
   * <pre>{@code
   * grid.plot("bias", "−(1 + α)/T", t -> -1.5 / t)
   * }</pre>
   */
  public Plot plot(String measure, String curveName, DoubleUnaryOperator curve) {
    double span = values[values.length - 1] - values[0];
    double[] x =
        IntStream.rangeClosed(0, CURVE_POINTS)
            .mapToDouble(i -> values[0] + span * i / CURVE_POINTS)
            .toArray();
    double[] y = DoubleStream.of(x).map(curve).toArray();
    return draw(Measure.named(measure), chart -> chart.dashed(curveName, x, y));
  }

  @Override
  protected Document document() {
    List<Block> blocks = new ArrayList<>();
    for (int v = 0; v < values.length; v++) {
      String where = where(v);
      results.get(v).warnings().forEach(warning -> blocks.add(new Block.Warning(where + warning)));
    }
    List<List<List<Cell>>> sections = new ArrayList<>();
    for (String term : all(MonteCarloResult::terms)) {
      all(MonteCarloResult::estimators)
          .forEach(name -> sections.add(rows(result -> result.row(name, term))));
    }
    if (!sections.isEmpty()) {
      blocks.add(new Block.Grid("", prepend(parameter, MonteCarloResult.header()), sections));
    }
    List<List<List<Cell>>> tests =
        all(MonteCarloResult::tests).stream()
            .map(
                test ->
                    rows(
                        result ->
                            Optional.of(test)
                                .filter(result.tests()::contains)
                                .map(result::testRow)))
            .toList();
    if (!tests.isEmpty()) {
      blocks.add(new Block.Grid("", prepend(parameter, MonteCarloResult.testHeader()), tests));
    }
    blocks.add(new Block.Note(where(0) + results.get(0).description()));
    all(result -> List.of(result.method())).forEach(method -> blocks.add(new Block.Note(method)));
    return new Document("Monte Carlo on simulated data, over " + parameter, blocks);
  }

  private Plot draw(Measure measure, UnaryOperator<LineChart> finish) {
    List<LineChart> charts = new ArrayList<>();
    for (String term : all(MonteCarloResult::terms)) {
      List<String> estimators =
          all(MonteCarloResult::estimators).stream()
              .filter(name -> results.stream().anyMatch(r -> r.measured(name, term).isPresent()))
              .toList();
      LineChart chart = LineChart.of(measure.label + " for " + term, parameter, measure.label);
      for (String name : estimators) {
        chart =
            chart.line(
                name,
                values,
                curve(result -> result.measured(name, term).map(measure::of).orElse(Double.NaN)));
      }
      if (!estimators.isEmpty()) {
        charts.add(
            chart.reference(
                "", measure == Measure.BIAS ? 0 : measure == Measure.COVERAGE ? 0.95 : Double.NaN));
      }
    }
    List<String> tests = all(MonteCarloResult::tests);
    if (measure == Measure.REJECTION_RATE && !tests.isEmpty()) {
      LineChart chart = LineChart.of("Rejections at 5%", parameter, "Rejection rate");
      for (String test : tests) {
        chart =
            chart.line(
                test,
                values,
                curve(
                    result ->
                        result.tests().contains(test) ? result.rejectionRate(test) : Double.NaN));
      }
      charts.add(chart.reference("", Performance.LEVEL));
    }
    if (charts.isEmpty()) {
      throw new PanelException(
          "No estimator gave a result, so there is no "
              + measure.key
              + " to plot. See the table for the reasons.");
    }
    String note =
        "Simulated data."
            + (all(MonteCarloResult::warnings).isEmpty() ? "" : " See the table's warnings.");
    List<Plot> panels = charts.stream().map(finish).map(chart -> chart.note(note).plot()).toList();
    return panels.size() == 1
        ? panels.get(0)
        : PlotGrid.of("Monte Carlo over " + parameter, 1, panels);
  }

  private double[] curve(ToDoubleFunction<MonteCarloResult> figure) {
    return results.stream().mapToDouble(figure).toArray();
  }

  private List<List<Cell>> rows(Function<MonteCarloResult, Optional<List<Cell>>> row) {
    return IntStream.range(0, values.length)
        .boxed()
        .flatMap(
            v ->
                row
                    .apply(results.get(v))
                    .map(cells -> prepend(Cell.estimate(values[v]), cells))
                    .stream())
        .toList();
  }

  private List<String> all(Function<MonteCarloResult, List<String>> names) {
    return results.stream().map(names).flatMap(List::stream).distinct().toList();
  }

  private String where(int v) {
    return "At " + parameter + " = " + SimulationParameters.number(values[v]) + ": ";
  }

  private static <T> List<T> prepend(T first, List<T> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }
}
