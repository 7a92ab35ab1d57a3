package io.panelkit.result;

import io.panelkit.base.Dropped;
import io.panelkit.base.Internal;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.display.table.Document;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Confidence;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Linearised;
import io.panelkit.result.model.RestrictionParser;
import io.panelkit.result.model.TermPattern;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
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
public class Estimates extends Report implements Cloneable {
  private final Supplier<Estimation> writeUp;
  private final Coefficients coefficients;
  private double level = Confidence.USUAL;

  @Internal
  public Estimates(Estimation estimation) {
    this(estimation.coefficients(), () -> estimation);
  }

  /** Estimates whose {@code writeUp} has these coefficients. */
  @Internal
  public Estimates(Coefficients coefficients, Supplier<Estimation> writeUp) {
    this.coefficients = coefficients;
    this.writeUp = writeUp;
  }

  /** The coefficients of some estimates, which are known before their write-up. */
  @Internal
  public static Coefficients coefficientsOf(Estimates estimates) {
    return estimates.coefficients;
  }

  /** The plain result behind some estimates. */
  @Internal
  public static Estimation estimationOf(Estimates estimates) {
    return estimates.estimation();
  }

  /** The confidence level of some estimates' intervals. */
  @Internal
  public static double levelOf(Estimates estimates) {
    return estimates.level;
  }

