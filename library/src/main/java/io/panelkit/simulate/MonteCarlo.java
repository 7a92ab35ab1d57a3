package io.panelkit.simulate;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.numeric.Progress;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import tech.tablesaw.api.Table;

/**
 * An experiment that applies estimators and tests to many simulated panels. It runs on all cores,
 * with the same result on any number of them.
 *
 * <pre>{@code
 * MonteCarlo.of(Simulation.of(100, 7).autoregressive(0.5))
 *     .estimator("Within", data -> Panel.of(data).dynamic().within())
 *     .estimator("GMM", data -> Panel.of(data).dynamic().gmm())
 *     .replications(500)
 *     .run()
 * }</pre>
 *
 * <p>The lambdas run on several threads and share each replication's table, so they must change
 * neither it nor anything else.
 */
@CheckReturnValue
public final class MonteCarlo {
  private final Experiment experiment;

  private MonteCarlo(Experiment experiment) {
    this.experiment = experiment;
  }

  /** An experiment on a design, whose true coefficients are known. */
  public static MonteCarlo of(Simulation design) {
    Names.given(design, "design");
    return new MonteCarlo(Experiment.of(design.toString(), design::generate, design.truth()));
  }

  /** An experiment on your own generator, from a seed to a table. Give its {@link #truth}. */
  public static MonteCarlo of(LongFunction<Table> generator) {
    Names.given(generator, "generator");
    return new MonteCarlo(
        Experiment.of("Simulated data, from a generator of your own.", generator, Map.of()));
  }

  /** Sets a term's true coefficient. Only terms that have one are reported. */
  public MonteCarlo truth(String term, double value) {
    Names.given(term, "term");
    if (!Double.isFinite(value)) {
      throw new PanelException(
          "The true value of " + term + " is " + value + ". Give a finite number.");
    }
    return new MonteCarlo(experiment.withTruth(term, value));
  }

  /** Adds an estimator. A replication in which it throws is counted as failed, with the reason. */
  public MonteCarlo estimator(String name, Function<Table, ? extends Estimates> estimator) {
    return with(
        new Procedure.Estimator(Names.given(name, "name"), Names.given(estimator, "estimator")));
  }

  /** Adds a test, for its rate of rejection at 5%. Where it is unavailable, it has failed. */
  public MonteCarlo test(String name, Function<Table, HypothesisTest> test) {
    return with(new Procedure.Test(Names.given(name, "name"), Names.given(test, "test")));
  }

  /** Sets the number of replications. The default is 1,000. */
  public MonteCarlo replications(int replications) {
    if (replications < 2) {
      throw new PanelException(
          "The number of replications is " + replications + ". Ask for 2 or more.");
    }
    return new MonteCarlo(experiment.withRuns(replications, experiment.seed()));
  }

  /** Sets the seed from which each replication's own is drawn. The default is 1. */
  public MonteCarlo seed(long seed) {
    return new MonteCarlo(experiment.withRuns(experiment.replications(), seed));
  }

  /** Runs the experiment. */
  public MonteCarloResult run() {
    return run(List.of(experiment)).get(0);
  }

  /**
   * Runs an experiment at each value of one parameter. Experiments with the same seed share their
   * random numbers, which smooths the curves.
   *
   * <pre>{@code
   * MonteCarlo.runOver("T",
   *     t -> MonteCarlo.of(Simulation.of(100, (int) t).autoregressive(0.5))
   *         .estimator("Within", data -> Panel.of(data).dynamic().within()),
   *     4, 6, 10, 20).plot()
   * }</pre>
   */
  public static MonteCarloGrid runOver(
      String parameter, DoubleFunction<MonteCarlo> experiment, double... values) {
    Names.given(parameter, "parameter's name");
    Names.given(experiment, "experiment");
    if (Names.given(values, "list of values").length == 0
        || !DoubleStream.of(values).allMatch(Double::isFinite)) {
      throw new PanelException(
          "The values of "
              + parameter
              + " are "
              + Arrays.toString(values)
              + ". List one or more finite numbers after the experiment.");
    }
    double[] grid = DoubleStream.of(values).distinct().sorted().toArray();
    List<Experiment> experiments =
        DoubleStream.of(grid).mapToObj(value -> experiment.apply(value).experiment).toList();
    return new MonteCarloGrid(parameter, grid, run(experiments));
  }

  /** Says what the experiment would do, for a cell that lacks the final {@code run()}. */
  @Override
  public String toString() {
    return "A Monte Carlo experiment, ready for run(). " + experiment.description();
  }

  private static List<MonteCarloResult> run(List<Experiment> experiments) {
    experiments.forEach(Experiment::requireComplete);
    try (Progress progress =
        Progress.start(
            "Monte Carlo", experiments.stream().mapToLong(Experiment::replications).sum())) {
      return experiments.stream().map(experiment -> experiment.run(progress)).toList();
    }
  }

  private MonteCarlo with(Procedure procedure) {
    if (experiment.procedures().stream().anyMatch(other -> other.name().equals(procedure.name()))) {
      throw new PanelException(
          "The name \""
              + procedure.name()
              + "\" is used twice. Give each estimator and test its own.");
    }
    return new MonteCarlo(experiment.with(procedure));
  }
}
