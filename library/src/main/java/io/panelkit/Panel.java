package io.panelkit;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.describe.PanelDescription;
import io.panelkit.describe.Variation;
import io.panelkit.display.Plot;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.var.VarSpec;
import io.panelkit.formula.Formula;
import io.panelkit.formula.FormulaParser;
import io.panelkit.frame.Frame;
import io.panelkit.result.Description;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A table declared as a panel: the start of every chain. Rows may come in any order, with gaps and
 * missing cells.
 *
 * <pre>{@code
 * Panel p = Panel.of(Datasets.psid(), "id", "t");
 * p.model("lwage ~ exp + exp^2 + wks").cluster().within()
 * }</pre>
 */
@CheckReturnValue
public final class Panel {
  private final Frame frame;

  private Panel(Frame frame) {
    this.frame = frame;
  }

  /** A panel whose first two columns are the unit and the time. */
  public static Panel of(Table data) {
    if (data.columnCount() < 2) {
      throw new PanelException(
          "The table has "
              + (data.columnCount() == 0
                  ? "no columns"
                  : "one column, '" + data.column(0).name() + "'")
              + ". A panel needs a unit, a time and its variables: check how the file was read.");
    }
    if (data.column(0) instanceof DoubleColumn first
        && IntStream.range(0, first.size())
            .anyMatch(row -> Math.abs(first.getDouble(row) % 1) > 0)) {
      throw new PanelException(
          "The first column, '"
              + first.name()
              + "', holds fractions, so it is probably not the unit. Name the unit and the time:"
              + " Panel.of(data, unit, time).");
    }
    return of(data, data.column(0).name(), data.column(1).name());
  }

  /** Clustered data with no order in time, such as people in villages. */
  public static Panel of(Table data, String unit) {
    return new Panel(Frame.of(data, unit, null));
  }

  /** A panel with one row at most for each unit and time. */
  public static Panel of(Table data, String unit, String time) {
    return new Panel(Frame.of(data, unit, time));
  }

  /**
   * Sets the length of a period, like Stata's {@code delta()}. It is needed only for uneven waves:
   * with {@code step(5)}, the years 1990, 1995 and 2005 have one gap, at 2000.
   */
  public Panel step(int step) {
    return new Panel(frame.step(step));
  }

  /**
   * Adds a derived column, or replaces one.
   *
   * <pre>{@code
   * p.with("hours", "wks * 40").with("growth", "D.lwage")
   * }</pre>
   */
  public Panel with(String name, String expression) {
    return new Panel(frame.with(name, expression));
  }

  /**
   * Keeps for estimation the rows that meet a condition. Lags still see every row.
   *
   * <pre>{@code
   * p.where("t >= 3 & fem == 0")
   * }</pre>
   */
  public Panel where(String condition) {
    return new Panel(frame.where(condition));
  }

  /** The panel's shape: balance, gaps and the commonest patterns of participation. */
  public Description describe() {
    return PanelDescription.of(frame);
  }

  /**
   * The overall, between and within variation of columns or expressions; of every numeric column,
   * if none is named.
   *
   * <pre>{@code
   * p.summarize("lwage", "wks").stat("lwage:sd_within")
   * }</pre>
   */
  public Description summarize(String... variables) {
    return Variation.of(
        frame,
        variables.length == 0
            ? Variation.numericColumns(frame)
            : Arguments.variables(frame, variables).distinct().toList());
  }

  /** The units' paths of a column or an expression over time, with each period's mean. */
  public Plot plot(String variable) {
    return PanelPlots.paths(frame, variable);
  }

  /**
   * A scatter with the within and between regression lines, which differ when effects are
   * correlated with x.
   *
   * <pre>{@code
   * p.plot("lwage", "exp")
   * }</pre>
   */
  public Plot plot(String y, String x) {
    return PanelPlots.withinAndBetween(frame, y, x);
  }

  /** Which units have rows in which periods. */
  public Plot plotParticipation() {
    return PanelPlots.participation(frame);
  }

  /**
   * A model, ready for options and an estimator.
   *
   * <pre>{@code
   * p.model("lwage ~ L(0/1).wks + exp^2 + i.t")
   * }</pre>
   */
  public Model model(String formula) {
    return new Model(ModelSpec.of(frame, FormulaParser.formula(formula, frame.names())));
  }

  /** An autoregression of the first column that is neither the unit nor the time. */
  public DynamicModel dynamic() {
    String time = frame.requireTime("dynamic()");
    String outcome =
        frame.names().stream()
            .filter(name -> !name.equals(frame.unit()) && !name.equals(time))
            .findFirst()
            .orElseThrow(
                () ->
                    new PanelException(
                        "The table has no column besides "
                            + frame.unit()
                            + " and "
                            + time
                            + ". Add an outcome."));
    return new Model(ModelSpec.of(frame, new Formula(frame.column(outcome), List.of(), true)))
        .dynamic();
  }

  /**
   * A vector autoregression of these variables. Their order is that of the orthogonalised shocks.
   */
  public VarModel var(String... variables) {
    return new VarModel(VarSpec.of(frame, Arguments.variables(frame, variables).toList()));
  }
}
