package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.Reference;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Another table, read in the way that a fitted model's own table was. */
public final class NewRows {
  private NewRows() {}

  /** How much of a panel's structure the new rows must have. */
  public enum Needs {
    /** Only what the expressions call for: rows without lags need no keys, and may repeat. */
    COLUMNS,
    UNITS,
    PERIODS
  }

  /** A frame on {@code table} in which these expressions mean what they do in {@code original}. */
  public static Frame like(
      Frame original, Table table, Collection<Expression> expressions, Needs needs) {
    if (expressions.stream().flatMap(Expression::flatten).anyMatch(Frame::numbersGroups)) {
      throw new PanelException(
          "The formula has group(…), which would number the new rows' groups afresh. Make it a"
              + " column first, using with(name, expression).");
    }
    Set<String> columns = new LinkedHashSet<>();
    expressions.forEach(expression -> columns.addAll(references(expression)));
    Deque<Frame.Definition> replayed = new ArrayDeque<>();
    for (int d = original.definitions().size() - 1; d >= 0; d--) {
      Frame.Definition definition = original.definitions().get(d);
      if (columns.remove(definition.name())) {
        replayed.addFirst(definition);
        columns.addAll(references(definition.expression()));
      }
    }
    boolean lagged =
        needs == Needs.PERIODS
            || expressions.stream()
                .flatMap(expression -> original.ingredients(expression).stream())
                .anyMatch(Expression.Shift.class::isInstance);
    boolean timed =
        lagged
            || original
                .time()
                .filter(time -> columns.contains(time) && !original.source().isNumeric(time))
                .isPresent();
    boolean keyed = lagged || needs == Needs.UNITS;
    if (keyed) {
      columns.add(original.unit());
    }
    if (timed) {
      columns.add(original.requireTime("A lag"));
    }
    Table own = Table.create(table.name());
    columns.forEach(name -> own.addColumns(column(original, table, name)));
    String unit = original.unit();
    if (!keyed) {
      for (unit = "row"; own.containsColumn(unit) || original.names().contains(unit); ) {
        unit += "_";
      }
      own.addColumns(IntColumn.indexColumn(unit, table.rowCount(), 1));
    }
    Frame frame =
        Frame.indexed(
            new Source(own),
            unit,
            timed ? original.requireTime("A lag") : null,
            lagged ? original.index().timeline().step() : 0);
    if (timed
        && !frame.index().timeline().frequency().equals(original.index().timeline().frequency())) {
      throw new PanelException(
          "The new rows' "
              + original.requireTime("A lag")
              + " is not of the frequency that the model was fitted on ("
              + original.index().timeline().frequency()
              + "). Include rows from consecutive periods.");
    }
    for (Frame.Definition definition : replayed) {
      frame = frame.with(definition.name(), definition.text());
    }
    return frame;
  }

  private static List<String> references(Expression expression) {
    return expression.flatten().filter(Reference.class::isInstance).map(Expression::name).toList();
  }

  private static Column<?> column(Frame original, Table table, String name) {
    Column<?> column =
        table.columns().stream()
            .filter(candidate -> candidate.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new PanelException(
                        "The new rows have no column '"
                            + name
                            + "', which the model needs. Their columns are: "
                            + Names.list(table.columnNames())
                            + "."));
    boolean numeric = column instanceof NumericColumn || column instanceof BooleanColumn;
    if (numeric != original.source().isNumeric(name)) {
      throw new PanelException(
          "The column '"
              + name
              + "' holds "
              + (numeric ? "numbers in the new rows and text" : "text in the new rows and numbers")
              + " in the model's data. Give it the same type in both.");
    }
    return column;
  }
}
