package io.panelkit.simulate;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import io.panelkit.display.Report;
import io.panelkit.display.chart.DistributionChart;
import io.panelkit.display.chart.PlotGrid;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * What a Monte Carlo experiment found.
 *
 * <pre>{@code
 * result.performance("Within", "L1.y").bias();
 * result.plot();
 * }</pre>
 */
public final class MonteCarloResult extends Report {
  private static final int REASONS_SHOWN = 3;

  private final Experiment experiment;
  private final Map<String, List<Procedure.Outcome>> outcomes;

  MonteCarloResult(Experiment experiment, Map<String, List<Procedure.Outcome>> outcomes) {
    this.experiment = experiment;
    this.outcomes = outcomes;
  }

  /** An estimator's bias, RMSE, coverage and so on, for one term. */
  public Performance performance(String estimator, String term) {
    String name = find("estimator", estimator, estimators());
    String known = find("term", term, terms());
    List<Procedure.TermEstimate> draws = estimates(name, known);
    if (draws.isEmpty()) {
      throw new PanelException(
          name
              + " never estimated "
              + known
              + ". "
              + failures(name).keySet().stream().findFirst().orElse("Add the term to its model."));
    }
    return Performance.of(truth(known), draws);
  }

  /**
   * The share of replications in which a test rejected at 5%, among those where it was available.
   */
  public double rejectionRate(String test) {
    return pValues(find("test", test, tests()))
        .map(p -> p < Performance.LEVEL ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  /** How many replications of an estimator or test failed, by reason. */
  public Map<String, Integer> failures(String name) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    outcomes(find("name", name, outcomes.keySet()))
        .forEach(outcome -> outcome.failure().ifPresent(why -> counts.merge(why, 1, Integer::sum)));
    return Collections.unmodifiableMap(counts);
  }

  /**
   * Every replication: replication, seed, name, term, coef, se, p and failure. A test has only a p.
   * The seed gives that replication's data again.
   */
  public Table draws() {
    Table table =
        Table.create(
            "Simulated estimates",
            IntColumn.create("replication"),
            LongColumn.create("seed"),
            StringColumn.create("name"),
            StringColumn.create("term"),
            DoubleColumn.create("coef"),
            DoubleColumn.create("se"),
            DoubleColumn.create("p"),
            StringColumn.create("failure"));
    long[] seeds = experiment.seeds();
    for (String name : outcomes.keySet()) {
      for (int r = 0; r < seeds.length; r++) {
        Procedure.Outcome outcome = outcomes(name).get(r);
        List<String> found = terms().stream().filter(outcome.terms()::containsKey).toList();
        for (String term : found.isEmpty() ? List.of("") : found) {
          Procedure.TermEstimate draw = outcome.terms().get(term);
          table.intColumn("replication").append(r + 1);
          table.longColumn("seed").append(seeds[r]);
          table.stringColumn("name").append(name);
          table.stringColumn("term").append(term);
          table.doubleColumn("coef").append(draw == null ? Double.NaN : draw.coef());
          table.doubleColumn("se").append(draw == null ? Double.NaN : draw.se());
          table.doubleColumn("p").append(draw == null ? outcome.pValue() : draw.pValue());
          table.stringColumn("failure").append(outcome.failure().orElse(""));
        }
      }
    }
    return table;
  }

  /**
   * The sampling distributions, with a panel for each term; or the p-values, if there are only
   * tests.
   */
  public Plot plot() {
    List<Plot> panels = new ArrayList<>();
    for (String term : terms()) {
      List<DistributionChart.Series> samples =
          estimators().stream()
              .map(
                  name ->
                      new DistributionChart.Series(
                          name,
                          estimates(name, term).stream()
                              .mapToDouble(Procedure.TermEstimate::coef)
                              .toArray()))
              .filter(sample -> sample.values().length > 0)
              .toList();
      if (!samples.isEmpty()) {
        panels.add(
            DistributionChart.of(
                "Estimates of " + term + " on simulated data",
                "Estimate",
                samples,
                "Truth",
                truth(term)));
      }
    }
    for (String test : panels.isEmpty() ? tests() : List.<String>of()) {
      panels.add(
          DistributionChart.of(
              test + " on simulated data",
              "p-value",
              List.of(new DistributionChart.Series("", pValues(test).toArray())),
              "5%",
              Performance.LEVEL));
    }
    if (panels.isEmpty()) {
      throw new PanelException(
          "Every replication failed, so there is nothing to plot. The result's table gives the"
              + " reasons.");
    }
    return panels.size() == 1 ? panels.get(0) : PlotGrid.of("Sampling distributions", 1, panels);
  }

  @Override
  protected Document document() {
    List<Block> blocks = new ArrayList<>();
    warnings().forEach(warning -> blocks.add(new Block.Warning(warning)));
    List<List<List<Cell>>> sections =
        terms().stream()
            .map(term -> estimators().stream().flatMap(name -> row(name, term).stream()).toList())
            .toList();
    if (!estimators().isEmpty()) {
      blocks.add(new Block.Grid("", header(), sections));
    }
    if (!tests().isEmpty()) {
      blocks.add(Block.Grid.of("", testHeader(), tests().stream().map(this::testRow).toList()));
    }
    blocks.add(new Block.Note(description()));
    blocks.add(new Block.Note(method()));
    return new Document("Monte Carlo on simulated data", blocks);
  }

  static List<String> header() {
    return Stream.concat(
            Stream.of("Estimator", "Term", "Truth"),
            Stream.of(Measure.values()).map(measure -> measure.label))
        .toList();
  }

  static List<String> testHeader() {
    return List.of("Test", "Rejection rate at 5%", "Replications");
  }

  Optional<List<Cell>> row(String estimator, String term) {
    return measured(estimator, term)
        .map(
            p ->
                Stream.concat(
                        Stream.of(Cell.text(estimator), Cell.text(term), Cell.estimate(p.truth())),
                        Stream.of(Measure.values()).map(m -> m.cell(p)))
                    .toList());
  }

  List<Cell> testRow(String test) {
    return List.of(
        Cell.text(test),
        Measure.share(rejectionRate(test)),
        Cell.count((double) pValues(test).count()));
  }

  Optional<Performance> measured(String estimator, String term) {
    List<Procedure.TermEstimate> draws = estimates(estimator, term);
    return draws.isEmpty() ? Optional.empty() : Optional.of(Performance.of(truth(term), draws));
  }

  String description() {
    return experiment.description();
  }

  String method() {
    return String.format(
            Locale.ROOT,
            "%,d replications from seed %d.",
            experiment.replications(),
            experiment.seed())
        + (estimators().isEmpty()
            ? ""
            : " Coverage is of 95% intervals. Rejects 0 is the share of 5% tests that reject a zero"
                + " coefficient.");
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    int all = experiment.replications();
    for (String name : outcomes.keySet()) {
      Map<String, Integer> reasons = failures(name);
      int failed = reasons.values().stream().mapToInt(Integer::intValue).sum();
      if (failed > 0) {
        String commonest =
            reasons.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(REASONS_SHOWN)
                .map(reason -> " (" + reason.getValue() + "×) " + reason.getKey())
                .collect(Collectors.joining());
        warnings.add(
            name
                + " failed in "
                + failed
                + " of "
                + all
                + " replications, which are left out."
                + commonest
                + (reasons.size() > REASONS_SHOWN ? " failures(name) has the rest." : ""));
      }
      for (String term : terms()) {
        int found = estimates(name, term).size();
        if (found > 0 && found + failed < all) {
          warnings.add(
              name + " dropped " + term + " in " + (all - failed - found) + " replications.");
        }
      }
    }
    for (String term : estimators().isEmpty() ? List.<String>of() : terms()) {
      if (estimators().stream().allMatch(name -> estimates(name, term).isEmpty())) {
        warnings.add("No estimator gave a coefficient for " + term + ".");
      }
    }
    return warnings;
  }

  List<String> terms() {
    return List.copyOf(experiment.truth().keySet());
  }

  List<String> estimators() {
    return names(Procedure.Estimator.class);
  }

  List<String> tests() {
    return names(Procedure.Test.class);
  }

  private List<String> names(Class<? extends Procedure> kind) {
    return experiment.procedures().stream().filter(kind::isInstance).map(Procedure::name).toList();
  }

  private double truth(String term) {
    return experiment.truth().getOrDefault(term, Double.NaN);
  }

  private List<Procedure.Outcome> outcomes(String name) {
    return outcomes.getOrDefault(name, List.of());
  }

  private List<Procedure.TermEstimate> estimates(String estimator, String term) {
    return outcomes(estimator).stream()
        .flatMap(outcome -> Stream.ofNullable(outcome.terms().get(term)))
        .toList();
  }

  private DoubleStream pValues(String test) {
    return outcomes(test).stream()
        .filter(outcome -> outcome.failure().isEmpty())
        .mapToDouble(Procedure.Outcome::pValue);
  }

  private static String find(String kind, String name, Collection<String> known) {
    return Names.find(name, known)
        .orElseThrow(() -> new PanelException(Names.unknown(kind, name, known)));
  }
}
