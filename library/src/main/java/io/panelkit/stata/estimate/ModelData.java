package io.panelkit.stata.estimate;

import io.panelkit.EventStudyFit;
import io.panelkit.Fit;
import io.panelkit.NonlinearFit;
import io.panelkit.Panel;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Coding;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Groups;
import io.panelkit.numeric.Places;
import io.panelkit.stata.memory.DataVariable;
import io.panelkit.stata.memory.Dataset;
import io.panelkit.stata.memory.PanelKeys;
import io.panelkit.stata.memory.TimeOperator;
import io.panelkit.stata.memory.Varlist.Operated;
import io.panelkit.stata.session.Dsl;
import io.panelkit.stata.session.Workspace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import tech.tablesaw.api.Table;

/** The rows and columns of one fit, made ready for the DSL in the command's workspace. */
final class ModelData {
  private static final long MOST_COPIES = 20_000_000;

  private final Workspace workspace;
  private final PanelKeys keys;
  private final Map<Operated, String> copies = new HashMap<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private final Set<String> tests = new LinkedHashSet<>();
  private int[] rows;

  /** Starts from the rows of {@code if} and {@code in}. The keys are those of the DSL's panel. */
  ModelData(Workspace workspace, PanelKeys keys, int[] rows) {
    this.workspace = workspace;
    this.keys = keys;
    this.rows = rows;
    keys.names().forEach(this::requireGroups);
  }

  PanelKeys keys() {
    return keys;
  }

  Dataset dataset() {
    return workspace.data();
  }

  /** The rows of {@link #dataset()} that have all that is required. */
  int[] rows() {
    return rows;
  }

  DataVariable values(Operated variable) {
    String copy = copies.get(variable);
    return copy == null ? variable.in(dataset()) : dataset().variable(copy);
  }

  /**
   * A variable as the DSL is to read it. A time operator that its panel cannot apply is applied
   * here, to a copy.
   */
  String written(Operated variable) {
    TimeOperator operator = variable.operator();
    if (operator.equals(TimeOperator.NONE) || (!keys.time().isEmpty() && operator.season() == 0)) {
      columns.add(variable.variable());
      return new Expression.Reference(variable.variable())
          .shift(operator.lag(), operator.differences())
          .name();
    }
    String copy =
        copies.computeIfAbsent(
            variable,
            key ->
                workspace.derive(StringUtils.left(key.name().replace('.', '_'), 28), key.name()));
    columns.add(copy);
    return copy;
  }

  /** Keeps the rows that have a number for this variable. */
  void require(Operated variable) {
    double[] values = values(variable).numbers();
    keep(row -> !Double.isNaN(values[row]));
    tests.add("!missing(" + variable.name() + ")");
    written(variable);
  }

  /** The same for a variable that forms groups, and so may hold text. */
  void requireGroups(String name) {
    DataVariable variable = dataset().variable(name);
    keep(row -> !variable.isMissing(row));
    tests.add("!missing(" + name + ")");
    columns.add(name);
  }

  /**
   * Keeps the rows that have a weight. The DSL would refuse a negative one on any other row too.
   */
  void require(RowWeights weights) {
    rows = weights.weighted(dataset(), rows);
    String test = weights.column() + " > 0 & !missing(" + weights.column() + ")";
    if (DoubleStream.of(dataset().variable(weights.column()).numbers()).anyMatch(w -> w < 0)) {
      workspace.narrow(test);
    }
    tests.add(test);
    columns.add(weights.column());
  }

  /** Drops each row that is alone in a group, until none is. Returns how many that was. */
  int dropSingletons(List<List<String>> groupings) {
    int before = rows.length;
    String used = "";
    for (int passed = 0, turn = 0; passed < groupings.size(); turn++) {
      List<String> grouping = groupings.get(turn % groupings.size());
      IntPredicate alone = aloneIn(grouping);
      passed++;
      if (IntStream.of(rows).anyMatch(alone)) {
        passed = 1;
        used = used.isEmpty() ? marked() : used;
        String size = workspace.freeName("group_size");
        workspace.run(
            "egen long %s = total(%s), by(%s)".formatted(size, used, String.join(" ", grouping)));
        workspace.run("replace %s = 0 if %s == 1".formatted(used, size));
        workspace.run("drop " + size);
        keep(alone.negate());
      }
    }
    return before - rows.length;
  }

