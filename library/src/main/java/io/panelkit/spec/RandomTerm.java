package io.panelkit.spec;

import io.panelkit.base.Covariance;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.FormulaParser;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The random effects of one grouping, as the user asked for them.
 *
 * @param group the columns whose values, taken together, name a group
 */
public record RandomTerm(
    List<Expression> group, List<Term> slopes, boolean intercept, Covariance covariance) {
  /** An intercept and these slopes, unstructured. {@code group} is a column, or {@code a:b}. */
  public static RandomTerm of(Frame frame, String group, List<String> slopes) {
    List<Term> grouping =
        Names.given(group, "group").contains("/")
                && !frame.names().contains(group)
                && !group.contains("`")
            ? List.of()
            : FormulaParser.terms(group, frame.names());
    if (grouping.size() != 1
        || grouping.get(0).atoms().stream().anyMatch(atom -> atom.level() != null)) {
      throw PanelException.of(
          "'%s' is not one grouping. Name each level in its own call, as in"
              + " intercept(\"region\").intercept(\"region:village\").",
          group);
    }
    return new RandomTerm(
        grouping.get(0).expressions(),
        slopes.stream()
            .flatMap(slope -> FormulaParser.terms(slope, frame.names()).stream())
            .distinct()
            .toList(),
        true,
        Covariance.UNSTRUCTURED);
  }

  /** The grouping's name, as in the names of statistics. */
  public String name() {
    return group.stream().map(Expression::name).collect(Collectors.joining(":"));
  }

  public RandomTerm withCovariance(Covariance newCovariance) {
    return new RandomTerm(group, slopes, intercept, newCovariance);
  }

  public RandomTerm noIntercept() {
    return new RandomTerm(group, slopes, false, covariance);
  }

  /** The term as the user would write it. */
  public String call() {
    String structure =
        covariance == Covariance.UNSTRUCTURED ? "" : ".covariance(" + covariance + ")";
    return slopes.isEmpty()
        ? "intercept(" + name() + ")"
        : "slopes("
            + name()
            + ", "
            + Term.list(slopes)
            + ")"
            + structure
            + (intercept ? "" : ".noIntercept()");
  }
}
