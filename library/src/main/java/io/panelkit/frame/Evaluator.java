package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Builtin;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.Binary;
import io.panelkit.formula.Expression.Call;
import io.panelkit.formula.Expression.Constant;
import io.panelkit.formula.Expression.Quoted;
import io.panelkit.formula.Expression.Reference;
import io.panelkit.formula.Expression.Shift;
import io.panelkit.formula.Operator;
import io.panelkit.io.ColumnNotes;
import io.panelkit.io.StrayWords;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** Computes expressions on every row of a frame. As in Stata, log(0) and 1/0 are missing. */
final class Evaluator {
  private final Frame frame;
  private final PanelIndex index;

  Evaluator(Frame frame) {
    this.frame = frame;
    this.index = frame.index();
  }

  double[] numbers(Expression expression) {
    Interrupts.check();
    if (expression instanceof Reference column) {
      return column(column.name());
    }
    if (expression instanceof Constant constant) {
      return byRow(row -> constant.value());
    }
    if (expression instanceof Shift shift) {
      frame.requireTime(shift.name());
      return shifted(numbers(shift.of()), shift.lag(), shift.differences());
    }
    if (expression instanceof Call call) {
      if (call.function() == Builtin.MISSING && frame.isText(call.argument())) {
        int[] codes = factor(call.argument()).codes();
        return byRow(row -> codes[row] < 0 ? 1 : 0);
      }
      double[] x = numbers(call.argument());
      return into(x, row -> call.function().apply(x[row]));
    }
    if (expression instanceof Binary binary) {
      return combined(binary);
    }
    throw new PanelException(
        "The text "
            + expression.name()
            + " stands where a number is needed. Compare it with a text column using == or !=. For"
            + " a column's name, use backticks.");
  }

  Factor factor(Expression expression) {
    if (isTime(expression)) {
      Timeline timeline = index.timeline();
      return new Factor(index.periods(), timeline.periods(), timeline::label);
    }
    if (expression instanceof Reference column && frame.derived(column.name()) == null) {
      Column<?> values = frame.source().column(column.name());
      return Coding.of(values).labelled(ColumnNotes.of(values)).on(index.order());
    }
    if (expression instanceof Shift shift && shift.differences() == 0) {
      frame.requireTime(shift.name());
      return factor(shift.of()).on(index.lagged(shift.lag()));
    }
    return Coding.of(numbers(expression));
  }

  /** What keeps a text column that is meant as numbers from holding them. */
  Optional<String> strayWords(Expression text) {
    if (text instanceof Shift shift) {
      return strayWords(shift.of());
    }
    return !isTime(text) && frame.source().column(text.name()) instanceof StringColumn column
        ? StrayWords.in(column)
        : Optional.empty();
  }

  private double[] column(String name) {
    double[] derived = frame.derived(name);
    if (derived != null) {
      return derived.clone();
    }
    if (frame.source().isNumeric(name)) {
      return frame.source().numbers(name, index.order());
    }
    if (isTime(new Reference(name))) {
      Timeline timeline = index.timeline();
      return byRow(row -> timeline.tickAt(timeline.position(index.period(row))));
    }
    Optional<String> stray = strayWords(new Reference(name));
    if (stray.isPresent()) {
      throw new PanelException(stray.get());
    }
    Factor text = factor(new Reference(name));
    String example = text.levels() == 0 ? "…" : text.level().apply(0);
    throw new PanelException(
        "The column '"
            + name
            + "' holds text, such as '"
            + example
            + "', where numbers are needed. For a dummy, write I("
            + name
            + " == '"
            + example
            + "').");
  }

  double[] shifted(double[] levels, int lag, int differences) {
    double[] values = levels;
    for (int order = 0; order < differences; order++) {
      double[] level = values;
      int[] before = index.lagged(1);
      values = byRow(row -> before[row] < 0 ? Double.NaN : level[row] - level[before[row]]);
    }
    if (lag == 0) {
      return values;
    }
    double[] current = values;
    int[] earlier = index.lagged(lag);
    return byRow(row -> earlier[row] < 0 ? Double.NaN : current[earlier[row]]);
  }