  /** Leaves only the rows in use, each as many times as its weight says. */
  void repeat(RowWeights weights) {
    double[] counts = dataset().variable(weights.column()).numbers();
    double total = IntStream.of(rows).mapToDouble(row -> counts[row]).sum();
    if (total > MOST_COPIES) {
      throw PanelException.of(
          "An fweight repeats rows, and this one would make %,.0f, where %,d is the limit. An"
              + " aweight gives the same coefficients.",
          total, MOST_COPIES);
    }
    workspace.run("keep if " + marked());
    workspace.run("expand " + weights.column());
    rows = Places.all(dataset().rows());
  }

  /** Whether a variable has one value in each group of another, on the rows in use. */
  boolean isConstantWithin(String name, String grouping) {
    if (name.equals(grouping)) {
      return true;
    }
    DataVariable variable = dataset().variable(name);
    Factor groups = dataset().variable(grouping).levels();
    int[] example = new int[groups.levels()];
    IntStream.of(rows).forEach(row -> example[groups.codes()[row]] = row);
    return IntStream.of(rows).allMatch(row -> variable.same(row, example[groups.codes()[row]]));
  }

  /** How many of some rows each group of a variable has, over the groups that have any. */
  IntSummaryStatistics sizes(String grouping, int[] some) {
    Factor groups = dataset().variable(grouping).levels();
    int[] counts = new int[groups.levels()];
    IntStream.of(some).forEach(row -> counts[groups.codes()[row]]++);
    return IntStream.of(counts).filter(size -> size > 0).summaryStatistics();
  }

  /** Those of the rows that an estimator kept. Some lose a few, as differences do. */
  int[] rowsKeptBy(Fit fit) {
    if ((fit instanceof NonlinearFit || fit instanceof EventStudyFit) && fit.nobs() < rows.length) {
      return IntStream.of(Fit.tableRowsOf(fit)).sorted().toArray();
    }
    if (fit.nobs() == rows.length || keys.names().isEmpty()) {
      return rows;
    }
    Table kept = fit.residuals();
    int own = dataset().rows();
    // The data's rows, then the fit's, numbered together by unit and time.
    Factor cells =
        Groups.crossed(
            keys.names().stream()
                .map(
                    key ->
                        ArrayUtils.addAll(
                            dataset().variable(key).numbers(),
                            kept.numberColumn(key).asDoubleArray()))
                .map(Coding::of)
                .toList(),
            own + kept.rowCount());
    BitSet used = new BitSet();
    Arrays.stream(cells.codes(), own, own + kept.rowCount()).forEach(used::set);
    return IntStream.of(rows).filter(row -> used.get(cells.codes()[row])).toArray();
  }

  Dsl<Panel> panel() {
    return workspace.panel(keys, columns);
  }

  /** A variable that is 1 on the rows in use and 0 on the others, and is now the condition. */
  private String marked() {
    workspace.narrow(String.join(" & ", tests));
    workspace.fixCondition();
    return workspace.condition();
  }

  private IntPredicate aloneIn(List<String> grouping) {
    Factor groups =
        Groups.crossed(
            grouping.stream().map(name -> dataset().variable(name).levels()).toList(),
            dataset().rows());
    int[] sizes = new int[groups.levels()];
    IntStream.of(rows).forEach(row -> sizes[groups.codes()[row]]++);
    return row -> sizes[groups.codes()[row]] == 1;
  }

  private void keep(IntPredicate test) {
    int[] kept = new int[rows.length];
    int count = 0;
    for (int row : rows) {
      if (test.test(row)) {
        kept[count++] = row;
      }
    }
    rows = count == rows.length ? rows : Arrays.copyOf(kept, count);
  }
}
