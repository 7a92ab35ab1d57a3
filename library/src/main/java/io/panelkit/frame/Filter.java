package io.panelkit.frame;

import io.panelkit.formula.Expression;
import io.panelkit.formula.ExpressionParser;
import java.util.BitSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The conditions given to {@code where}, and the rows of the index that meet them all.
 *
 * @param condition null once the data have changed so that it might pick other rows
 */
record Filter(String text, @Nullable Expression condition, Memo<BitSet> rows) {
  /** The same rows, after a change to the parts of expressions that {@code changed} picks. */
  Filter after(Predicate<Expression> changed) {
    return condition != null && condition.flatten().anyMatch(changed)
        ? new Filter(text, null, rows)
        : this;
  }

  Filter renamed(String from, String to) {
    if (condition == null || condition.renamed(from, to).equals(condition)) {
      return this;
    }
    Expression renamed = condition.renamed(from, to);
    return new Filter(spelled(renamed).name(), renamed, rows);
  }

  private static Expression spelled(Expression expression) {
    return expression instanceof Expression.Reference column
        ? new Expression.Reference(ExpressionParser.spelled(column.name()))
        : expression.map(Filter::spelled);
  }
}
