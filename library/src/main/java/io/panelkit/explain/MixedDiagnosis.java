package io.panelkit.explain;

import static io.panelkit.explain.Checks.caution;
import static io.panelkit.explain.Checks.ok;
import static io.panelkit.explain.Checks.problem;

import io.panelkit.base.Dropped;
import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.mixed.Gee;
import io.panelkit.estimate.mixed.Mixed;
import io.panelkit.estimate.mixed.Mixed.Layer;
import io.panelkit.estimate.mixed.Swamy;
import io.panelkit.formula.Expression;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Diagnosis.Check;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Checklists for mixed models, GEE and Swamy's estimator. */
public final class MixedDiagnosis {
  /** Below this many groups, large-sample errors are usually too small. */
  private static final int FEW_GROUPS = 30;

  /** How many times a clustered error may exceed the model-based one, or fall short of it. */
  private static final double ERROR_RATIO = 1.3;

  private MixedDiagnosis() {}

  public static Diagnosis of(Mixed fit) {
    Estimation estimation = fit.estimation();
    List<Check> checks = new ArrayList<>();
    checks.add(convergence(estimation));
    checks.add(variances(estimation));
    checks.add(
        Checks.of(
            "Random effects",
            fit.againstOls(),
            ok("Groups differ by more than chance, so OLS errors would be wrong."),
            caution("The random effects add little to OLS.")));
    Set<String> seen = new HashSet<>();
    for (int k = 0; k < fit.layers().size(); k++) {
      Layer layer = fit.layers().get(k);
      String name = layer.term().name();
      if (seen.add(name)) {
        checks.add(groups(name, layer.groups()));
        checks.add(correlated(name, fit.correlatedEffects(k)));
      }
    }
    checks.add(errors(fit.spec().model(), fit::with));
    checks.add(tails(fit.fitted().residuals()));
    laggedOutcome(fit.spec().model()).ifPresent(checks::add);
    return diagnosis(estimation, checks);
  }

  public static Diagnosis of(Gee fit) {
    String unit = fit.spec().frame().unit();
    List<Check> checks = new ArrayList<>();
    checks.add(convergence(fit.estimation()));
    checks.add(groups(unit, fit.estimation().units()));
    checks.add(correlated(unit, fit.correlatedEffects()));
    checks.add(errors(fit.spec(), fit::with));
    laggedOutcome(fit.spec()).ifPresent(checks::add);
    return diagnosis(fit.estimation(), checks);
  }

  public static Diagnosis of(Swamy fit) {
    Estimation estimation = fit.estimation();
    double spare =
        (double) estimation.nobs() / estimation.units() - estimation.coefficients().size();
    int lost =
        estimation.dropped().stream()
            .filter(some -> some.kind() == Dropped.Kind.UNITS && !some.names().isEmpty())
            .mapToInt(Dropped::count)
            .sum();
    List<Check> checks = new ArrayList<>();
    checks.add(
        Checks.of(
            "Coefficients differ",
            fit.constancy(),
            ok("Units differ in their coefficients, intercept included."),
            caution("One set of coefficients may serve all units, and pooled() is more precise.")));
    checks.add(groups(fit.spec().frame().unit(), estimation.units()));
    checks.add(
        Checks.of(
            "Rows per unit",
            String.format(Locale.ROOT, "%.1f degrees of freedom on average", spare),
            spare < 10
                ? caution(
                    "Each unit's regression is noisy, and the test of constancy rejects too often."
                        + " mixed() with slopes pools the information.")
                : ok("Each unit's regression has rows to spare.")));
    checks.add(
        Checks.of(
            "Units left out",
            Integer.toString(lost),
            lost > 0
                ? caution("The mean is over the units that have a regression of their own.")
                : ok("Every unit has a regression of its own.")));
    laggedOutcome(fit.spec()).ifPresent(checks::add);
    return diagnosis(estimation, checks);
  }

  private static Diagnosis diagnosis(Estimation estimation, List<Check> checks) {
    return new Diagnosis("Checks: " + estimation.title(), checks);
  }

  private static boolean holds(Estimation estimation, String flag) {
    return estimation.stats().getOrDefault(flag, 0.0) == 1;
  }

