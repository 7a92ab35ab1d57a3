package io.panelkit.hypothesis;

import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.ListFunction;
import io.panelkit.formula.Operator;
import java.util.Arrays;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The derivative of expressions with respect to one variable, in each row. A step has none. */
record Derivative(Expression variable, Function<Expression, double[]> values, int rows) {
  /** A column, or a lag or difference, which counts as a variable of its own. */
  static Stream<Expression> variablesOf(Expression expression) {
    return expression instanceof Expression.Reference || expression instanceof Expression.Shift
        ? Stream.of(expression)
        : expression.parts().stream().flatMap(Derivative::variablesOf);
  }

  double[] of(Expression expression) {
    if (expression.equals(variable)) {
      return byRow(row -> 1);
    }
    if (variablesOf(expression).noneMatch(variable::equals)) {
      return new double[rows];
    }
    if (expression instanceof Expression.Call call) {
      return called(call);
    }
    return expression instanceof Expression.Binary binary
        ? combined(binary)
        : chosen((Expression.ListCall) expression);
  }

  private double[] called(Expression.Call call) {
    DoubleUnaryOperator slope =
        switch (call.function()) {
          case NEGATE -> x -> -1;
          case LOG -> x -> 1 / x;
          case LOG10 -> x -> 1 / (x * Math.log(10));
          case EXP -> Math::exp;
          case SQRT -> x -> 0.5 / Math.sqrt(x);
          case ABS -> Math::signum;
          case ASINH -> x -> 1 / Math.hypot(1, x);
          default -> throw step(call);
        };
    double[] x = values.apply(call.argument());
    double[] dx = of(call.argument());
    return byRow(row -> dx[row] == 0 ? 0 : slope.applyAsDouble(x[row]) * dx[row]);
  }

  private double[] combined(Expression.Binary binary) {
    if (!Set.of(Operator.PLUS, Operator.MINUS, Operator.TIMES, Operator.DIVIDE, Operator.POWER)
        .contains(binary.operator())) {
      throw step(binary);
    }
    double[] a = values.apply(binary.left());
    double[] b = values.apply(binary.right());
    double[] da = of(binary.left());
    double[] db = of(binary.right());
    return byRow(
        switch (binary.operator()) {
          case PLUS -> row -> da[row] + db[row];
          case MINUS -> row -> da[row] - db[row];
          case TIMES -> row -> da[row] * b[row] + a[row] * db[row];
          case DIVIDE -> row -> (da[row] - a[row] / b[row] * db[row]) / b[row];
          default ->
              row ->
                  (da[row] == 0 ? 0 : b[row] * Math.pow(a[row], b[row] - 1) * da[row])
                      + (db[row] == 0 ? 0 : Math.pow(a[row], b[row]) * Math.log(a[row]) * db[row]);
        });
  }

  /** The smallest or the largest of some values moves as that one does. */
  private double[] chosen(Expression.ListCall call) {
    if (call.function() != ListFunction.MIN && call.function() != ListFunction.MAX) {
      throw step(call);
    }
    double[] result = values.apply(call);
    double[] slopes = new double[rows];
    for (Expression argument : call.arguments()) {
      double[] own = values.apply(argument);
      double[] slope = of(argument);
      Arrays.setAll(slopes, row -> own[row] == result[row] ? slope[row] : slopes[row]);
    }
    return slopes;
  }

  private PanelException step(Expression expression) {
    return PanelException.of(
        "%1$s moves in steps as %2$s changes, so %2$s has no marginal effect. Make %1$s a column"
            + " using with(name, expression), or name the other variables in margins(…).",
        expression.name(), variable.name());
  }

  private double[] byRow(IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }
}
