package io.panelkit.explain;

import com.google.errorprone.annotations.FormatMethod;
import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.dynamic.DynamicSpec;
import io.panelkit.estimate.dynamic.LongRun;
import io.panelkit.estimate.gmm.GmmOptions;
import io.panelkit.estimate.gmm.GmmReport;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.estimate.gmm.Instruments;
import io.panelkit.estimate.gmm.MomentSystem;
import io.panelkit.estimate.gmm.Transform;
import io.panelkit.estimate.moments.MomentSpec;
import io.panelkit.estimate.moments.PanelGmm;
import io.panelkit.formula.Instrumenting;
import io.panelkit.frame.Variable;
import io.panelkit.result.Diagnosis;
import io.panelkit.result.Diagnosis.Check;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A referee's checklist for a GMM fit. */
public final class GmmDiagnosis {
  /** Roodman (2009) counts a p-value near 1 as a sign of too many instruments. */
  private static final double TOO_GOOD = 0.9;

  /** Above this, lagged levels say little about later changes (Blundell and Bond 1998). */
  private static final double PERSISTENT = 0.8;

  private GmmDiagnosis() {}

  public static Diagnosis ofStatic(GmmSolution solution, Estimates fit) {
    List<Check> checks = new ArrayList<>(List.of(hansen(solution.hansen()), instruments(solution)));
    if (solution.groups().contains(Instruments.LEVEL)) {
      checks.add(
          Checks.of(
              "Instruments for the unit means",
              solution.differenceInHansen(Instruments.LEVEL),
              Checks.problem(
                  "Rejected: some of these variables are correlated with the effect. Use"
                      + " chamberlain(), or name them in arellanoBover(…)."),
              Checks.ok("Not rejected: they seem uncorrelated with the effect.")));
    }
    return new Diagnosis("Checks on " + Estimates.estimationOf(fit).title(), checks);
  }

  public static Diagnosis ofDynamic(GmmSolution solution, Estimates fit, DynamicSpec spec) {
    List<Check> checks = new ArrayList<>();
    ModelSpec model = spec.lagged();
    List<String> lags = LongRun.outcomeLags(model.formula());
    double persistence = sum(fit, lags);
    if (!lags.isEmpty()) {
      checks.add(bounds(model, lags, persistence));
    }
    int q = spec.movingAverage();
    List<HypothesisTest> serial = solution.serialCorrelation(1, q + 2);
    checks.add(
        Checks.of(
            "AR(1) in differences",
            serial.get(0),
            serial.get(0).statistic() < 0 || q > 0
                ? Checks.ok("As expected: differencing makes neighbouring errors correlated.")
                : Checks.caution(
                    "It is positive, though differencing uncorrelated errors makes it negative."),
            Checks.caution(
                "Differenced errors should be negatively correlated. The errors may be near a"
                    + " random walk, or the test weak.")));
    checks.add(
        Checks.of(
            "AR(" + (q + 2) + ") in differences",
            serial.get(1),
            Checks.problem(
                "The errors are serially correlated, so the nearest lags are invalid instruments."
                    + " Add a lag of the outcome, or use movingAverage("
                    + (q + 1)
                    + ")."),
            Checks.ok("No sign of the serial correlation that would invalidate the lags.")));
    checks.add(hansen(solution.hansen()));
    boolean levels = solution.groups().contains(Instruments.LEVEL);
    if (levels) {
      checks.add(
          Checks.of(
              "Difference-in-Hansen, level moments",
              solution.differenceInHansen(Instruments.LEVEL),
              Checks.problem(
                  "The level moments are rejected: units may not start near their long-run paths."
                      + " Prefer difference GMM."),
              Checks.ok("The level moments are not rejected.")));
    }
    checks.add(instruments(solution));
    if (!lags.isEmpty()) {
      checks.add(
          Checks.of(
              "Persistence",
              format("lags sum to %.3f", persistence),
              persistence(persistence, levels)));
    }
    return new Diagnosis("Checks on " + Estimates.estimationOf(fit).title(), checks);
  }

