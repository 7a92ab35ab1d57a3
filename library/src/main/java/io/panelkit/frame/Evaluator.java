package io.panelkit.frame;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Builtin;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.Aggregate;
import io.panelkit.formula.Expression.Binary;
import io.panelkit.formula.Expression.Call;
import io.panelkit.formula.Expression.Constant;
import io.panelkit.formula.Expression.ListCall;
import io.panelkit.formula.Expression.Quoted;
import io.panelkit.formula.Expression.Reference;
import io.panelkit.formula.Expression.Shift;
import io.panelkit.formula.Operator;
import io.panelkit.formula.Statistic;
import io.panelkit.io.ColumnNotes;
import io.panelkit.io.StrayWords;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** Computes expressions on every row of a frame. As in Stata, log(0) and 1/0 are missing. */
final class Evaluator {
  private final Frame frame;
  private final PanelIndex index;
  private final @Nullable Groups groups;
  private final IdentityHashMap<Expression, double[]> held = new IdentityHashMap<>();

  Evaluator(Frame frame) {
    this(frame, null);
  }

  /** An evaluator in which {@code mean(x)} and the like are taken over these groups. */
  Evaluator(Frame frame, @Nullable Groups groups) {
    this.frame = frame;
    this.groups = groups;
    this.index = frame.index();
  }

