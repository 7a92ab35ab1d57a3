package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.Binary;
import io.panelkit.formula.Expression.Constant;
import io.panelkit.formula.Expression.Quoted;
import io.panelkit.formula.Expression.Reference;
import io.panelkit.formula.Operator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** Compares numbers, text, dates and periods, row by row. True is 1, and false is 0. */
final class Comparer {
  private final Frame frame;
  private final Evaluator evaluator;
  private final Binary written;
  private final Operator operator;
  private final Expression left;
  private final Expression right;

  /** A side with no column in it goes on the right. */
  Comparer(Frame frame, Evaluator evaluator, Binary comparison) {
    boolean turned = isFixed(comparison.left()) && !isFixed(comparison.right());
    this.frame = frame;
    this.evaluator = evaluator;
    this.written = comparison;
    this.operator = turned ? comparison.operator().mirrored() : comparison.operator();
    this.left = turned ? comparison.right() : comparison.left();
    this.right = turned ? comparison.left() : comparison.right();
  }

  double[] truth() {
    if (evaluator.isTime(left) && right instanceof Quoted period) {
      return withPeriod(period.text());
    }
    if (evaluator.isTime(left) && frame.isText(left) && right instanceof Constant number) {
      return withPeriod(number.name());
    }
    if (!isTextual(left) && !isTextual(right)) {
      return ofNumbers();
    }
    if (!isTextual(left) || !isTextual(right)) {
      throw new PanelException(
          "In %s, %s is %s and the other side is a number. Put quotes round a value to compare it with text or a date, and none to compare it with numbers."
              .formatted(
                  written.name(),
                  (isTextual(left) ? left : right).name(),
                  frame.isDate(left) || frame.isDate(right) ? "a date" : "text"));
    }
    if (right instanceof Quoted quoted && quoted.text().isEmpty()) {
      throw new PanelException(
          "Empty text is a missing value. Test for it with missing(" + left.name() + ").");
    }
    boolean ordered = operator != Operator.EQUAL && operator != Operator.UNEQUAL;
    if (!ordered && !frame.isDate(left) && !frame.isDate(right)) {
      return ofText();
    }
    return ofDates().orElseThrow(this::unordered);
  }

  private double[] ofNumbers() {
    double[] a = evaluator.numbers(left);
    double[] b = evaluator.numbers(right);
    double single = isFixed(right) ? inSinglePrecision(b[0]) : Double.NaN;
    return evaluator.byRow(row -> operator.apply(a[row] == single ? b[row] : a[row], b[row]));
  }

  /**
   * What a Stata float holds in place of a number: 0.200000003 for 0.2. NaN where that would be a
   * round number in its own right, as 1 is for 0.99999999999.
   */
  private static double inSinglePrecision(double number) {
    float single = (float) number;
    boolean round =
        single == Math.rint(single) || Double.parseDouble(Float.toString(single)) == single;
    return round ? Double.NaN : single;
  }

  private double[] ofText() {
    TextValues texts = new TextValues(frame, evaluator);
    IntFunction<String> a = texts.of(left);
    IntFunction<String> b = texts.of(right);
    return evaluator.byRow(
        row -> {
          String one = a.apply(row);
          String other = b.apply(row);
          return one.isEmpty() || other.isEmpty()
              ? Double.NaN
              : operator.apply(one.equals(other) ? 0 : 1, 0);
        });
  }

  /** A cutoff with no time of day is compared with each row's day, whatever its hour. */
  private Optional<double[]> ofDates() {
    boolean byDay = right instanceof Quoted cutoff && !cutoff.text().contains(":");
    return evaluator
        .days(right)
        .flatMap(
            b ->
                evaluator
                    .days(left)
                    .map(
                        a ->
                            evaluator.byRow(
                                row ->
                                    operator.apply(byDay ? Math.floor(a[row]) : a[row], b[row]))));
  }

  private PanelException unordered() {
    if (frame.isDate(left) && right instanceof Quoted) {
      return new PanelException(
          "The date " + right.name() + " is not in ISO form. Write it as '2019-07-31'.");
    }
    return new PanelException(
        frame.isDate(left) || frame.isDate(right)
            ? "In " + written.name() + ", a date is compared with text. Give a date on each side."
            : "In "
                + written.name()
                + ", text is put in order. Text can be compared with == and != only.");
  }

  private double[] withPeriod(String text) {
    PanelIndex index = frame.index();
    Timeline timeline = index.timeline();
    List<String> labels = IntStream.range(0, timeline.periods()).mapToObj(timeline::label).toList();
    return Names.find(text, labels)
        .map(label -> withPlace(labels.indexOf(label)))
        .or(this::ofDates)
        .or(() -> periodWritten(text).map(this::withPlace))
        .or(() -> placeAmong(labels, text).map(this::withPlace))
        .orElseThrow(() -> new PanelException(Names.unknown("period", text, labels)));
  }

  private double[] withPlace(double place) {
    PanelIndex index = frame.index();
    return evaluator.byRow(row -> operator.apply(index.period(row), place));
  }

  /** The period of the first row whose time is spelled so. */
  private Optional<Double> periodWritten(String text) {
    PanelIndex index = frame.index();
    Column<?> times = frame.source().column(left.name());
    return IntStream.range(0, index.rows())
        .filter(row -> times.getUnformattedString(index.tableRow(row)).equals(text))
        .mapToObj(row -> (double) index.period(row))
        .findFirst();
  }

  /** Where a period that no row need have falls among the panel's: 2.5 is between 2 and 3. */
  private static Optional<Double> placeAmong(List<String> labels, String text) {
    StringColumn periods = StringColumn.create("periods", labels);
    try {
      double[] own = TimeColumn.read(periods).ticks();
      double[] all = TimeColumn.read(periods.append(text)).ticks();
      double cutoff = all[own.length];
      if (Double.isNaN(cutoff) || !Arrays.equals(own, Arrays.copyOf(all, own.length))) {
        return Optional.empty();
      }
      int found = Arrays.binarySearch(own, cutoff);
      return Optional.of(found >= 0 ? found : -found - 1.5);
    } catch (PanelException notAPeriod) {
      return Optional.empty();
    }
  }

  private boolean isTextual(Expression expression) {
    return expression instanceof Quoted || frame.isText(expression);
  }

  private static boolean isFixed(Expression expression) {
    return expression.flatten().allMatch(part -> !(part instanceof Reference));
  }
}
