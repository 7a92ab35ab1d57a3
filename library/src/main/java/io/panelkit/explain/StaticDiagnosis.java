package io.panelkit.explain;

import static io.panelkit.explain.Checks.caution;
import static io.panelkit.explain.Checks.ok;
import static io.panelkit.explain.Checks.problem;

import io.panelkit.base.Hausman;
import io.panelkit.base.Names;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.linear.ErrorTests;
import io.panelkit.estimate.linear.HausmanTest;
import io.panelkit.estimate.linear.Identification;
import io.panelkit.estimate.linear.Linear;
import io.panelkit.estimate.linear.Method;
import io.panelkit.estimate.linear.StaticSpec;
import io.panelkit.explain.Checks.Reading;
import io.panelkit.formula.Expression;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Diagnosis.Check;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A referee's checklist for a static fit. A verdict depends on what the fit has allowed for. */
public final class StaticDiagnosis {
  private static final int FEW_CLUSTERS = 30;

  private final StaticSpec spec;
  private final ModelSpec model;
  private final Method method;
  private final Estimation fit;
  private final ErrorTests tests;

  private StaticDiagnosis(StaticSpec spec, Estimation fit) {
    this.spec = spec;
    this.model = spec.model();
    this.method = spec.method();
    this.fit = fit;
    this.tests = new ErrorTests(spec);
  }

  public static Diagnosis of(StaticSpec spec, Estimation fit) {
    return new Diagnosis("Checks on " + spec.title(), new StaticDiagnosis(spec, fit).checks());
  }

  private List<Check> checks() {
    List<Check> checks =
        new ArrayList<>(List.of(effects(), correlatedEffects(), serialCorrelation(), dependence()));
    fit.stats()
        .forEach(
            (name, value) -> {
              if (name.endsWith("first_stage_f")) {
                checks.add(strength(name.replaceFirst(":?first_stage_f$", ""), value));
              }
            });
    if (fit.stats().containsKey("instruments")) {
      checks.add(
          Checks.of(
              "Overidentification",
              fit.stats().containsKey("hansen") ? tests.hansen() : tests.sargan(),
              problem(
                  "The instruments disagree: at least one is correlated with the error, or the"
                      + " model is wrong."),
              ok(
                  "The instruments agree with each other. That does not show that they are"
                      + " valid.")));
    }
    List<String> lags = Linear.uninstrumentedLags(model);
    if (!lags.isEmpty()) {
      checks.add(
          Checks.of(
              "Lagged outcome",
              Names.list(lags),
              method == Method.POOLED
                  ? caution(
                      "A lag of the outcome picks up any unit effect, which biases it upwards. See"
                          + " dynamic().gmm().")
                  : problem(
                      "A lag of the outcome is not strictly exogenous, so this estimator is biased"
                          + " in short panels. See dynamic().gmm().")));
    }
    double clusters = fit.stats().getOrDefault("clusters", Double.POSITIVE_INFINITY);
    if (clusters < FEW_CLUSTERS) {
      checks.add(
          Checks.of(
              model.errors() instanceof Errors.DriscollKraay
                  ? "Number of periods"
                  : "Number of clusters",
              Names.number(clusters),
              caution("With so few, robust standard errors tend to be too small.")));
    }
    return checks;
  }

  private Check effects() {
    boolean random = method.hasRandomEffects() && !fit.stats().containsKey("instruments");
    Reading present =
        method != Method.POOLED
            ? ok("Units differ in ways that the regressors miss, and the fit allows for that.")
            : clustersUnits()
                ? caution(
                    "Units differ in ways that the regressors miss. The errors allow for that, but"
                        + " the coefficients need the effects to be uncorrelated with the"
                        + " regressors.")
                : problem(
                    "Units differ in ways that the regressors miss, so these standard errors are"
                        + " wrong. Use cluster(), and consider within().");
    return Checks.of(
        random ? "Unit effects (Breusch–Pagan)" : "Unit effects (F)",
        random ? tests.breuschPagan() : tests.unitEffects(),
        present,
        ok(
            "There is no sign of unit effects"
                + (method == Method.POOLED ? "." : ", so pooled() would do.")));
  }

