package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.LineChart;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import io.panelkit.result.model.Confidence;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * How each variable of a VAR responds to each orthogonalised shock, with Monte Carlo bands. A
 * notebook draws it as a grid of panels; {@link #tidy()} has the figures.
 *
 * <pre>{@code
 * fit.irf(10).cumulative().response("k", "n", 4)
 * }</pre>
 */
public final class ImpulseResponses extends Report {
  /** Responses and their limits, by step, variable and shock. */
  @Internal
  public record Paths(double[][][] point, double[][][] lower, double[][][] upper) {}

  private final List<String> variables;
  private final Paths paths;
  private final @Nullable Paths cumulated;
  private final String note;
  private final DoubleFunction<ImpulseResponses> atLevel;

  @Internal
  public ImpulseResponses(
      List<String> variables,
      Paths paths,
      @Nullable Paths cumulated,
      String note,
      DoubleFunction<ImpulseResponses> atLevel) {
    this.atLevel = atLevel;
    this.variables = variables;
    this.paths = paths;
    this.cumulated = cumulated;
    this.note = note;
  }

  /** The responses summed from step 0 on. */
  public ImpulseResponses cumulative() {
    return cumulated == null
        ? this
        : new ImpulseResponses(
            variables, cumulated, null, note, level -> atLevel.apply(level).cumulative());
  }

  /** The same responses, with bands at another confidence level. Give it as 0.9 or as 90. */
  public ImpulseResponses level(double confidence) {
    return atLevel.apply(Confidence.of(confidence));
  }

  /** The response of {@code variable} to a shock in {@code shock}; step 0 is the impact. */
  public double response(String shock, String variable, int step) {
    return at(paths.point(), shock, variable, step);
  }

  /** That response's band: at 95%, unless {@link #level} says otherwise. */
  public Interval interval(String shock, String variable, int step) {
    return new Interval(
        at(paths.lower(), shock, variable, step), at(paths.upper(), shock, variable, step));
  }

  /** A row for each shock, variable and step: shock, variable, step, response, lower, upper. */
  public Table tidy() {
    return ResponseArray.tidy(
        title(),
        variables,
        "step",
        0,
        List.of("response", "lower", "upper"),
        List.of(paths.point(), paths.lower(), paths.upper()));
  }

  /** A panel for each variable (rows) and shock (columns). */
  public Plot plot() {
    int size = variables.size();
    double[] steps = IntStream.range(0, paths.point().length).asDoubleStream().toArray();
    List<Plot> panels = new ArrayList<>();
    for (int variable = 0; variable < size; variable++) {
      for (int shock = 0; shock < size; shock++) {
        panels.add(
            LineChart.of(variables.get(shock) + " → " + variables.get(variable), "Step", "")
                .band(
                    "",
                    steps,
                    ResponseArray.series(paths.point(), variable, shock),
                    ResponseArray.series(paths.lower(), variable, shock),
                    ResponseArray.series(paths.upper(), variable, shock))
                .reference("", 0)
                .plot());
      }
    }
    return PlotGrid.of(title() + " (shock → variable)", size, panels);
  }

  @Override
  protected Document document() {
    return Document.of(
        "",
        new Block.Figure(plot()),
        ResponseArray.grid(variables, "Step", 0, paths.point(), Cell::estimate),
        new Block.Note(note));
  }

  private String title() {
    return cumulated == null ? "Cumulative impulse responses" : "Impulse responses";
  }

  private double at(double[][][] values, String shock, String variable, int step) {
    return ResponseArray.at(values, variables, shock, variable, "step", 0, step);
  }
}
