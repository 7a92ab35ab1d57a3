package io.panelkit;

import static io.panelkit.base.Names.given;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.describe.PanelPreview;
import io.panelkit.describe.Summary;
import io.panelkit.display.Displayable;
import io.panelkit.display.Plot;
import io.panelkit.frame.GroupedFrame;
import io.panelkit.result.Description;
import java.util.List;
import tech.tablesaw.api.Table;

/**
 * A panel whose rows are in groups, for one step. The groups hold the rows that {@code where} keeps
 * and that have every key.
 *
 * <pre>{@code
 * p.by("region", "year").with("gap", "wage - mean(wage)")
 * }</pre>
 */
@CheckReturnValue
public final class GroupedPanel implements Displayable {
  private final GroupedFrame groups;

  GroupedPanel(GroupedFrame groups) {
    this.groups = groups;
  }

  /**
   * Adds or replaces a column, like Stata's {@code by: egen}. The statistics are mean, sd, min,
   * max, sum, count, median, first and last, and each skips missing values.
   *
   * <pre>{@code
   * p.byUnit().with("xbar", "mean(x)")
   * p.by("year").with("z", "(x - mean(x)) / sd(x)")
   * }</pre>
   */
  public Panel with(String name, String expression) {
    return new Panel(groups.with(given(name, "column's name"), given(expression, "expression")));
  }

  /**
   * A table with a row for each group: the keys, then each statistic. The column of {@code mean(x)}
   * is named mean_x, unless you name it.
   *
   * <pre>{@code
   * p.by("state", "year").collapse("mean(wage)", "rate = sum(deaths) / sum(pop)")
   * }</pre>
   */
  public Table collapse(String... statistics) {
    return groups.collapse(List.of(Arguments.some("collapse", statistics)));
  }

  /**
   * Summary statistics for each group; of every other numeric column, if none is named.
   *
   * <pre>{@code
   * p.by("union").statistics("lwage", "hours").stat("1:lwage:mean")
   * }</pre>
   */
  public Description statistics(String... variables) {
    return Summary.of(groups, Arguments.variablesOrAll(groups.frame(), groups.keys(), variables));
  }

  /**
   * A line for each group, through its mean in each period.
   *
   * <pre>{@code
   * p.by("treated").plotMeans("y")
   * }</pre>
   */
  public Plot plotMeans(String variable) {
    return PanelPlots.means(groups, variable);
  }

  @Override
  public String toHtml() {
    return PanelPreview.of(groups).toHtml();
  }

  @Override
  public String toString() {
    return PanelPreview.of(groups).toString();
  }
}