  double[] numbers(Expression expression) {
    Interrupts.check();
    double[] known = held.get(expression);
    if (known != null) {
      return known.clone();
    }
    if (expression instanceof Reference column) {
      return column(column.name());
    }
    if (expression instanceof Constant constant) {
      return byRow(row -> constant.value());
    }
    if (expression instanceof Shift shift) {
      frame.requireTime(shift.name());
      Optional<double[]> dates =
          shift.differences() > 0 && !countsPeriods(shift) && frame.isText(shift.of())
              ? days(shift.of())
              : Optional.empty();
      return shifted(dates.orElseGet(() -> toShift(shift)), shift.lag(), shift.differences());
    }
    if (expression instanceof Call call) {
      return called(call);
    }
    if (expression instanceof ListCall call) {
      return listed(call);
    }
    if (expression instanceof Aggregate aggregate) {
      return aggregated(aggregate);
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
    if (Dates.isDateType(frame.source().column(name))) {
      throw new PanelException(
          "The column '%s' holds dates, where numbers are needed. Take year(%s) or month(%s), or subtract a date to count the days: %s - '2020-01-01'."
              .formatted(name, name, name, name));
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

  /**
   * What a shift is taken of. The shift makes a new array, so a column need not be copied first.
   */
  private double[] toShift(Shift shift) {
    boolean moves = shift.lag() != 0 || shift.differences() > 0;
    return moves && shift.of() instanceof Reference && !held.containsKey(shift.of())
        ? frame.sharedValues(shift.of()).values()
        : numbers(shift.of());
  }

  double[] shifted(double[] levels, int lag, int differences) {
    double[] values = levels;
    for (int order = 0; order < differences; order++) {
      double[] level = values;
      double[] before = Rows.pickOrMissing(level, index.lagged(1));
      values = into(before, row -> level[row] - before[row]);
    }
    return lag == 0 ? values : Rows.pickOrMissing(values, index.lagged(lag));
  }

  /** Each row's date in days, if the expression is a date or a lag of one. */
  Optional<double[]> days(Expression expression) {
    if (expression instanceof Quoted date) {
      return Dates.parse(date.text()).stream().mapToObj(day -> byRow(row -> day)).findFirst();
    }
    return frame.isText(expression) ? read(expression, Dates::days) : Optional.empty();
  }

  /** Reads a column of the table, or the column under a lag, in the order of the index. */
  private Optional<double[]> read(
      Expression expression, Function<Column<?>, Optional<double[]>> reader) {
    if (expression instanceof Shift shift && shift.differences() == 0) {
      frame.requireTime(shift.name());
      return read(shift.of(), reader).map(values -> shifted(values, shift.lag(), 0));
    }
    return expression instanceof Reference && frame.derived(expression.name()) == null
        ? reader
            .apply(frame.source().column(expression.name()))
            .map(values -> Rows.pick(values, index.order()))
        : Optional.empty();
  }

  private double[] called(Call call) {
    if (call.function() == Builtin.MISSING) {
      double[] x = presence(call.argument());
      return into(x, row -> Double.isNaN(x[row]) ? 1 : 0);
    }
    double[] x = call.function().takesDate() ? calendar(call) : numbers(call.argument());
    return into(x, row -> call.function().apply(x[row]));
  }

  /** Numbers that are missing just where an expression is, even if that is text. */
  private double[] presence(Expression expression) {
    if (!frame.isText(expression)) {
      return numbers(expression);
    }
    int[] codes = factor(expression).codes();
    return byRow(row -> codes[row] < 0 ? Double.NaN : 1);
  }

  /** Plain numbers pass for periods only if they are the panel's time, or Stata's dates. */
  private double[] calendar(Call call) {
    Function<Column<?>, Optional<double[]>> periods =
        column ->
            column instanceof StringColumn
                    || isTime(new Reference(column.name()))
                    || ColumnNotes.of(column).periods() != null
                ? Dates.periods(column)
                : Optional.empty();
    return days(call.argument())
        .or(() -> read(call.argument(), periods))
        .orElseThrow(
            () ->
                new PanelException(
                    "In %s, %s is not a date. Give a column of dates, or of periods such as 2019Q3. For a number such as 201907, write floor(x / 100) or mod(x, 100)."
                        .formatted(call.name(), call.argument().name())));
  }

  private double[] combined(Binary binary) {
    Operator operator = binary.operator();
    if (operator.isComparison()) {
      return new Comparer(frame, this, binary).truth();
    }
    Optional<double[]> later =
        operator == Operator.MINUS
                && !(countsPeriods(binary.left()) && countsPeriods(binary.right()))
            ? days(binary.left())
            : Optional.empty();
    Optional<double[]> earlier = later.flatMap(dates -> days(binary.right()));
    double[] a = earlier.isPresent() ? later.orElseThrow() : numbers(binary.left());
    double[] b = earlier.orElseGet(() -> numbers(binary.right()));
    return into(a, row -> operator.apply(a[row], b[row]));
  }

  /** The panel's time, or a lag of it. Two of these are a number of periods apart, not of days. */
  private boolean countsPeriods(Expression expression) {
    return expression instanceof Shift shift
        ? countsPeriods(shift.of())
        : isTime(expression) && frame.indexing().kind() != Indexing.Kind.CONSECUTIVE;
  }

  private double[] listed(ListCall call) {
    List<Expression> arguments = call.arguments();
    Expression first = arguments.get(0);
    return switch (call.function()) {
      case COND -> {
        double[] test = numbers(first);
        double[] yes = numbers(arguments.get(1));
        double[] no = numbers(arguments.get(2));
        yield into(
            test,
            row -> Double.isNaN(test[row]) ? Double.NaN : test[row] != 0 ? yes[row] : no[row]);
      }
      case INLIST -> holding(first, () -> folded(call.comparisons(), Operator.OR::apply));
      case INRANGE -> holding(first, () -> folded(call.comparisons(), Operator.AND::apply));
      case MIN -> folded(arguments, (a, b) -> Double.isNaN(a) || b < a ? b : a);
      case MAX -> folded(arguments, (a, b) -> Double.isNaN(a) || b > a ? b : a);
      case MOD -> folded(arguments, Operator.REMAINDER::apply);
      case GROUP -> {
        List<Factor> keys = arguments.stream().map(this::factor).toList();
        int[] codes = Groups.crossed(keys, index.rows()).codes();
        yield byRow(row -> codes[row] < 0 ? Double.NaN : codes[row] + 1);
      }
    };
  }

  /** Computes {@code subject} once, however often {@code work} asks for it. */
  private double[] holding(Expression subject, Supplier<double[]> work) {
    if (!(subject instanceof Quoted) && !frame.isText(subject)) {
      held.put(subject, numbers(subject));
    }
    double[] result = work.get();
    held.remove(subject);
    return result;
  }

  private double[] folded(List<Expression> parts, DoubleBinaryOperator join) {
    double[] all = numbers(parts.get(0));
    for (Expression part : parts.subList(1, parts.size())) {
      double[] next = numbers(part);
      into(all, row -> join.applyAsDouble(all[row], next[row]));
    }
    return all;
  }

  /** Each row's group's statistic, over the rows that {@code where} keeps. */
  private double[] aggregated(Aggregate aggregate) {
    Groups members = Objects.requireNonNull(groups);
    Statistic statistic = aggregate.statistic();
    double[] x = statistic == Statistic.COUNT ? presence(aggregate.of()) : numbers(aggregate.of());
    if ((statistic == Statistic.FIRST || statistic == Statistic.LAST) && frame.time().isPresent()) {
      Factor periods = factor(new Reference(frame.time().orElseThrow()));
      members = Groups.of(members.factor(), Groups.of(periods, members.rows()).rows());
    }
    double[] results = members.each(statistic, x);
    int[] codes = members.factor().codes();
    return into(x, row -> codes[row] < 0 ? Double.NaN : results[codes[row]]);
  }

  boolean isTime(Expression expression) {
    return expression instanceof Reference
        && frame.time().filter(expression.name()::equals).isPresent();
  }

  double[] byRow(IntToDoubleFunction value) {
    return into(new double[index.rows()], value);
  }

  @CanIgnoreReturnValue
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
