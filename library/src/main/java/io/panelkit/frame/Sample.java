package io.panelkit.frame;

import io.panelkit.base.Dropped;
import io.panelkit.base.Dropped.Kind;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.formula.Term.Atom;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Rounding;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * The rows that a model can use: those that meet {@code where} and have every variable. Lags are
 * built first, from all rows. Rows and units are numbered afresh from 0, in the index's order.
 *
 * <p>A sample holds large arrays, so a fit must not keep one: it builds the sample again.
 */
public final class Sample {

  private final Frame frame;
  private final PanelIndex index;
  private final int @Nullable [] rows;
  private final int[] unitStart;
  private final int[] indexUnits;
  private final int[] periods;
  private final Map<Expression, double[]> numbers = new HashMap<>();
  private final Map<Expression, Factor> factors = new HashMap<>();

  /** The sums of squares that are known already, by their arrays. */
  private final IdentityHashMap<double[], Double> squares = new IdentityHashMap<>();

  private final List<Dropped> dropped = new ArrayList<>();

  private final BitSet borrowed = new BitSet();
  private final Map<String, String> bases = new ConcurrentHashMap<>();
  private final Map<Expression, Double> precisions = new ConcurrentHashMap<>();
  private final List<String> dates = new ArrayList<>();
  private volatile int @Nullable [] changes;

  /**
   * The rows that have the {@code outcome} and every one of {@code terms}. Give a variable that
   * groups rows, such as a cluster, as {@link Term#factor}.
   */
  public static Sample of(Frame frame, Expression outcome, Collection<Term> terms) {
    return new Sample(frame, outcome, terms, false);
  }

  /**
   * The same for a model in first differences. A row that {@code where} leaves out is borrowed if
   * the next period's row is chosen, so that the chosen row has its change.
   */
  public static Sample withPredecessors(Frame frame, Expression outcome, Collection<Term> terms) {
    return new Sample(frame, outcome, terms, true);
  }

  private Sample(Frame frame, Expression outcome, Collection<Term> terms, boolean borrows) {
    CompleteRows complete = new CompleteRows(frame, outcome, terms);
    this.frame = frame;
    this.index = frame.index();
    dropped.addAll(complete.dropped);
    dates.addAll(complete.dates);
    BitSet kept = complete.kept;
    BitSet lent = borrows && frame.condition().isPresent() ? complete.predecessors() : new BitSet();
    kept.or(lent);
    rows = kept.cardinality() == index.rows() ? null : Rows.of(kept);
    if (!lent.isEmpty()) {
      IntStream.range(0, kept.cardinality())
          .filter(row -> lent.get(indexRow(row)))
          .forEach(borrowed::set);
    }
    indexUnits = rows == null ? Places.all(index.units()) : index.unitsWith(kept);
    count(Kind.UNITS, "with no complete row", complete.selectedUnits - indexUnits.length);
    unitStart = rows == null ? index.starts() : Places.startsAmong(index.starts(), rows);
    periods = frame.time().isEmpty() ? index.periods() : Rows.pick(index.periods(), rows);
    complete.numbers.forEach(
        (expression, all) -> {
          numbers.put(expression, Rows.pick(all.values(), rows));
          if (rows == null) {
            squares.put(all.values(), all.squares());
          }
        });
    complete.factors.forEach((expression, factor) -> factors.put(expression, factor.on(rows)));
  }

  private Sample(Sample whole, int[] picked) {
    frame = whole.frame;
    index = whole.index;
    BitSet kept = new BitSet();
    IntStream.of(picked).map(whole::indexRow).forEach(kept::set);
    int[] own = Rows.of(kept);
    rows = own;
    indexUnits = index.unitsWith(kept);
    unitStart = Places.startsAmong(index.starts(), own);
    periods = frame.time().isEmpty() ? whole.periods : Rows.pick(whole.periods, picked);
    whole.numbers.forEach(
        (expression, values) -> numbers.put(expression, Rows.pick(values, picked)));
    whole.factors.forEach((expression, factor) -> factors.put(expression, factor.on(picked)));
    dropped.addAll(whole.dropped);
    dates.addAll(whole.dates);
  }

  /** This sample without the rows that an estimator cannot use. It must leave some. */
  public Sample without(IntPredicate unusable, Kind kind, String reason) {
    int[] picked = Places.where(rows(), unusable.negate());
    if (picked.length == rows()) {
      return this;
    }
    Sample rest = new Sample(this, picked);
    rest.count(kind, reason, kind == Kind.UNITS ? units() - rest.units() : rows() - rest.rows());
    return rest;
  }

  public Frame frame() {
    return frame;
  }

  public PanelIndex index() {
    return index;
  }

  public int rows() {
    return unitStart[units()];
  }

  public int units() {
    return indexUnits.length;
  }

  /** Each unit's first row, then the number of rows. Leave it as it is. */
  public int[] unitStarts() {
    return unitStart;
  }

  /** Each row's period on the index's timeline; empty for clustered data. Leave it as it is. */
  public int[] periods() {
    return periods;
  }

  /** A unit's number in the index. */
  public int indexUnit(int unit) {
    return indexUnits[unit];
  }

  /** A row's number in the index. */
  public int indexRow(int row) {
    return rows == null ? row : rows[row];
  }

  public String unitLabel(int unit) {
    return index.unitLabel(indexUnits[unit]);
  }

