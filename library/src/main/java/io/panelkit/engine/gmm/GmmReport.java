package io.panelkit.engine.gmm;

import io.panelkit.base.Dropped;
import io.panelkit.base.Dropped.Kind;
import io.panelkit.base.InstrumentRule;
import io.panelkit.base.Names;
import io.panelkit.covariance.Variance;
import io.panelkit.engine.gmm.GmmOptions.Weighting;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Places;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Findings;
import io.panelkit.spec.Endogeneity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Writes up a solved problem as a result: what a referee wants to see, unasked. */
public final class GmmReport {
  private final GmmSolution solution;
  private final GmmProblem problem;
  private final MomentSystem system;
  private final GmmOptions options;
  private final GmmAccount account;
  private final Transform counted;
  private final Variance variance;
  private final Coefficients coefficients;

  /** Finds the standard errors, which may be refused. */
  GmmReport(GmmSolution solution) {
    this.solution = solution;
    this.problem = solution.problem();
    this.system = problem.system();
    this.options = problem.options();
    this.account = problem.account();
    this.counted = problem.counted();
    this.variance = GmmScores.variance(solution);
    this.coefficients = named(variance);
  }

  /** The result, to which an estimator may add its own figures. */
  public static Findings of(GmmSolution solution) {
    return new GmmReport(solution).write();
  }

  Coefficients coefficients() {
    return coefficients;
  }

  Findings write() {
    int[] rows = system.rowsByUnit(counted);
    StringJoiner outcomes = new StringJoiner(", ");
    system.outcomes().forEach(outcome -> outcomes.add(outcome.name()));
    Findings result =
        Estimation.of(
                account.title + ", " + steps(),
                problem.spec(),
                system.sample(),
                coefficients,
                variance.account())
            .outcome(outcomes.toString())
            .rowsPerUnit(rows.length, unit -> rows[unit])
            .count(
                "instruments",
                system.isLinear() ? "Instruments" : "Moments",
                solution.instruments())
            .stat("overid_df", solution.overidentifying())
            .stat("clusters", solution.clusters().count());
    if (!system.isLinear()) {
      result.count("nonlinear_moments", "of which nonlinear", solution.nonlinearMoments());
    }
    if (account.shownOrders() > 0) {
      List<HypothesisTest> tests =
          solution.serialCorrelation(IntStream.rangeClosed(1, account.shownOrders()).toArray());
      for (int order = 1; order <= tests.size(); order++) {
        result.test("ar" + order, tests.get(order - 1));
      }
    }
    result.test("hansen", solution.hansen());
    HypothesisTest sargan = solution.sargan();
    if (sargan.isAvailable()) {
      result.test("sargan", sargan);
    }
    if (options.weighting() == Weighting.ITERATED) {
      result.count("iterations", "Iterations", Math.abs(solution.estimate().iterations()));
    } else if (options.weighting() == Weighting.HAC) {
      result
          .estimate("bandwidth_weight", "Bandwidth", solution.bandwidths().get(0))
          .stat("bandwidth_covariance", solution.bandwidths().get(1));
    }
    if (system.first().removesEffect() && !system.equations().contains(Transform.MEANS)) {
      result.withoutUnitEffects();
    }
    system.equations().forEach(equation -> result.note(instrumentList(equation)));
    account.notes.forEach(some -> some.get().forEach(result::note));
    SearchReport.describe(solution, result);
    warnings().forEach(result::warning);
    addDropped(result, rows);
    solution.moments().collinearity().describe(result);
    return result;
  }

  private Coefficients named(Variance variance) {
    List<String> names = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (Variable outcome : system.outcomes()) {
      String prefix = account.byEquation ? outcome.name() + ":" : "";
      for (Variable regressor : solution.regressors()) {
        names.add(prefix + regressor.name());
        labels.add(prefix + regressor.label());
      }
    }
    return new Coefficients(
        names, labels, solution.coefficients(), variance.matrix(), variance.df());
  }

  private String steps() {
    return switch (options.weighting()) {
      case ONE_STEP -> "one step";
      case TWO_STEP -> "two steps";
      case ITERATED -> "iterated";
      case CONTINUOUSLY_UPDATED -> "continuously updated";
      case HAC -> "two steps with a HAC weight";
    };
  }

