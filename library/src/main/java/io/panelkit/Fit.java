package io.panelkit;

import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.engine.Prediction;
import io.panelkit.hypothesis.HausmanTest;
import io.panelkit.result.Comparison;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Estimation;
import io.panelkit.spec.ModelSpec;
import tech.tablesaw.api.Table;

/** A fitted model. It is immutable, and a notebook shows it as a table. */
public abstract class Fit extends Estimates {
  Fit(Estimation estimation) {
    super(estimation);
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
    return HausmanTest.of(estimationOf(this), estimationOf(efficient));
  }

  /** The coefficients, apart from the constant, with their 95% confidence intervals. */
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