  /** Love's method has no {@code solution}. */
  public static Diagnosis ofVar(Estimates fit, Optional<GmmSolution> solution) {
    List<Check> checks = new ArrayList<>();
    double root = fit.stat("max_root");
    checks.add(
        Checks.of(
            "Stability",
            format("largest root %.3f", root),
            root >= 1
                ? Checks.problem("The VAR is explosive, so its impulse responses never die out.")
                : root > PERSISTENT
                    ? Checks.caution(
                        "Stable, but so persistent that lagged levels are weak instruments.")
                    : Checks.ok("Shocks die out.")));
    if (solution.isEmpty()) {
      checks.add(
          Checks.of(
              "Method",
              "Love's",
              Checks.problem("It is inconsistent in short panels. Use gmm().")));
    }
    solution.ifPresent(
        solved -> {
          MomentSystem system = solved.problem().system();
          for (Variable outcome : system.outcomes()) {
            GmmSolution alone =
                new GmmSolution(solved.problem().withSystem(system.withOutcome(outcome)));
            checks.add(
                Checks.of(
                    "AR(2) in differences, " + outcome.name(),
                    alone.serialCorrelation(2).get(0),
                    Checks.problem("This equation's errors are serially correlated. Add a lag."),
                    Checks.ok("No sign of serial correlation in this equation.")));
          }
          checks.add(hansen(solved.hansen()));
          checks.add(instruments(solved));
        });
    return new Diagnosis("Checks on " + Estimates.estimationOf(fit).title(), checks);
  }

  /** Within is biased down, and pooled OLS up, so a consistent estimate should lie between them. */
  private static Check bounds(ModelSpec model, List<String> lags, double persistence) {
    String name = "Between within and OLS";
    ModelSpec plain = model.withIv(Instrumenting.NONE).withErrors(new Errors.Default());
    MomentSpec leastSquares = MomentSpec.of(plain).with(GmmOptions.ONE_STEP);
    try {
      double within = sum(fit(leastSquares.with(Transform.DEVIATIONS)), lags);
      double pooled = sum(fit(leastSquares), lags);
      String figure = format("within %.3f, this fit %.3f, OLS %.3f", within, persistence, pooled);
      if (persistence < Math.min(within, pooled)) {
        return Checks.of(
            name,
            figure,
            Checks.caution(
                "Below the within estimate, which is itself too low. The instruments are probably"
                    + " weak."));
      }
      return Checks.of(
          name,
          figure,
          persistence > Math.max(within, pooled)
              ? Checks.caution(
                  "Above the OLS estimate, which is itself too high. The instruments may be weak or"
                      + " invalid.")
              : Checks.ok("It lies between the two biased estimates, as it should."));
    } catch (PanelException e) {
      return Checks.unavailable(name, String.valueOf(e.getMessage()));
    }
  }

  private static Check hansen(HypothesisTest test) {
    return Checks.of(
        "Hansen",
        test,
        Checks.problem(
            "The instruments disagree with each other: some are invalid, or the model is wrong."),
        test.pValue() > TOO_GOOD && test.df() > 5
            ? Checks.caution(
                "Too good to be true: many instruments drive this p-value towards 1. See whether it"
                    + " survives collapse().")
            : Checks.ok("The overidentifying restrictions are not rejected."));
  }

  private static Check instruments(GmmSolution solution) {
    int instruments = solution.instruments();
    int clusters = solution.clusterCount();
    return Checks.of(
        "Instruments against units",
        instruments + " against " + clusters,
        instruments > clusters
            ? Checks.problem(
                "More instruments than units overfit, and disarm Hansen's test. Use collapse(), or"
                    + " shorter windows.")
            : 2 * instruments > clusters
                ? Checks.caution("Many instruments for so few units. See sensitivity().")
                : Checks.ok("The instruments are few beside the units."));
  }

  private static Checks.Reading persistence(double sum, boolean levels) {
    if (Math.abs(sum) >= 1) {
      return Checks.problem(
          "The outcome never settles: the instruments are weak, or the series has a unit root.");
    }
    if (sum <= PERSISTENT) {
      return Checks.ok("Far enough from one for lagged levels to be informative.");
    }
    return levels
        ? Checks.caution(
            "Near one: lagged levels are weak, so the estimate leans on the level moments.")
        : Checks.caution(
            "Near one: lagged levels are weak instruments for changes. Compare with system().");
  }

  private static Estimates fit(MomentSpec spec) {
    return new Estimates(GmmReport.of(new GmmSolution(PanelGmm.problem(spec))).build());
  }

  private static double sum(Estimates fit, List<String> terms) {
    return terms.stream().filter(fit.terms()::contains).mapToDouble(fit::coef).sum();
  }

  @FormatMethod
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
