package io.panelkit.engine.gmm;

import io.panelkit.base.Dropped;
import io.panelkit.base.Dropped.Kind;
import io.panelkit.base.Names;
import io.panelkit.covariance.Variance;
import io.panelkit.engine.gmm.GmmOptions.Weighting;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Findings;
import io.panelkit.spec.Endogeneity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes up a solved problem as a result: what a referee wants to see, unasked. */
public final class GmmReport {
  private final GmmSolution solution;
  private final GmmProblem problem;
  private final MomentSystem system;
  private final GmmOptions options;
  private final Transform counted;

  private GmmReport(GmmSolution solution) {
    this.solution = solution;
    this.problem = solution.problem();
    this.system = problem.system();
    this.options = problem.options();
    this.counted = problem.counted();
  }

  /** The result, to which an estimator may add its own figures. */
  public static Findings of(GmmSolution solution) {
    return new GmmReport(solution).write();
  }

  private Findings write() {
    Variance variance = GmmScores.variance(solution);
    Coefficients coefficients =
        new Coefficients(
            names(Variable::name),
            names(Variable::label),
            solution.coefficients(),
            variance.matrix(),
            variance.df());
    String outcomes =
        system.outcomes().stream().map(Variable::name).collect(Collectors.joining(", "));
    Findings result =
        Estimation.of(
                problem.title() + ", " + steps(),
                problem.spec(),
                system.sample(),
                coefficients,
                variance.account())
            .outcome(outcomes)
            .rowsPerUnit(system.sample().units(), unit -> system.rows(counted, unit))
            .count("instruments", "Instruments", solution.instruments())
            .stat("overid_df", solution.overidentifying())
            .stat("clusters", solution.clusters().count());
    if (problem.shownOrders() > 0) {
      List<HypothesisTest> tests =
          solution.serialCorrelation(IntStream.rangeClosed(1, problem.shownOrders()).toArray());
      IntStream.range(0, tests.size()).forEach(i -> result.test("ar" + (i + 1), tests.get(i)));
    }
    result.test("hansen", solution.hansen());
    if (solution.sargan().isAvailable()) {
      result.test("sargan", solution.sargan());
    }
    if (options.weighting() == Weighting.ITERATED) {
      result.count("iterations", "Iterations", Math.abs(solution.estimate().iterations()));
    } else if (options.weighting() == Weighting.HAC) {
      result
          .estimate("bandwidth_weight", "Bandwidth", solution.bandwidths().get(0))
          .stat("bandwidth_covariance", solution.bandwidths().get(1));
    }
    if (system.equations().get(0).removesEffect()) {
      result.withoutUnitEffects();
    }
    system.equations().forEach(equation -> result.note(instrumentList(equation)));
    problem.notes().forEach(result::note);
    warnings(coefficients).forEach(result::warning);
    dropped().forEach(result::dropped);
    solution.moments().collinearity().describe(result);
    return result;
  }

  private List<String> names(Function<Variable, String> name) {
    return system.outcomes().stream()
        .flatMap(
            outcome ->
                solution.regressors().stream()
                    .map(
                        regressor ->
                            (problem.byEquation() ? outcome.name() + ":" : "")
                                + name.apply(regressor)))
        .toList();
  }

  private String steps() {
    return switch (options.weighting()) {
      case ONE_STEP -> "one step";
      case TWO_STEP -> "two steps";
      case ITERATED -> "iterated";
      case HAC -> "two steps with a HAC weight";
    };
  }

  private String instrumentList(Transform equation) {
    List<String> windows =
        system.windows().stream()
            .filter(window -> window.enters(equation))
            .map(Instruments.Window::label)
            .toList();
    String prefix = equation == Transform.DIFFERENCES ? "D." : "";
    List<String> standard =
        system.instruments().stream()
            .flatMap(
                block ->
                    block instanceof Standard one && one.enters(equation)
                        ? Stream.of(one.variable().term())
                        : Stream.empty())
            .map(term -> term.equals(Variable.ONE) ? Formula.CONSTANT : prefix + term.name())
            .distinct()
            .toList();
    return "Instruments for the "
        + equation.equation()
        + ":"
        + (windows.isEmpty()
            ? ""
            : " GMM-type " + Names.list(windows) + (standard.isEmpty() ? "" : ";"))
        + (standard.isEmpty()
            ? (windows.isEmpty() ? " none" : "")
            : " standard " + Names.list(standard))
        + ".";
  }

  private List<String> warnings(Coefficients coefficients) {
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
    if (solution.isExact()) {
      warnings.add("The fit is exact, so its standard errors are rounding noise and mean nothing.");
    } else if (IntStream.range(0, coefficients.size()).anyMatch(j -> !(coefficients.se(j) > 0))) {
      warnings.add(
          "Some variances are not positive, so their standard errors mean nothing. The fit is"
              + " exact, or the units are too few.");
    }

    warnings.addAll(problem.warnings());
    warnings.addAll(emptyWindows());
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
  private List<String> emptyWindows() {
    InstrumentColumns layout = solution.moments().stack().layout();
    Map<String, Integer> widths = new LinkedHashMap<>();
    for (int block = 0; block < system.instruments().size(); block++) {
      if (system.instruments().get(block) instanceof Instruments.Window window
          && window.enters(system.equations().get(0))) {
        widths.merge(
            window.variable().name(),
            layout.firstColumn(block + 1) - layout.firstColumn(block),
            Integer::sum);
      }
    }
    widths.values().removeIf(width -> width > 0);
    return widths.keySet().stream()
        .map(
            name ->
                ("The window of lags of %s reaches beyond the panel, so it gives no instrument."
                        + " Start it at a nearer lag.")
                    .formatted(name))
        .toList();
  }

  private List<Dropped> dropped() {
    Sample sample = system.sample();
    int[] kept = solution.moments().kept();
    SystemColumns columns = solution.moments().stack().columns();
    Map<Boolean, List<String>> regressors =
        IntStream.range(0, system.regressors().size())
            .filter(k -> Arrays.binarySearch(kept, k) < 0)
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    k ->
                        system.removesEffect()
                            && columns.isTimeInvariant(system.outcomes().size() + k),
                    Collectors.mapping(
                        k -> system.regressors().get(k).name(), Collectors.toList())));
    int idle =
        (int)
            IntStream.range(0, sample.units())
                .filter(unit -> system.rows(counted, unit) == 0)
                .count();
    return List.of(
        Dropped.of(
            Kind.ROWS,
            "used up by " + counted.words(),
            sample.rows() - sample.borrowed().cardinality() - system.rows(counted)),
        Dropped.of(Kind.UNITS, "with no row in " + counted.words(), idle),
        Dropped.of(
            Kind.REGRESSORS, "constant within units", regressors.getOrDefault(true, List.of())),
        Dropped.of(Kind.REGRESSORS, "collinear", regressors.getOrDefault(false, List.of())),
        Dropped.of(
            Kind.INSTRUMENTS,
            "zero or collinear",
            solution.moments().stack().layout().columns() * system.outcomes().size()
                - solution.instruments()));
  }
}
