package io.panelkit.result;

import io.panelkit.display.Report;
import io.panelkit.display.table.Document;
import io.panelkit.result.model.Coefficients;

/**
 * A function of a fit's coefficients, with its standard error by the delta method.
 *
 * <pre>{@code
 * fit.combination("L1.lwage + L2.lwage").se()
 * }</pre>
 */
public final class Combination extends Report {
  private final Coefficients value;
  private final double level;

  Combination(Coefficients value, double level) {
    this.level = level;
    this.value = value;
  }

  /** The function at the estimates. */
  public double coef() {
    return value.values()[0];
  }

  /** Its standard error. */
  public double se() {
    return value.se(0);
  }

  /** The two-sided p-value of the hypothesis that it is zero. */
  public double pValue() {
    return value.pValue(0);
  }

  /** Its confidence interval, at the fit's level. */
  public Interval interval() {
    return value.interval(0, level);
  }

  @Override
  protected Document document() {
    return Document.of("", value.grid("", level));
  }
}
