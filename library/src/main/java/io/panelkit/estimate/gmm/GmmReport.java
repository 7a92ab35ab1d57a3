package io.panelkit.estimate.gmm;

import io.panelkit.base.Dropped;
import io.panelkit.base.Dropped.Kind;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.Resampling;
import io.panelkit.estimate.gmm.GmmOptions.Weighting;
import io.panelkit.estimate.gmm.Instruments.Standard;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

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
  public static Estimation.Builder of(GmmSolution solution) {
    return new GmmReport(solution).write();
  }

  private Estimation.Builder write() {
    Optional<Resampling.Spread> spread = resample();
    Coefficients coefficients = coefficients(spread);
    String outcomes =
        system.outcomes().stream().map(Variable::name).collect(Collectors.joining(", "));
    Estimation.Builder result =
        Estimation.of(problem.title() + ", " + steps(), outcomes, system.sample(), coefficients)
            .rowsPerUnit(system.sample().units(), unit -> system.rows(counted, unit))
            .stat("instruments", "Instruments", Cell.Style.COUNT, solution.instruments())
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
      result.stat(
          "iterations", "Iterations", Cell.Style.COUNT, Math.abs(solution.estimate().iterations()));
    } else if (options.weighting() == Weighting.HAC) {
      result
          .stat("bandwidth_weight", "Bandwidth", Cell.Style.ESTIMATE, solution.bandwidths().get(0))
          .stat("bandwidth_covariance", solution.bandwidths().get(1));
    }
    result.note(
        errors(spread)
            + (Double.isInfinite(coefficients.df())
                ? ""
                : " With the small-sample factor; t and F have "
                    + (int) coefficients.df()
                    + " degrees of freedom."));
    system.equations().forEach(equation -> result.note(instrumentList(equation)));
    problem.notes().forEach(result::note);
    warnings(coefficients, spread).forEach(result::warning);
    dropped().forEach(result::dropped);
    return result;
  }

  private Optional<Resampling.Spread> resample() {
    Errors errors = problem.spec().errors();
    if (!(errors instanceof Errors.Bootstrap || errors instanceof Errors.Jackknife)) {
      return Optional.empty();
    }
    Transform widest = system.equations().get(system.equations().size() - 1);
    int[] units =
        IntStream.range(0, system.sample().units())
            .filter(unit -> system.rows(widest, unit) > 0)
            .toArray();
    Function<int[], double[]> refit =
        drawn -> solution.refit(IntStream.of(drawn).map(i -> units[i]).toArray());
    return Optional.of(
        errors instanceof Errors.Bootstrap bootstrap
            ? Resampling.bootstrap(units.length, bootstrap, refit)
            : Resampling.jackknife(units.length, refit));
  }

  private Coefficients coefficients(Optional<Resampling.Spread> spread) {
    double[] b = solution.coefficients();
    double[][] covariance =
        spread.map(Resampling.Spread::covariance).orElseGet(solution::covariance);
    double df = Coefficients.LARGE_SAMPLE;
    double nobs = system.rows(counted);
    int clusters = solution.clusters().count();
    if (clusters < 2 && !isHomoskedastic() && options.weighting() != Weighting.HAC) {
      throw new PanelException(
          "The sample has one value of "
              + solution.clusters().name()
              + ", and GMM's errors come from the spread between them. Use a sample with many.");
    }
    boolean dividesByFirst = isHomoskedastic() && options.countsCoefficients();
    int rows = dividesByFirst ? system.rows(system.equations().get(0)) : (int) nobs;
    if ((options.small() || dividesByFirst) && rows <= b.length) {
      throw new PanelException(
          (options.small() ? "small()" : "classical()")
              + " divides by the rows less the coefficients, and there are "
              + rows
              + " rows for "
              + b.length
              + " coefficients. Use more data, or fewer regressors.");
    }
    if (options.small()) {
      boolean constant =
          solution.regressors().stream()
              .anyMatch(regressor -> regressor.term().equals(Variable.ONE));
      double factor =
          isHomoskedastic()
              ? (options.countsCoefficients() ? 1 : nobs / (nobs - b.length))
              : (nobs - 1) / (nobs - b.length) * clusters / (clusters - 1);
      covariance = new SimpleMatrix(covariance).scale(factor).toArray2();
      df = isHomoskedastic() ? nobs - b.length : clusters - (constant ? 1 : 0);
    }
    return new Coefficients(names(Variable::name), names(Variable::label), b, covariance, df);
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

  private boolean isHomoskedastic() {
    return options.classical() && options.weighting() == Weighting.ONE_STEP;
  }

  private String steps() {
    return switch (options.weighting()) {
      case ONE_STEP -> "one step";
      case TWO_STEP -> "two steps";
      case ITERATED -> "iterated";
      case HAC -> "two steps with a HAC weight";
    };
  }

  private String errors(Optional<Resampling.Spread> spread) {
    if (spread.isPresent()) {
      return problem.spec().errors() instanceof Errors.Bootstrap bootstrap
          ? "Standard errors: panel bootstrap, "
              + spread.get().used()
              + " replications, seed "
              + bootstrap.seed()
              + "."
          : "Standard errors: panel jackknife, " + spread.get().used() + " refits.";
    }
    String clustered =
        "clustered by "
            + solution.clusters().name()
            + " ("
            + solution.clusters().count()
            + " clusters)";
    return "Standard errors: "
        + switch (options.weighting()) {
          case ONE_STEP -> options.classical() ? "classical." : "robust, " + clustered + ".";
          case TWO_STEP, ITERATED ->
              options.classical()
                  ? clustered
                      + ", without Windmeijer's correction, and so too small in finite samples."
                  : "robust, " + clustered + ", with Windmeijer's correction.";
          case HAC ->
              "HAC, prewhitened, with the quadratic-spectral kernel and Andrews's bandwidth.";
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

  private List<String> warnings(Coefficients coefficients, Optional<Resampling.Spread> spread) {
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
              + " Use collapse(), or a shorter window of lags.");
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
    spread
        .filter(refits -> refits.failed() > 0)
        .ifPresent(
            refits ->
                warnings.add(
                    refits.failed()
                        + " refits could not estimate every coefficient, and were left out of the"
                        + " standard errors."));
    warnings.addAll(problem.warnings());
    return warnings;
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
            Kind.ROWS, "used up by " + counted.words(), sample.rows() - system.rows(counted)),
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
