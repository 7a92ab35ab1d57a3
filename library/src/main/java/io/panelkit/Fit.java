package io.panelkit;

import io.panelkit.base.Hausman;
import io.panelkit.base.Internal;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.engine.Prediction;
import io.panelkit.frame.Sample;
import io.panelkit.hypothesis.HausmanTest;
import io.panelkit.hypothesis.Margins;
import io.panelkit.result.Comparison;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.spec.ModelSpec;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** A fitted model. It is immutable, and a notebook shows it as a table. */
public abstract class Fit extends Estimates {
  Fit(Estimation estimation) {
    super(estimation);
  }

  Fit(Coefficients coefficients, Supplier<Estimation> writeUp) {
    super(coefficients, writeUp);
  }

  @Override
  public Fit level(double confidence) {
    return (Fit) super.level(confidence);
  }

  /** The residuals, keyed by unit and time. */
  public abstract Table residuals();

  /** The fitted values, keyed by unit and time. */
  public abstract Table fitted();

  /**
   * The linear prediction x′b for each row of a table, in its order, beside its unit and time. It
   * holds no random, fixed or absorbed effect, and is missing where a regressor is. Lags come from
   * the table's own rows, and columns made by {@code with} are made again.
   *
   * <pre>{@code
   * fit.predict(newRows).doubleColumn("prediction")
   * }</pre>
   */
  public Table predict(Table rows) {
    return Prediction.inLevels(model(), estimationOf(this).coefficients(), rows);
  }

  /**
   * The table of {@link #predict}, with the estimated effects of each row's unit, period and
   * absorbed factors added. It is missing for a unit or a level that the fit never saw.
   *
   * <pre>{@code
   * m.within().predictWithEffects(newRows)
   * }</pre>
   */
  public Table predictWithEffects(Table rows) {
    throw new PanelException(
        "This estimator has no estimates of the effects. Use predict(table), or fit within(),"
            + " randomEffects() or mixed().");
  }

  /**
   * Average marginal effects, through powers and products: Stata's {@code margins, dydx()}. Name
   * the variables, or none for all. An argument such as {@code "z = 1"} holds a variable at a
   * value, and {@code "z = mean"} at its mean.
   *
   * <pre>{@code
   * fit.margins();
   * fit.margins("exp", "union = 1")
   * }</pre>
   */
  public Estimates margins(String... variables) {
    return derived(
        Margins.of(
            model(), sample(), estimationOf(this), List.of(Names.all(variables, "variable"))));
  }

  /** Another result, at this fit's confidence level. */
  final Estimates derived(Estimation result) {
    return new Estimates(result).level(levelOf(this));
  }

  /** The row of the panel's table that each row of a fit's sample comes from. */
  @Internal
  public static int[] tableRowsOf(Fit fit) {
    Sample sample = fit.sample();
    return fit.rowsUsed(sample).map(row -> sample.index().tableRow(sample.indexRow(row))).toArray();
  }

  /** Those of its sample's rows that the estimator kept. */
  IntStream rowsUsed(Sample sample) {
    return IntStream.range(0, sample.rows());
  }

  /** The rows that have every variable of the fit. */
  Sample sample() {
    return model().sample(List.of());
  }

  /** The model whose terms the coefficients belong to. */
  abstract ModelSpec model();

  /**
   * Hausman's test of this fit, which is consistent either way, against one that is efficient if
   * both are consistent. It covers the slopes that they share.
   *
   * <pre>{@code
   * m.within().hausman(m.hausmanTaylor("exp", "ed"))
   * }</pre>
   */
  public final HypothesisTest hausman(Fit efficient) {
    return HausmanTest.of(
        estimationOf(this), estimationOf(Names.given(efficient, "efficient fit")));
  }

  /** The same, with one fit's residual variance in both covariances, as with Stata's sigmamore. */
  public final HypothesisTest hausman(Fit efficient, Hausman form) {
    return HausmanTest.of(
        estimationOf(this),
        estimationOf(Names.given(efficient, "efficient fit")),
        Names.given(form, "form of the test"));
  }

  /** The coefficients, apart from the constant, with their confidence intervals. */
  public Plot plot() {
    Estimation estimation = estimationOf(this);
    return Comparison.of(this).title(estimation.title() + ": " + estimation.outcome()).plot();
  }

  /** The residuals against the fitted values, with their binned means. */
  public Plot plotResiduals() {
    return PanelPlots.residuals(fitted(), residuals());
  }

  /** The model that was estimated: its equation, transformation, assumptions and moments. */
  public abstract Report explain();

  /** A referee's checklist for this fit, with a verdict on each line. It refits other models. */
  public abstract Diagnosis diagnose();
}
