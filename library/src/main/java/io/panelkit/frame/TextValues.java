package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.Binary;
import io.panelkit.formula.Expression.Constant;
import io.panelkit.formula.Expression.ListCall;
import io.panelkit.formula.Expression.Quoted;
import io.panelkit.formula.Expression.Reference;
import io.panelkit.formula.Expression.Shift;
import io.panelkit.formula.ListFunction;
import io.panelkit.formula.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * Expressions whose values are text: quoted text, a text column or its lag, and choices of these.
 */
record TextValues(Frame frame, Evaluator evaluator) {
  boolean isText(Expression expression) {
    if (expression instanceof ListCall call && call.function() == ListFunction.COND) {
      return call.arguments().stream().skip(1).anyMatch(this::isText);
    }
    if (expression instanceof Shift shift) {
      return frame.isText(shift) && isText(shift.of());
    }
    // The panel's time is a count of periods here, however it is written.
    return expression instanceof Quoted
        || (frame.isText(expression)
            && !evaluator.isTime(expression)
            && frame.source().column(expression.name()) instanceof StringColumn);
  }

  /** Each row's text, empty where it is missing. */
  IntFunction<String> of(Expression expression) {
    if (expression instanceof Quoted quoted) {
      return row -> quoted.text();
    }
    if (expression.equals(Constant.MISSING)) {
      return row -> "";
    }
    if (expression instanceof ListCall call && isText(call)) {
      double[] test = evaluator.numbers(call.arguments().get(0));
      IntFunction<String> yes = of(call.arguments().get(1));
      IntFunction<String> no = of(call.arguments().get(2));
      return row -> Double.isNaN(test[row]) ? "" : (test[row] != 0 ? yes : no).apply(row);
    }
    if (!frame.isText(expression)) {
      throw new PanelException(
          "cond(…) gives text in one case and the number %s in another. Give text in both, or numbers in both."
              .formatted(expression.name()));
    }
    Factor factor = evaluator.factor(expression);
    return row -> factor.codes()[row] < 0 ? "" : factor.level().apply(factor.codes()[row]);
  }

  /** The values as a column, in the table's order. */
  Column<?> column(String name, Expression expression) {
    IntFunction<String> text = of(expression);
    PanelIndex index = frame.index();
    String[] cells = new String[frame.source().rows()];
    Arrays.fill(cells, "");
    for (int row = 0; row < index.rows(); row++) {
      cells[index.tableRow(row)] = text.apply(row);
    }
    return StringColumn.create(name, cells);
  }

  /** A warning for each text that a column is compared with and never holds: it may be misspelt. */
  List<String> doubts(Expression expression) {
    List<String> doubts = new ArrayList<>();
    expression.flatten().filter(TextValues::testsEquality).forEach(test -> doubt(test, doubts));
    return doubts;
  }

  private void doubt(Expression test, List<String> doubts) {
    List<Expression> sides = test.parts();
    List<String> texts =
        sides.stream()
            .flatMap(side -> side instanceof Quoted quoted ? Stream.of(quoted.text()) : Stream.of())
            .toList();
    for (Expression side : sides) {
      if (!texts.isEmpty() && side instanceof Reference && isText(side)) {
        Factor factor = evaluator.factor(side);
        List<String> values = IntStream.range(0, factor.levels()).mapToObj(factor.level()).toList();
        texts.stream()
            .filter(text -> !text.isEmpty() && !values.contains(text))
            .map(text -> absent(side.name(), text, values))
            .forEach(doubts::add);
      }
    }
  }

  private static String absent(String column, String text, List<String> values) {
    return "No row has %s == '%s'. %s"
        .formatted(
            column,
            text,
            Names.find(text, values)
                .map(value -> "Did you mean '" + value + "'?")
                .orElseGet(
                    () -> "Check the spelling against its values: " + Names.list(values) + "."));
  }

  private static boolean testsEquality(Expression part) {
    return part instanceof Binary binary
        ? binary.operator() == Operator.EQUAL || binary.operator() == Operator.UNEQUAL
        : part instanceof ListCall call && call.function() == ListFunction.INLIST;
  }
}
