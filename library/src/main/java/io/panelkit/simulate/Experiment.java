package io.panelkit.simulate;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Progress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.Table;

/** The specification of a Monte Carlo experiment, and its loop. */
record Experiment(
    String description,
    LongFunction<Table> generator,
    Map<String, Double> truth,
    List<Procedure> procedures,
    int replications,
    long seed) {

  static Experiment of(
      String description, LongFunction<Table> generator, Map<String, Double> truth) {
    return new Experiment(description, generator, truth, List.of(), 1000, 1);
  }

  Experiment withTruth(String term, double value) {
    Map<String, Double> more = new LinkedHashMap<>(truth);
    more.put(term, value);
    return new Experiment(description, generator, more, procedures, replications, seed);
  }

  Experiment with(Procedure procedure) {
    List<Procedure> more = Stream.concat(procedures.stream(), Stream.of(procedure)).toList();
    return new Experiment(description, generator, truth, more, replications, seed);
  }

  Experiment withRuns(int newReplications, long newSeed) {
    return new Experiment(description, generator, truth, procedures, newReplications, newSeed);
  }

  void requireComplete() {
    if (procedures.isEmpty()) {
      throw new PanelException(
          "The experiment has nothing to apply. Add estimator(name, data -> …) or test(name, data"
              + " -> …).");
    }
    if (truth.isEmpty() && procedures.stream().anyMatch(Procedure.Estimator.class::isInstance)) {
      throw new PanelException(
          "No true coefficient is known, so there is no bias to measure. Give one, as in"
              + " truth(\"x\", 1).");
    }
  }

  /** The seed of each replication. A longer run starts with the same ones. */
  long[] seeds() {
    SplittableRandom random = new SplittableRandom(seed);
    long[] seeds = new long[replications];
    Arrays.setAll(seeds, r -> random.nextLong());
    return seeds;
  }

  MonteCarloResult run(Progress progress) {
    // Tablesaw's column types initialise each other, which can deadlock if two threads start it.
    ColumnType.values();
    long[] seeds = seeds();
    List<String> terms = List.copyOf(truth.keySet());
    List<List<Procedure.Outcome>> replicated =
        Parallel.map(
            replications,
            r -> {
              Table data = generator.apply(seeds[r]);
              List<Procedure.Outcome> outcomes =
                  procedures.stream().map(procedure -> attempt(procedure, data, terms)).toList();
              progress.advance(1);
              return outcomes;
            });
    Map<String, List<Procedure.Outcome>> byName = new LinkedHashMap<>();
    for (int p = 0; p < procedures.size(); p++) {
      int column = p;
      byName.put(
          procedures.get(p).name(), replicated.stream().map(row -> row.get(column)).toList());
    }
    return new MonteCarloResult(this, byName);
  }

  private static Procedure.Outcome attempt(Procedure procedure, Table data, List<String> terms) {
    try {
      return procedure.apply(data, terms);
    } catch (CancellationException e) {
      throw e;
    } catch (PanelException e) {
      return Procedure.Outcome.failed(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      // Only the class: the JVM drops the message of an exception that it throws often.
      boolean builtIn =
          e instanceof NullPointerException
              || e instanceof ArithmeticException
              || e instanceof ArrayIndexOutOfBoundsException
              || e instanceof ClassCastException;
      return Procedure.Outcome.failed(builtIn ? e.getClass().getName() : e.toString());
    }
  }
}
