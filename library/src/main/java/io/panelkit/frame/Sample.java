package io.panelkit.frame;

import io.panelkit.base.Dropped;
import io.panelkit.base.Dropped.Kind;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.formula.Term.Atom;
import io.panelkit.numeric.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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
  private final List<Dropped> dropped = new ArrayList<>();

  /**
   * The rows that have the {@code outcome} and every one of {@code terms}. Give a variable that
   * groups rows, such as a cluster, as {@link Term#factor}.
   */
  public static Sample of(Frame frame, Expression outcome, Collection<Term> terms) {
    return new Sample(frame, outcome, terms);
  }

  private Sample(Frame frame, Expression outcome, Collection<Term> terms) {
    frame.verifyKeys();
    this.frame = frame;
    this.index = frame.index();
    BitSet kept = frame.selected();
    count(
        Kind.ROWS,
        "with no " + frame.unit() + frame.time().map(time -> " or no " + time).orElse(""),
        frame.source().rows() - index.rows());
    count(Kind.ROWS, "outside " + frame.condition().orElse(""), index.rows() - kept.cardinality());
    int selectedUnits = frame.condition().isEmpty() ? index.units() : unitsWithRows(kept).length;
    count(Kind.UNITS, "wholly outside it", index.units() - selectedUnits);
    evaluate(outcome, terms, kept);
    if (kept.isEmpty()) {
      throw new PanelException(
          "No row has every variable of the model. Left out: "
              + dropped.stream().map(Dropped::toString).collect(Collectors.joining("; "))
              + "."
              + frame
                  .time()
                  .map(time -> index.timeline().advice(time))
                  .filter(advice -> !advice.isEmpty())
                  .orElse(" Use fewer lags, or leave out the variables that are missing."));
    }
    rows = kept.cardinality() == index.rows() ? null : Rows.of(kept);
    indexUnits = rows == null ? IntStream.range(0, index.units()).toArray() : unitsWithRows(kept);
    count(Kind.UNITS, "with no complete row", selectedUnits - indexUnits.length);
    unitStart = rows == null ? index.starts() : starts(rows);
    periods = frame.time().isEmpty() ? index.periods() : Rows.pick(index.periods(), rows);
    numbers.replaceAll((expression, values) -> Rows.pick(values, rows));
    factors.replaceAll((expression, factor) -> factor.on(rows));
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

  /** An expression's values. NaN occurs only if the sample was not told to need it. */
  public double[] values(Expression expression) {
    return numbers.computeIfAbsent(expression, key -> Rows.pick(frame.values(key), rows));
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
    return atom.factor() || frame.isText(atom.expression());
  }

  private void evaluate(Expression outcome, Collection<Term> terms, BitSet kept) {
    List<Atom> atoms = terms.stream().flatMap(term -> term.atoms().stream()).distinct().toList();
    Design.refuseIfTooLarge(index.rows(), atoms.size(), "The model's variables");
    List<Expression> numeric =
        Stream.concat(
                Stream.of(outcome),
                atoms.stream().filter(atom -> !isFactor(atom)).map(Atom::expression))
            .distinct()
            .toList();
    double[][] values = new double[numeric.size()][];
    BitSet[] missing = new BitSet[numeric.size()];
    Parallel.ranges(
        values.length,
        index.rows() > Rows.GRAIN ? 1 : values.length,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            values[j] = frame.values(numeric.get(j));
            missing[j] = missing(values[j]);
          }
        });
    IntStream.range(0, values.length).forEach(j -> numbers.put(numeric.get(j), values[j]));
    require(outcome, missing[0], kept);
    for (Atom atom : atoms) {
      if (isFactor(atom)) {
        int[] codes = factors.computeIfAbsent(atom.expression(), frame::factor).codes();
        BitSet absent = new BitSet();
        IntStream.range(0, codes.length).filter(row -> codes[row] < 0).forEach(absent::set);
        require(atom.expression(), absent, kept);
      } else {
        require(atom.expression(), missing[numeric.indexOf(atom.expression())], kept);
      }
    }
  }

  private static BitSet missing(double[] values) {
    BitSet missing = new BitSet();
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        missing.set(row);
      }
    }
    return missing;
  }

  private void require(Expression expression, BitSet missing, BitSet kept) {
    int before = kept.cardinality();
    kept.andNot(missing);
    count(Kind.ROWS, "with no " + expression.name(), before - kept.cardinality());
  }

  private void count(Kind kind, String reason, int count) {
    if (count > 0) {
      dropped.add(Dropped.of(kind, reason, count));
    }
  }

  private int[] unitsWithRows(BitSet kept) {
    int[] units = new int[index.units()];
    int found = 0;
    int next = -1;
    for (int unit = 0; unit < units.length; unit++) {
      next = next >= index.start(unit) ? next : kept.nextSetBit(index.start(unit));
      if (next < 0) {
        break;
      }
      if (next < index.start(unit + 1)) {
        units[found++] = unit;
      }
    }
    return Arrays.copyOf(units, found);
  }

  private int[] starts(int[] kept) {
    int[] starts = new int[indexUnits.length + 1];
    int row = 0;
    for (int unit = 0; unit < indexUnits.length; unit++) {
      int end = index.start(indexUnits[unit] + 1);
      while (row < kept.length && kept[row] < end) {
        row++;
      }
      starts[unit + 1] = row;
    }
    return starts;
  }

  /** An expression as a column. */
  public Variable variable(Expression expression) {
    return new Variable(
        expression.name(), expression.name(), Term.of(expression), values(expression));
  }
}