  private static Check convergence(Estimation estimation) {
    return holds(estimation, "converged")
        ? Checks.of("Convergence", "converged", ok("Further iterations would change nothing."))
        : Checks.of("Convergence", "not converged", problem("The figures cannot be relied on."));
  }

  private static Check variances(Estimation estimation) {
    String name = "Variance parameters";
    if (!holds(estimation, "converged")) {
      return Checks.unavailable(name, "the fit did not converge");
    }
    if (!holds(estimation, "identified")) {
      return Checks.of(name, "not identified", problem("Other values fit the data as well."));
    }
    return holds(estimation, "boundary")
        ? Checks.of(name, "on the boundary", caution("The data support fewer random effects."))
        : Checks.of(name, "interior", ok("No variance is zero, and no correlation is ±1."));
  }

  private static Check groups(String name, int count) {
    return Checks.of(
        "Groups of " + name,
        Integer.toString(count),
        count < FEW_GROUPS
            ? caution("With so few groups, variances are imprecise and z tests reject too often.")
            : ok("There are enough groups for large-sample errors."));
  }

  private static Check correlated(String name, HypothesisTest mundlak) {
    return Checks.of(
        "Correlated effects of " + name,
        mundlak,
        problem(
            "The regressors' group means matter (Mundlak), so the coefficients are biased. Use"
                + " within(), or add the means."),
        ok("The regressors' group means add nothing (Mundlak)."));
  }

  private static Check errors(ModelSpec spec, Function<Errors, Coefficients> with) {
    String name = "Clustered against model-based errors";
    boolean plain = spec.errors() instanceof Errors.Default;
    Coefficients clustered;
    try {
      clustered = with.apply(plain ? new Errors.Robust() : spec.errors());
    } catch (PanelException noClusters) {
      return Checks.unavailable(name, "no two clusters hold every group whole");
    }
    Coefficients modelled = with.apply(new Errors.Default());
    IntToDoubleFunction ratio = j -> clustered.se(j) / modelled.se(j);
    int worst =
        IntStream.range(0, modelled.size())
            .boxed()
            .max(Comparator.comparingDouble(j -> Math.abs(Math.log(ratio.applyAsDouble(j)))))
            .orElseThrow();
    double found = ratio.applyAsDouble(worst);
    return Checks.of(
        name,
        String.format(Locale.ROOT, "%.2f times, for %s", found, modelled.labels().get(worst)),
        Math.max(found, 1 / found) < ERROR_RATIO
            ? ok("The two kinds of error are close.")
            : plain
                ? caution(
                    "The assumed covariance may miss something. With many groups, use cluster().")
                : ok("The assumed covariance may miss something, which these errors allow for."));
  }

  private static Check tails(double[] residuals) {
    double[] moments = new double[5];
    for (double e : residuals) {
      moments[2] += e * e / residuals.length;
      moments[3] += e * e * e / residuals.length;
      moments[4] += e * e * e * e / residuals.length;
    }
    double skewness = moments[3] / Math.pow(moments[2], 1.5);
    double kurtosis = moments[4] / (moments[2] * moments[2]);
    return Checks.of(
        "Normal residuals",
        String.format(Locale.ROOT, "skewness %.2f, kurtosis %.2f", skewness, kurtosis),
        Math.abs(skewness) > 1 || kurtosis > 5
            ? caution(
                "The residuals are far from normal. The coefficients stay consistent, but the"
                    + " variances' errors and the LR tests are unreliable.")
            : ok("The residuals are neither very skewed nor heavy-tailed."));
  }

  private static Optional<Check> laggedOutcome(ModelSpec spec) {
    Expression outcome = spec.formula().outcome();
    return spec.formula().terms().stream()
        .flatMap(term -> term.atoms().stream())
        .flatMap(atom -> spec.frame().ingredients(atom.expression()).stream())
        .filter(part -> part instanceof Expression.Shift lag && part.equals(outcome.lag(lag.lag())))
        .findFirst()
        .map(
            lag ->
                Checks.of(
                    "Lagged outcome",
                    lag.name(),
                    problem(
                        "A lag of the outcome is not strictly exogenous, so the coefficients are"
                            + " biased in a short panel. Use dynamic().")));
  }
}
