package io.panelkit.frame;

import io.panelkit.base.Dropped;
import io.panelkit.base.Dropped.Kind;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import io.panelkit.formula.Term.Atom;
import io.panelkit.numeric.Parallel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Evaluates a model's variables in every row of the index, and finds the rows that meet {@code
 * where} and have them all. A {@link Sample} is made of those rows.
 */
final class CompleteRows {
  final BitSet kept;
  final Map<Expression, Numbers> numbers = new HashMap<>();
  final Map<Expression, Factor> factors = new HashMap<>();
  final List<Dropped> dropped = new ArrayList<>();

  /** The regressors that hold dates. */
  final List<String> dates = new ArrayList<>();

  /** How many units have a row that meets {@code where}. */
  final int selectedUnits;

  private final Frame frame;
  private final PanelIndex index;
  private final BitSet incomplete = new BitSet();

  CompleteRows(Frame frame, Expression outcome, Collection<Term> terms) {
    frame.verifyKeys();
    this.frame = frame;
    index = frame.index();
    kept = frame.selected();
    count(
        Kind.ROWS,
        "with no " + frame.unit() + frame.time().map(time -> " or no " + time).orElse(""),
        frame.source().rows() - index.rows());
    count(Kind.ROWS, "outside " + frame.condition().orElse(""), index.rows() - kept.cardinality());
    selectedUnits = frame.condition().isEmpty() ? index.units() : index.unitsWith(kept).length;
    count(Kind.UNITS, "wholly outside it", index.units() - selectedUnits);
    evaluate(outcome, terms);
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
  }

  /** A regressor's values in every row of the index. A date counts days. */
  static Numbers regressor(Frame frame, Expression expression) {
    return frame.isDate(expression)
        ? Numbers.of(new Evaluator(frame).days(expression).orElseThrow())
        : frame.sharedValues(expression);
  }

  /** Notes what was left out. A cross-section's units are its rows, which have been counted. */
  static void count(List<Dropped> dropped, Frame frame, Kind kind, String reason, int count) {
    if (count > 0 && !(kind == Kind.UNITS && frame.isCrossSection())) {
      dropped.add(Dropped.of(kind, reason, count));
    }
  }

  /** The complete rows that are not kept, but come one period before a row that is. */
  BitSet predecessors() {
    int[] before = index.lagged(1);
    BitSet earlier = new BitSet();
    kept.stream().map(row -> before[row]).filter(row -> row >= 0).forEach(earlier::set);
    earlier.andNot(kept);
    earlier.andNot(incomplete);
    return earlier;
  }

  private void evaluate(Expression outcome, Collection<Term> terms) {
    Set<Atom> atoms = new LinkedHashSet<>();
    terms.forEach(term -> atoms.addAll(term.atoms()));
    Design.refuseIfTooLarge(index.rows(), atoms.size(), "The model's variables");
    List<Expression> numeric = new ArrayList<>(List.of(outcome));
    for (Atom atom : atoms) {
      if (!Design.isFactor(frame, atom) && !numeric.contains(atom.expression())) {
        numeric.add(atom.expression());
      }
    }
    List<Numbers> values =
        Parallel.byColumn(
            numeric.size(),
            index.rows(),
            j -> j == 0 ? frame.sharedValues(outcome) : regressor(frame, numeric.get(j)));
    List<BitSet> missing =
        Parallel.byColumn(values.size(), index.rows(), j -> values.get(j).missing());
    for (int j = 0; j < values.size(); j++) {
      numbers.put(numeric.get(j), values.get(j));
      if (frame.isDate(numeric.get(j))) {
        dates.add(numeric.get(j).name());
      }
    }
    require(outcome, missing.get(0));
    for (Atom atom : atoms) {
      Expression expression = atom.expression();
      require(
          expression,
          Design.isFactor(frame, atom)
              ? missing(factors.computeIfAbsent(expression, frame::factor).codes())
              : missing.get(numeric.indexOf(expression)));
    }
  }

  private static BitSet missing(int[] codes) {
    BitSet missing = new BitSet();
    for (int row = 0; row < codes.length; row++) {
      if (codes[row] < 0) {
        missing.set(row);
      }
    }
    return missing;
  }

  private void require(Expression expression, BitSet missing) {
    if (!missing.isEmpty()) {
      int before = kept.cardinality();
      kept.andNot(missing);
      incomplete.or(missing);
      count(Kind.ROWS, "with no " + expression.name(), before - kept.cardinality());
    }
  }

  private void count(Kind kind, String reason, int count) {
    count(dropped, frame, kind, reason, count);
  }
}