  private double[] combined(Binary binary) {
    Operator operator = binary.operator();
    if (operator.isComparison()) {
      if (isTime(binary.left())
          && frame.isText(binary.left())
          && binary.right() instanceof Constant number) {
        return comparedWithPeriod(operator, number.name());
      }
      if (isTime(binary.left()) && binary.right() instanceof Quoted period) {
        return comparedWithPeriod(operator, period.text());
      }
      if (isTextual(binary.left()) || isTextual(binary.right())) {
        return comparedAsText(binary);
      }
    }
    double[] a = numbers(binary.left());
    double[] b = numbers(binary.right());
    return into(a, row -> operator.apply(a[row], b[row]));
  }

  private double[] comparedWithPeriod(Operator operator, String text) {
    Timeline timeline = index.timeline();
    String time = frame.time().orElseThrow();
    List<String> labels = IntStream.range(0, timeline.periods()).mapToObj(timeline::label).toList();
    Column<?> written = frame.source().column(time);
    int period =
        Names.find(text, labels)
            .map(labels::indexOf)
            .or(
                () ->
                    IntStream.range(0, index.rows())
                        .filter(
                            row -> written.getUnformattedString(index.tableRow(row)).equals(text))
                        .mapToObj(index::period)
                        .findFirst())
            .orElseThrow(() -> new PanelException(Names.unknown("period", text, labels)));
    return byRow(row -> operator.apply(index.period(row), period));
  }

  private double[] comparedAsText(Binary binary) {
    if (!isTextual(binary.left()) || !isTextual(binary.right())) {
      Expression text = isTextual(binary.left()) ? binary.left() : binary.right();
      throw new PanelException(
          "In "
              + binary.name()
              + ", "
              + text.name()
              + " is text and the other side is a number. Put quotes round a value to compare it"
              + " with text, and none to compare it with numbers.");
    }
    Operator operator = binary.operator();
    if (operator != Operator.EQUAL
        && operator != Operator.UNEQUAL
        && !isDate(binary.left())
        && !isDate(binary.right())) {
      throw new PanelException(
          "In "
              + binary.name()
              + ", text is put in order. Text can be compared with == and != only.");
    }
    IntFunction<String> a = texts(binary.left(), binary.right());
    IntFunction<String> b = texts(binary.right(), binary.left());
    return byRow(
        row -> {
          String left = a.apply(row);
          String right = b.apply(row);
          return left.isEmpty() || right.isEmpty()
              ? Double.NaN
              : operator.apply(left.compareTo(right), 0);
        });
  }

  /** Each row's text, empty where it is missing. ISO dates sort as text. */
  private IntFunction<String> texts(Expression expression, Expression other) {
    if (expression instanceof Quoted quoted) {
      if (quoted.text().isEmpty()) {
        throw new PanelException(
            "Empty text is a missing value. Test for it with missing(" + other.name() + ").");
      }
      if (isDate(other) && !quoted.text().matches("\\d{4}-\\d\\d-\\d\\d")) {
        throw new PanelException(
            "The date " + quoted.name() + " is not in ISO form. Write it as '2019-07-31'.");
      }
      return row -> quoted.text();
    }
    Factor factor = factor(expression);
    return row -> factor.codes()[row] < 0 ? "" : factor.level().apply(factor.codes()[row]);
  }

  private boolean isTextual(Expression expression) {
    return expression instanceof Quoted || frame.isText(expression);
  }

  private boolean isDate(Expression expression) {
    return expression instanceof Reference
        && frame.isText(expression)
        && frame.source().column(expression.name()) instanceof DateColumn;
  }

  private boolean isTime(Expression expression) {
    return expression instanceof Reference
        && frame.time().filter(expression.name()::equals).isPresent();
  }

  private double[] byRow(IntToDoubleFunction value) {
    return into(new double[index.rows()], value);
  }

  private static double[] into(double[] target, IntToDoubleFunction value) {
    Parallel.ranges(
        target.length,
        Rows.GRAIN,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double x = value.applyAsDouble(row);
            target[row] = Double.isInfinite(x) ? Double.NaN : x;
          }
        });
    return target;
  }
}
