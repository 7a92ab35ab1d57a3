package io.panelkit.result;

import io.panelkit.base.Dropped;
import io.panelkit.base.Internal;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.display.table.Document;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Linearised;
import io.panelkit.result.model.RestrictionParser;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Coefficients with their covariance, statistics and tests. A term can be written in any spelling
 * that a formula takes: {@code L.lwage} finds {@code L1.lwage}.
 *
 * <pre>{@code
 * fit.coef("L1.lwage");
 * fit.test("exp = 0", "wks + ed = 1");
 * }</pre>
 */
public class Estimates extends Report {
  private final Estimation estimation;
  private final Coefficients coefficients;

  @Internal
  public Estimates(Estimation estimation) {
    this.estimation = estimation;
    this.coefficients = estimation.coefficients();
  }

  /** The plain result behind some estimates. */
  @Internal
  public static Estimation estimationOf(Estimates estimates) {
    return estimates.estimation;
  }

  /** The names of the coefficients, in the table's order. */
  public final List<String> terms() {
    return coefficients.terms();
  }

  /** A term's coefficient. */
  public final double coef(String term) {
    return coefficients.values()[find(term)];
  }

  /** A term's standard error. */
  public final double se(String term) {
    return coefficients.se(find(term));
  }

  /** The two-sided p-value of the hypothesis that a term's coefficient is zero. */
  public final double pValue(String term) {
    return coefficients.pValue(find(term));
  }

  /** A term's 95% confidence interval. */
  public final Interval interval(String term) {
    return interval(term, 0.95);
  }

  /** A term's confidence interval at a level such as 0.9. */
  public final Interval interval(String term, double level) {
    if (!(level > 0 && level < 1)) {
      throw new PanelException(
          "The confidence level is " + level + ". Give it between 0 and 1, such as 0.95.");
    }
    return coefficients.interval(find(term), level);
  }

  /** The covariance matrix, in the order of {@link #terms()}. */
  public final double[][] covariance() {
    return Stream.of(coefficients.covariance()).map(double[]::clone).toArray(double[][]::new);
  }

  /** The number of observations. */
  public final int nobs() {
    return estimation.nobs();
  }

  /** The number of units. */
  public final int units() {
    return estimation.units();
  }

  /** A statistic such as {@code sigma_u} or {@code instruments}. An unknown name lists them all. */
  public final double stat(String name) {
    Map<String, Double> stats = stats();
    String compact = name.replace(" ", "");
    String swapped = compact.replaceFirst("corr\\((.*),(.*)\\)$", "corr($2,$1)");
    return Stream.of(name, compact, swapped)
        .flatMap(spelling -> Names.find(spelling, stats.keySet()).stream())
        .findFirst()
        .map(stats::get)
        .orElseThrow(() -> new PanelException(Names.unknown("statistic", name, stats.keySet())));
  }

  /** Every statistic, by name. */
  public final Map<String, Double> stats() {
    return estimation.stats();
  }

  /** The test that every coefficient but the constant is zero: an F or a χ², as in the table. */
  public final HypothesisTest wald() {
    return estimation.wald();
  }

  /** The other tests that the table shows. */
  public final List<HypothesisTest> tests() {
    return estimation.tests();
  }

  /**
   * The joint Wald test of restrictions written as text. A side left out is zero.
   *
   * <pre>{@code
   * fit.test("exp = 0", "wks + ed = 1")
   * }</pre>
   */
  public final HypothesisTest test(String... restrictions) {
    if (restrictions.length == 0) {
      throw new PanelException(
          "There is nothing to test. Give a restriction, as in test(\"x = 0\").");
    }
    List<Linearised> parsed =
        Stream.of(restrictions)
            .flatMap(text -> new RestrictionParser(text, estimation).restrictions().stream())
            .toList();
    return coefficients.wald("Wald", String.join(", ", restrictions), parsed);
  }

  /**
   * A function of the coefficients, written with {@code + - * /} and parentheses.
   *
   * <pre>{@code
   * fit.combination("-exp / (2 * exp^2)")
   * }</pre>
   */
  public final Combination combination(String expression) {
    return new Combination(
        coefficients.functions(
            List.of(expression),
            List.of(new RestrictionParser(expression, estimation).expression())));
  }

  /** A row for each term: term, coef, se, statistic, p, lower, upper. */
  public final Table tidy() {
    return Table.create(
        estimation.title(),
        StringColumn.create("term", terms()),
        column("coef", j -> coefficients.values()[j]),
        column("se", coefficients::se),
        column("statistic", coefficients::ratio),
        column("p", coefficients::pValue),
        column("lower", j -> coefficients.interval(j, 0.95).lower()),
        column("upper", j -> coefficients.interval(j, 0.95).upper()));
  }

  /** The rows, units, regressors and instruments that were left out, by reason. */
  public final List<Dropped> dropped() {
    return estimation.dropped();
  }

  /** The warnings at the top of the table. */
  public final List<String> warnings() {
    return estimation.warnings();
  }

  @Override
  protected Document document() {
    return estimation.document();
  }

  private DoubleColumn column(String name, IntToDoubleFunction value) {
    return DoubleColumn.create(
        name, IntStream.range(0, terms().size()).mapToDouble(value).toArray());
  }

  private int find(String term) {
    return coefficients.indexOf(term).orElseThrow(() -> new PanelException(estimation.whyNo(term)));
  }
}
