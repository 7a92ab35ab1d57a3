package io.panelkit.frame;

import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.numeric.Rounding;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The rounding error that an expression inherits from columns in single precision. It is measured:
 * the expression is computed again on some rows, from columns that are off by their last bit.
 */
final class Precision {
  private static final int ROWS = 2_000;

  /** A change above this share of the values is a step of a comparison or a floor, and no error. */
  private static final double STEP = 0.01;

  private Precision() {}

  /** The error as a share of a typical value, or 0 if no single precision is involved. */
  static double of(Frame frame, Expression expression) {
    if (expression instanceof Expression.Shift shift && shift.differences() == 0) {
      return of(frame, shift.of());
    }
    if (expression instanceof Expression.Reference && frame.ingredients(expression).size() == 1) {
      return 0;
    }
    Source source = frame.source();
    int[] rows =
        IntStream.range(0, Math.min(ROWS, frame.index().rows()))
            .map(frame.index()::tableRow)
            .toArray();
    Predicate<String> single =
        name ->
            source.names().contains(name)
                && source.isNumeric(name)
                && Rounding.isSinglePrecision(source.numbers(name, rows));
    Set<String> names =
        frame.ingredients(expression).stream()
            .map(Expression::name)
            .filter(source.names()::contains)
            .collect(Collectors.toCollection(TreeSet::new));
    if (names.stream().noneMatch(single)) {
      return 0;
    }
    Predicate<String> inexact =
        name ->
            frame.ingredients(new Expression.Reference(name)).stream()
                .map(Expression::name)
                .anyMatch(single);
    names.add(frame.unit());
    frame.time().ifPresent(names::add);
    Table exact = Table.create();
    Table disturbed = Table.create();
    SplittableRandom signs = new SplittableRandom(1);
    for (String name : names) {
      Column<?> column = source.column(name).subset(rows).setName(name);
      exact.addColumns(column);
      boolean disturbs =
          source.isNumeric(name) && !frame.indexing().isKey(name) && inexact.test(name);
      disturbed.addColumns(
          disturbs
              ? DoubleColumn.create(
                  name,
                  DoubleStream.of(source.numbers(name, rows))
                      .map(
                          x ->
                              x * (1 + (signs.nextBoolean() ? Rounding.SINGLE : -Rounding.SINGLE))))
              : column);
    }
    try {
      return share(values(frame, exact, expression), values(frame, disturbed, expression));
    } catch (PanelException notOnTheseRows) {
      return Rounding.SINGLE;
    }
  }

  private static double[] values(Frame frame, Table rows, Expression expression) {
    return NewRows.like(frame, rows, List.of(expression), NewRows.Needs.COLUMNS).values(expression);
  }

  private static double share(double[] exact, double[] disturbed) {
    int[] rows =
        IntStream.range(0, exact.length)
            .filter(row -> Double.isFinite(exact[row] - disturbed[row]))
            .toArray();
    double size = Rounding.rootMeanSquare(Rows.pick(exact, rows));
    double error =
        Rounding.rootMeanSquare(
            IntStream.of(rows)
                .mapToDouble(row -> Math.abs(exact[row] - disturbed[row]))
                .filter(change -> change < STEP * size)
                .toArray());
    return error > 0 ? error / size : 0;
  }
}