  /** Whether a row, not its unit's first, comes one period after the row before it. */
  public boolean follows(int row) {
    Timeline timeline = index.timeline();
    return timeline.position(periods[row]) - timeline.position(periods[row - 1]) == 1;
  }

  /** How many of each unit's rows {@link #follows follow} another. Leave it as it is. */
  public int[] changesByUnit() {
    int[] counts = changes;
    if (counts == null) {
      counts = new int[units()];
      for (int unit = 0; unit < counts.length; unit++) {
        counts[unit] = changes(unit);
      }
      changes = counts;
    }
    return counts;
  }

  /** Whether a unit lacks a period between its first row and its last. */
  public boolean hasGap(int unit) {
    Timeline timeline = index.timeline();
    int first = unitStart[unit];
    int last = unitStart[unit + 1] - 1;
    return timeline.position(periods[last]) - timeline.position(periods[first]) > last - first;
  }

  /**
   * An expression's values, which may be the user's own array: leave it as it is. NaN occurs only
   * if the sample was not told to need it.
   */
  public double[] values(Expression expression) {
    return numbers.computeIfAbsent(
        expression, key -> Rows.pick(frame.sharedValues(key).values(), rows));
  }

  /** The same for a variable that may hold dates, which then count days. */
  public double[] regressor(Expression expression) {
    return numbers.computeIfAbsent(
        expression, key -> Rows.pick(CompleteRows.regressor(frame, key).values(), rows));
  }

  /** An expression as a factor, with the levels that occur in the sample. */
  public Factor factor(Expression expression) {
    return factors.computeIfAbsent(expression, key -> frame.factor(key).on(rows));
  }

  /** The columns of these terms, each factor without its first level, as beside a constant. */
  public List<Variable> variables(List<Term> terms) {
    return new Design(this, terms).variables(true);
  }

  /**
   * The columns of a formula's terms, without {@code _cons}. With no constant, the first factor
   * keeps all its levels.
   */
  public List<Variable> variables(Formula formula) {
    return new Design(this, formula.terms()).variables(formula.constant());
  }

  /** The rows that serve only to be differenced against. Leave it as it is. */
  public BitSet borrowed() {
    return borrowed;
  }

  /** The base levels of the factors so far expanded, as terms, each with its factor. */
  public Map<String, String> bases() {
    return Map.copyOf(bases);
  }

  /** The code of a factor's level, given by its value or its label, in quotes or not. */
  public int level(Expression expression, String given) {
    Factor factor = factor(expression);
    String bare = given.replaceFirst("^(['\"])(.*)\\1$", "$2");
    return Stream.of(factor.level(), factor.label())
        .flatMapToInt(
            names ->
                IntStream.range(0, factor.levels()).filter(code -> names.apply(code).equals(bare)))
        .findFirst()
        .orElseThrow(
            () ->
                PanelException.of(
                    "No row of the sample has %s = %s. Its levels are: %s.",
                    expression.name(),
                    bare,
                    Names.list(
                        IntStream.range(0, factor.levels()).mapToObj(factor.level()).toList())));
  }

  /** Doubts about the data, which a fit should repeat. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(frame.warnings());
    for (String date : dates) {
      warnings.add(
          "%1$s holds dates, so it has one slope, per day. For an effect of each date, write i.%1$s."
              .formatted(date));
    }
    return warnings;
  }

  /** The rows and units left out, by reason. */
  public List<Dropped> dropped() {
    return List.copyOf(dropped);
  }

  /** A table of one value for each row, keyed by unit and time. Rows holding NaN are left out. */
  public Table keyed(String name, double[] values) {
    int[] present =
        IntStream.range(0, values.length).filter(row -> !Double.isNaN(values[row])).toArray();
    Table table = frame.keys(name, IntStream.of(present).map(this::indexRow).toArray());
    return table.addColumns(
        DoubleColumn.create(
            table.containsColumn(name) ? name + "_" : name, Rows.pick(values, present)));
  }

  boolean isFactor(Atom atom) {
    return Design.isFactor(frame, atom);
  }

  void noteBase(String level, String factor) {
    bases.put(level, factor);
  }

  /** A product of {@code parts} as a column. */
  Variable variable(String name, String label, Term term, double[] values, List<Atom> parts) {
    return new Variable(
        name,
        label,
        term,
        values,
        parts,
        precision(parts),
        squares.getOrDefault(values, Double.NaN));
  }

  /** The inherited rounding error of a product, as a share of its size. */
  private double precision(List<Atom> parts) {
    double share = 0;
    for (Atom part : parts) {
      if (!part.factor()) {
        Expression expression = part.expression();
        double inherited = precisions.computeIfAbsent(expression, key -> Precision.of(frame, key));
        share +=
            inherited == 0 && parts.size() > 1 && Rounding.isSinglePrecision(values(expression))
                ? Rounding.SINGLE
                : inherited;
      }
    }
    return share;
  }

  private void count(Kind kind, String reason, int count) {
    CompleteRows.count(dropped, frame, kind, reason, count);
  }

  private int changes(int unit) {
    int count = unitStart[unit + 1] - unitStart[unit] - 1;
    if (hasGap(unit)) {
      for (int row = unitStart[unit] + 1; row < unitStart[unit + 1]; row++) {
        count -= follows(row) ? 0 : 1;
      }
    }
    return count;
  }

  /** An expression as a column. */
  public Variable variable(Expression expression) {
    Term term = Term.of(expression);
    return variable(expression.name(), expression.name(), term, values(expression), term.atoms());
  }
}
