package io.panelkit;

import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.EffectChart;
import io.panelkit.display.chart.Whisker;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.Prediction;
import io.panelkit.estimate.linear.ErrorTests;
import io.panelkit.estimate.linear.Identification;
import io.panelkit.estimate.linear.Linear;
import io.panelkit.estimate.linear.Method;
import io.panelkit.estimate.linear.StaticSpec;
import io.panelkit.estimate.linear.UnitEffects;
import io.panelkit.explain.StaticDiagnosis;
import io.panelkit.explain.StaticExplanation;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * A static model, fitted by least squares, GLS or instrumental variables.
 *
 * <pre>{@code
 * StaticFit fit = p.model("lwage ~ exp + exp^2 + wks").cluster().within();
 * fit.stat("rho");
 * fit.serialCorrelation().pValue();
 * }</pre>
 *
 * <p>Residuals are net of any fixed effects. After {@code between()} and random effects they are y
 * − x′b, and hold the unit effect. After first differences they and the fitted values are changes.
 */
public final class StaticFit extends Fit {
  private final StaticSpec spec;

  StaticFit(StaticSpec spec) {
    super(Linear.fit(spec));
    this.spec = spec;
  }

  @Override
  public Table residuals() {
    return Linear.residuals(spec);
  }

  @Override
  public Table fitted() {
    return Linear.fitted(spec);
  }

  /**
   * A row for each unit: its key, then effect, se, lower and upper. A fixed effect is the unit's
   * own intercept. A random effect is predicted, and is a deviation from the constant.
   */
  public Table effects() {
    return UnitEffects.of(spec);
  }

  /** The {@link #effects()} from the lowest to the highest, with their 95% intervals. */
  public Plot plotEffects() {
    Table effects = effects();
    List<Whisker> intervals =
        IntStream.range(0, effects.rowCount())
            .mapToObj(
                row ->
                    new Whisker(
                        effects.column(0).getUnformattedString(row),
                        effects.doubleColumn(1).getDouble(row),
                        effects.doubleColumn(3).getDouble(row),
                        effects.doubleColumn(4).getDouble(row)))
            .toList();
    boolean random = spec.method().hasRandomEffects();
    return EffectChart.of(
        (random ? "Predicted random effects on " : "Fixed effects on ")
            + spec.model().formula().outcome().name(),
        spec.model().frame().unit(),
        intervals,
        random
            ? "The 95% intervals take the model's parameters as known."
            : "Each unit's intercept, with its 95% interval.");
  }

  /**
   * The regression of an instrumented regressor on all the instruments, transformed as in the fit.
   */
  public Estimates firstStage(String regressor) {
    return new Estimates(Identification.firstStage(spec, regressor));
  }

  /** The F test that the fixed effects are all equal. It assumes classical errors. */
  public HypothesisTest effectsF() {
    return new ErrorTests(spec).effects();
  }

  /** Breusch and Pagan's test for random effects, on pooled residuals: Stata's {@code xttest0}. */
  public HypothesisTest breuschPagan() {
    return new ErrorTests(spec).breuschPagan();
  }

  /** Wooldridge's test for serial correlation beyond the unit effect: Stata's {@code xtserial}. */
  public HypothesisTest serialCorrelation() {
    return new ErrorTests(spec).serialCorrelation();
  }

  /** Pesaran's CD test that this fit's residuals are uncorrelated across units. */
  public HypothesisTest crossSectionalDependence() {
    return new ErrorTests(spec).crossSectionalDependence();
  }

  /** Sargan's test of the overidentifying restrictions. It needs iid errors, unlike Hansen's. */
  public HypothesisTest sargan() {
    return new ErrorTests(spec).sargan();
  }

  /**
   * Hansen's test of the overidentifying restrictions, clustered by unit unless the fit says
   * otherwise.
   */
  public HypothesisTest hansen() {
    return new ErrorTests(spec).hansen();
  }

  /** {@inheritDoc} After first differences it predicts the outcome's change. */
  @Override
  public Table predict(Table rows) {
    Coefficients coefficients = estimationOf(this).coefficients();
    if (spec.method().differences()) {
      return Prediction.inDifferences(model(), coefficients, rows);
    }
    return spec.method() == Method.MUNDLAK
        ? Prediction.withMeans(model(), coefficients, rows)
        : super.predict(rows);
  }

  @Override
  ModelSpec model() {
    return spec.model();
  }

  @Override
  public Report explain() {
    return StaticExplanation.of(spec, estimationOf(this));
  }

  @Override
  public Diagnosis diagnose() {
    return StaticDiagnosis.of(spec, estimationOf(this));
  }
}