  private Check correlatedEffects() {
    String name = "Correlated effects (robust Hausman)";
    ModelSpec clustered =
        model.errors() instanceof Errors.Clustered
            ? model
            : model.withErrors(
                new Errors.Clustered(List.of(new Expression.Reference(model.frame().unit()))));
    if (!model.absorbed().isEmpty() || model.weights().isPresent()) {
      return Checks.unavailable(
          name, "random effects, which it compares with, take no weights or absorbed factors");
    }
    boolean instrumented = !model.iv().isEmpty();
    boolean allowed =
        method.removesEffects() || method == Method.MUNDLAK || method.hasInternalInstruments();
    return Checks.of(
        instrumented ? "Correlated effects (Hausman)" : name,
        ErrorTests.attempt(
            "Hausman",
            "",
            () ->
                instrumented
                    ? HausmanTest.of(model.withErrors(new Errors.Default()), Hausman.SIGMAMORE)
                    : HausmanTest.of(clustered)),
        allowed
            ? ok(
                "The effects are correlated with the regressors, and the fit allows for that."
                    + " Random effects would be biased.")
            : problem(
                "The effects are correlated with the regressors, which biases this fit. Use"
                    + " within() or mundlak()."),
        ok(
            "There is no sign that the effects are correlated with the regressors"
                + (allowed ? ", so randomEffects() may be more precise." : ".")));
  }

  private Check serialCorrelation() {
    boolean allowed =
        clustersUnits()
            || model.errors() instanceof Errors.DriscollKraay
            || method == Method.KIEFER
            || method == Method.BETWEEN;
    return Checks.of(
        "Serial correlation (Wooldridge)",
        tests.serialCorrelation(),
        allowed
            ? ok("The errors are serially correlated, and the standard errors allow for that.")
            : method.differences()
                ? caution(
                    "The errors in levels are serially correlated. These standard errors hold only"
                        + " if they are a random walk: use cluster().")
                : problem(
                    "The errors are serially correlated, so these standard errors are wrong. Use"
                        + " cluster()."),
        method.differences() && !allowed
            ? problem(
                "The errors in levels look uncorrelated, so their differences are correlated and"
                    + " these standard errors are wrong. Use cluster(), or within().")
            : ok("There is no sign of serial correlation."));
  }

  private Check dependence() {
    boolean allowed =
        model.errors() instanceof Errors.DriscollKraay
            || (model.errors() instanceof Errors.Clustered clusters
                && clusters.by().stream()
                    .anyMatch(column -> model.frame().time().equals(Optional.of(column.name()))));
    return Checks.of(
        "Cross-sectional dependence (Pesaran)",
        tests.crossSectionalDependence(),
        allowed
            ? ok("Units share shocks, and the standard errors allow for that.")
            : model.timeEffects()
                ? caution(
                    "The test rejects, but it is unreliable once time effects are removed. In a"
                        + " long panel, compare with driscollKraay().")
                : caution(
                    "Units share shocks, which these standard errors ignore. Add timeEffects(), or"
                        + " in a long panel driscollKraay()."),
        ok("There is no sign of shocks common to the units."));
  }

  private static Check strength(String regressor, double f) {
    String name = "First-stage strength" + (regressor.isEmpty() ? "" : " for " + regressor);
    if (Double.isNaN(f)) {
      return Checks.unavailable(name, "the first stage's covariance is singular");
    }
    return Checks.of(
        name,
        String.format(Locale.ROOT, "F = %.2f", f),
        f < Identification.WEAK_F
            ? problem(
                "F is below 10: the instruments are weak, and the estimates lean towards least"
                    + " squares.")
            : ok(
                "F is above the rule of thumb of 10."
                    + (regressor.isEmpty()
                        ? ""
                        : " With several instrumented regressors that is necessary, but not"
                            + " enough.")));
  }

  /** Whether the errors allow for any correlation within a unit. */
  private boolean clustersUnits() {
    Errors errors = model.errors();
    if (errors instanceof Errors.Clustered) {
      return tests.clustersHoldUnits();
    }
    return errors instanceof Errors.Robust
        ? spec.method().robustMeansClustered()
        : !(errors instanceof Errors.Default || errors instanceof Errors.DriscollKraay);
  }
}