  /**
   * The same estimates, with another confidence level in their tables, intervals and plots. Give it
   * as 0.9 or as 90.
   *
   * <pre>{@code
   * fit.level(0.9)
   * }</pre>
   */
  public Estimates level(double confidence) {
    try {
      Estimates copy = (Estimates) super.clone();
      copy.level = Confidence.of(confidence);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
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

  /** A term's confidence interval: at 95%, unless {@link #level} says otherwise. */
  public final Interval interval(String term) {
    return interval(term, level);
  }

  /** A term's confidence interval at a level such as 0.9. */
  public final Interval interval(String term, double level) {
    return coefficients.interval(find(term), Confidence.of(level));
  }

  /** The covariance matrix, in the order of {@link #terms()}. */
  public final double[][] covariance() {
    return Stream.of(coefficients.covariance()).map(double[]::clone).toArray(double[][]::new);
  }

  /** The number of observations. */
  public final int nobs() {
    return estimation().nobs();
  }

  /** The number of units. */
  public final int units() {
    return estimation().units();
  }

  /** A statistic such as {@code sigma_u} or {@code instruments}. An unknown name lists them all. */
  public final double stat(String name) {
    Map<String, Double> stats = stats();
    String compact = Names.given(name, "statistic's name").replace(" ", "");
    String swapped = compact.replaceFirst("corr\\((.*),(.*)\\)$", "corr($2,$1)");
    return Stream.of(name, compact, swapped)
        .flatMap(spelling -> Names.find(spelling, stats.keySet()).stream())
        .findFirst()
        .map(stats::get)
        .orElseThrow(() -> new PanelException(Names.unknown("statistic", name, stats.keySet())));
  }

  /** Every statistic, by name. */
  public final Map<String, Double> stats() {
    return estimation().stats();
  }

  /** The test that every coefficient but the constant is zero: an F or a χ², as in the table. */
  public final HypothesisTest wald() {
    return estimation().wald();
  }

  /** The other tests that the table shows. */
  public final List<HypothesisTest> tests() {
    return estimation().tests();
  }

  /**
   * The joint Wald test of restrictions written as text. A side left out is zero.
   *
   * <pre>{@code
   * fit.test("exp = 0", "wks + ed = 1")
   * }</pre>
   */
  public final HypothesisTest test(String... restrictions) {
    if (Names.all(restrictions, "restriction").length == 0) {
      throw new PanelException(
          "There is nothing to test. Give a restriction, as in test(\"x = 0\").");
    }
    List<Linearised> parsed =
        Stream.of(restrictions)
            .flatMap(text -> new RestrictionParser(text, estimation()).restrictions().stream())
            .toList();
    return coefficients.wald(
        "Wald", String.join(", ", restrictions), parsed, estimation().errors().clusters());
  }

  /**
   * The joint Wald test that every matching term is zero: Stata's {@code testparm}. A pattern is a
   * factor such as {@code i.year}, a product such as {@code i.year:x}, or a name with stars.
   *
   * <pre>{@code
   * fit.testAll("i.year");
   * fit.testAll("L*.x")
   * }</pre>
   */
  public final HypothesisTest testAll(String... patterns) {
    List<Linearised> terms =
        Stream.of(Names.all(patterns, "pattern"))
            .flatMapToInt(pattern -> IntStream.of(new TermPattern(pattern).places(coefficients)))
            .distinct()
            .mapToObj(coefficients::coefficient)
            .toList();
    if (terms.isEmpty()) {
      throw new PanelException(
          "There is nothing to test. Name some terms, as in testAll(\"i.year\").");
    }
    return coefficients.wald(
        "Wald",
        "every term of " + String.join(", ", patterns) + " is zero",
        terms,
        estimation().errors().clusters());
  }

  /**
   * A function of the coefficients, written with {@code + - * /}, parentheses, {@code exp}, {@code
   * log} and {@code sqrt}. The square of x's coefficient is {@code (x)^2}.
   *
   * <pre>{@code
   * fit.combination("-exp / (2 * exp^2)")
   * }</pre>
   */
  public final Combination combination(String expression) {
    Names.given(expression, "expression");
    return new Combination(
        coefficients.functions(
            List.of(expression),
            List.of(new RestrictionParser(expression, estimation()).expression())),
        level);
  }

  /**
   * Several named functions of the coefficients, with their joint covariance by the delta method.
   * As with Stata's {@code nlcom}, their tests are z and χ².
   *
   * <pre>{@code
   * fit.combinations("peak = -exp / (2 * exp^2)", "premium = exp(union) - 1")
   * }</pre>
   */
  public final Estimates combinations(String... definitions) {
    Map<String, Linearised> functions = new LinkedHashMap<>();
    List<String> notes = new ArrayList<>();
    for (String definition : Names.all(definitions, "definition")) {
      String[] sides = definition.split("=", 2);
      if (sides.length < 2 || sides[0].isBlank() || functions.containsKey(sides[0].strip())) {
        throw PanelException.of(
            "'%s' needs a name of its own, as in \"ratio = a / b\".", definition);
      }
      functions.put(sides[0].strip(), new RestrictionParser(sides[1], estimation()).expression());
      notes.add(definition.strip());
    }
    if (functions.isEmpty()) {
      throw new PanelException("There is nothing to compute. Give one such as \"ratio = a / b\".");
    }
    Coefficients all =
        coefficients.functions(List.copyOf(functions.keySet()), List.copyOf(functions.values()));
    Coefficients normal =
        new Coefficients(
            all.terms(),
            all.labels(),
            all.values(),
            all.covariance(),
            Coefficients.LARGE_SAMPLE,
            all.root());
    notes.add("Standard errors: delta method.");
    return new Estimates(
            estimation()
                .derive("Functions of the coefficients", normal, notes, estimation().warnings()))
        .level(level);
  }

  /** A row for each term: term, coef, se, statistic, p, lower, upper. */
  public final Table tidy() {
    return Table.create(
        estimation().title(),
        StringColumn.create("term", terms()),
        column("coef", j -> coefficients.values()[j]),
        column("se", coefficients::se),
        column("statistic", coefficients::ratio),
        column("p", coefficients::pValue),
        column("lower", j -> coefficients.interval(j, level).lower()),
        column("upper", j -> coefficients.interval(j, level).upper()));
  }

  /** The rows, units, regressors and instruments that were left out, by reason. */
  public final List<Dropped> dropped() {
    return estimation().dropped();
  }

  /** The warnings at the top of the table. */
  public final List<String> warnings() {
    return estimation().warnings();
  }

  @Override
  protected Document document() {
    return estimation().document(level);
  }

  private Estimation estimation() {
    return writeUp.get();
  }

  private DoubleColumn column(String name, IntToDoubleFunction value) {
    return DoubleColumn.create(
        name, IntStream.range(0, terms().size()).mapToDouble(value).toArray());
  }

  private int find(String term) {
    return coefficients
        .indexOf(term)
        .orElseThrow(() -> new PanelException(estimation().whyNo(term)));
  }
}
