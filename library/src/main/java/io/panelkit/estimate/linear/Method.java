package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.ModelSpec.Option;
import java.util.Arrays;

/** The static estimators, and what each accepts. */
public enum Method {
  POOLED("pooled()", "Pooled OLS", "Pooled 2SLS"),
  WITHIN("within()", "Within (fixed effects)", "Within 2SLS (fixed effects)"),
  LSDV("lsdv()", "Least squares with unit dummies", "2SLS with unit dummies"),
  BETWEEN("between()", "Between", "Between 2SLS"),
  DIFFERENCES("firstDifference()", "First differences", "First-difference 2SLS"),
  DIFFERENCES_WITH_CONSTANT(
      "firstDifferenceWithConstant()", "First differences", "First-difference 2SLS"),
  ORTHOGONAL(
      "orthogonalDeviations()",
      "OLS in forward orthogonal deviations",
      "2SLS in forward orthogonal deviations"),
  KIEFER("kiefer()", "Fixed-effects GLS (Kiefer)", ""),
  RANDOM("randomEffects()", "Random effects (GLS)", "Random effects (G2SLS)"),
  EC2SLS("ec2sls()", "", "Random effects (EC2SLS)"),
  RANDOM_ML("randomEffectsMl()", "Random effects (maximum likelihood)", ""),
  MUNDLAK("mundlak()", "Correlated random effects (Mundlak)", ""),
  HAUSMAN_TAYLOR("hausmanTaylor(…)", "Hausman–Taylor", ""),
  AMEMIYA_MACURDY("amemiyaMacurdy(…)", "Amemiya–MaCurdy", ""),
  BREUSCH_MIZON_SCHMIDT("breuschMizonSchmidt(…)", "Breusch–Mizon–Schmidt", "");

  private final String call;
  private final String title;
  private final String instrumentedTitle;

  Method(String call, String title, String instrumentedTitle) {
    this.call = call;
    this.title = title;
    this.instrumentedTitle = instrumentedTitle;
  }

  /** The estimator as the user calls it. */
  public String call() {
    return call;
  }

  String title(ModelSpec model) {
    return model.iv().isEmpty() ? title : instrumentedTitle;
  }

  /** Whether the unit effects are removed, so that they may be correlated with anything. */
  public boolean removesEffects() {
    return is(WITHIN, LSDV, ORTHOGONAL, KIEFER) || differences();
  }

  public boolean differences() {
    return is(DIFFERENCES, DIFFERENCES_WITH_CONSTANT);
  }

  /** Whether the estimator is GLS for a random unit effect. */
  public boolean hasRandomEffects() {
    return is(RANDOM, EC2SLS, RANDOM_ML, MUNDLAK) || hasInternalInstruments();
  }

  /** Whether it is Hausman and Taylor's estimator or one of its extensions. */
  public boolean hasInternalInstruments() {
    return is(HAUSMAN_TAYLOR, AMEMIYA_MACURDY, BREUSCH_MIZON_SCHMIDT);
  }

  /** As with Stata's xt commands, where errors by row would not be consistent. */
  public boolean robustMeansClustered() {
    return !is(POOLED, LSDV, BETWEEN);
  }

  /** Whether a transformed row belongs to no single period. */
  boolean mixesPeriods() {
    return is(BETWEEN, ORTHOGONAL, KIEFER);
  }

  /** Whether Stata prints z and χ² for it. */
  boolean isLargeSample(ModelSpec model) {
    return hasRandomEffects() || this == KIEFER || (!model.iv().isEmpty() && !is(POOLED, LSDV));
  }

  /** Refuses the options that this estimator cannot honour. */
  void check(ModelSpec model) {
    if (instrumentedTitle.isEmpty()) {
      model.refuse(call, Option.IV);
    }
    if (!is(POOLED, WITHIN, LSDV)) {
      model.refuse(call, Option.ABSORB);
    }
    if (!is(POOLED, WITHIN, LSDV) && !differences()) {
      model.refuse(call, Option.WEIGHTS);
    }
    if (differences() || this == KIEFER) {
      model.frame().requireTime(call);
    }
    if (is(AMEMIYA_MACURDY, BREUSCH_MIZON_SCHMIDT)) {
      model.frame().requireTime(call);
    }
    if (title(model).isEmpty()) {
      throw new PanelException(
          call + " needs instruments. Add iv(\"x ~ z\"), or use randomEffects().");
    }
    if (model.errors() instanceof Errors.DriscollKraay && mixesPeriods()) {
      throw new PanelException(
          call
              + " combines the periods of a unit, so driscollKraay() has no periods to sum over."
              + " Use cluster(), or within().");
    }
    if (!model.formula().constant()
        && (hasInternalInstruments() || this == DIFFERENCES_WITH_CONSTANT)) {
      throw new PanelException(call + " needs a constant. Remove \"- 1\" from the formula.");
    }
  }

  boolean is(Method... methods) {
    return Arrays.asList(methods).contains(this);
  }
}