  private String instrumentList(Transform equation) {
    String prefix = equation == Transform.DIFFERENCES ? "D." : "";
    List<String> windows = new ArrayList<>();
    Set<String> standard = new LinkedHashSet<>();
    for (Instruments block : system.instruments()) {
      if (block instanceof Instruments.Window window && block.enters(equation)) {
        windows.add(window.label());
      } else if (block instanceof Standard one && block.enters(equation)) {
        boolean asItIs = one.variable().isConstant() || one.follows(InstrumentRule.PASS_THROUGH);
        String missing = one.follows(InstrumentRule.MISSING_AS_ZERO) ? " (0 if missing)" : "";
        standard.add((asItIs ? "" : prefix) + one.label() + missing);
      }
    }
    StringJoiner kinds = new StringJoiner("; ").setEmptyValue("none");
    if (!windows.isEmpty()) {
      kinds.add("GMM-type " + Names.list(windows));
    }
    if (!standard.isEmpty()) {
      kinds.add("standard " + Names.list(standard));
    }
    return "Instruments for the " + equation.equation() + ": " + kinds + ".";
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (solution.estimate().iterations() < 0) {
      warnings.add(
          "The iterations did not converge in "
              + -solution.estimate().iterations()
              + " steps, so these are not the iterated estimates. Use twoStep(), or fewer"
              + " instruments.");
    }
    int clusters = solution.clusters().count();
    int rank = solution.estimate().efficient().map(GmmStep::rank).orElse(0);
    String generalised =
        options.weighting() == Weighting.ONE_STEP
            ? ""
            : " The weight is a generalised inverse, so other programs can give other estimates"
                + (system.informative().equals(system.equations())
                    ? "."
                    : ", and here the constant does move the slopes.");
    if (solution.instruments() > clusters
        && solution.overidentifying() > 0
        && options.weighting() != Weighting.HAC) {
      warnings.add(
          "There are more instruments ("
              + solution.instruments()
              + ") than "
              + (solution.clusters().ofUnit() == null ? "units" : "clusters")
              + " ("
              + clusters
              + "). They overfit, which pulls the estimates towards least squares, and Hansen's"
              + " test loses its power: its p-value drifts towards 1."
              + generalised
              + " "
              + system.fewerInstruments());
    } else if (rank > 0 && rank < solution.instruments() && solution.overidentifying() > 0) {
      warnings.add(
          "The covariance of the "
              + solution.instruments()
              + " moments has rank "
              + rank
              + ": some repeat others, or rest on very few units. Hansen's p-value is then too"
              + " high."
              + generalised);
    }
    if (solution.estimate().exact()) {
      warnings.add("The fit is exact, so its standard errors are rounding noise and mean nothing.");
    } else if (Places.where(coefficients.size(), j -> !(coefficients.se(j) > 0)).length > 0) {
      warnings.add(
          "Some variances are not positive, so their standard errors mean nothing. The fit is"
              + " exact, or the units are too few.");
    }

    account.warnings.forEach(some -> warnings.addAll(some.get()));
    warnOfEmptyWindows(warnings);
    warnings.addAll(new Endogeneity(problem.spec()).warnings(this::isInstrument));
    return warnings;
  }

  private boolean isInstrument(Term term) {
    return system.instruments().stream()
        .anyMatch(
            block ->
                block instanceof Standard one
                    ? one.variable().term().equals(term)
                    : term.plain().equals(Optional.of(((Instruments.Window) block).variable())));
  }

  /** A warning for each variable whose windows reach no period of the first equation. */
  private void warnOfEmptyWindows(List<String> warnings) {
    InstrumentColumns layout = solution.moments().stack().layout();
    Map<String, Integer> widths = new LinkedHashMap<>();
    for (int block = 0; block < system.instruments().size(); block++) {
      if (system.instruments().get(block) instanceof Instruments.Window window
          && window.enters(system.first())) {
        widths.merge(window.variable().name(), layout.width(block), Integer::sum);
      }
    }
    widths.values().removeIf(width -> width > 0);
    for (String name : widths.keySet()) {
      warnings.add(
          "The window of lags of "
              + name
              + " reaches beyond the panel, so it gives no instrument. Start it at a nearer lag.");
    }
  }

  private void addDropped(Findings result, int[] rows) {
    Sample sample = system.sample();
    BatchedSystem stack = solution.moments().stack();
    List<String> constant = new ArrayList<>();
    List<String> collinear = new ArrayList<>();
    for (int k = 0; k < stack.regressors(); k++) {
      if (Arrays.binarySearch(solution.moments().kept(), k) < 0) {
        boolean vanishes =
            system.removesEffect() && stack.columns().isTimeInvariant(stack.outcomes() + k);
        (vanishes ? constant : collinear).add(system.regressors().get(k).name());
      }
    }
    int usedUp = sample.rows() - sample.borrowed().cardinality() - system.rows(counted);
    String lacking =
        system.leftOut(counted).equals(sample.borrowed()) ? "" : ", or with no instrument";
    int idle = Places.where(rows.length, unit -> rows[unit] == 0).length;
    int redundant =
        stack.layout().columns() * stack.outcomes()
            + solution.nonlinearMoments()
            - solution.instruments();
    result
        .dropped(Dropped.of(Kind.ROWS, "used up by " + counted.words() + lacking, usedUp))
        .dropped(Dropped.of(Kind.UNITS, "with no row in " + counted.words(), idle))
        .dropped(Dropped.of(Kind.REGRESSORS, "constant within units", constant))
        .dropped(Dropped.of(Kind.REGRESSORS, "collinear", collinear))
        .dropped(Dropped.of(Kind.INSTRUMENTS, "zero or collinear", redundant));
  }
}
