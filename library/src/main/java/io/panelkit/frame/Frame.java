package io.panelkit.frame;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.Reference;
import io.panelkit.formula.ExpressionParser;
import io.panelkit.formula.Formula;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table with its panel index, derived columns and filter. It is immutable. */
public final class Frame {
  /** A column made by {@code with}, and every expression that went into it. */
  private record Derived(Memo<double[]> values, Set<Expression> ingredients) {}

  /** The conditions given to {@code where}, and the rows that meet them all. */
  private record Filter(String text, Memo<BitSet> rows) {}

  /** One call of {@code with}. */
  public record Definition(String name, String text, Expression expression) {}

  private final Source source;
  private final String unit;
  private final @Nullable String time;
  private final Memo<PanelIndex> index;
  private final Map<String, Derived> derived;
  private final List<Definition> definitions;
  private final @Nullable Filter filter;

  private Frame(
      Source source,
      String unit,
      @Nullable String time,
      Memo<PanelIndex> index,
      Map<String, Derived> derived,
      List<Definition> definitions,
      @Nullable Filter filter) {
    this.source = source;
    this.unit = unit;
    this.time = time;
    this.index = index;
    this.derived = derived;
    this.definitions = definitions;
    this.filter = filter;
  }

  /** Indexes a table. With no {@code time}, the rows are merely clustered by unit. */
  public static Frame of(Table table, String unit, @Nullable String time) {
    Source source = new Source(table);
    String unitName = resolve(unit, source.names());
    String timeName = time == null ? null : resolve(time, source.names());
    if (unitName.equals(timeName)) {
      throw new PanelException(
          "'"
              + unit
              + "' is given as both unit and time. Name two columns, or use Panel.of(data, unit)"
              + " for clustered data.");
    }
    return indexed(source, unitName, timeName, 0);
  }

  static Frame indexed(Source source, String unit, @Nullable String time, long step) {
    Memo<PanelIndex> index =
        new Memo<>(
            () ->
                new PanelIndex(
                    source.column(unit), time == null ? null : source.column(time), step));
    if (index.get().rows() == 0) {
      throw new PanelException(
          source.rows() == 0
              ? "The table has no rows. Check the file, or the filter that made it."
              : "No row has "
                  + (time == null ? "a value of " + unit : "both " + unit + " and " + time)
                  + ". Name other columns in Panel.of.");
    }
    return new Frame(source, unit, time, index, Map.of(), List.of(), null);
  }

  /** The same panel with periods {@code step} apart. */
  public Frame step(int step) {
    requireTime("step(…)");
    if (step < 1) {
      throw new PanelException("The step is " + step + ". It must be 1 or more.");
    }
    if (!derived.isEmpty() || filter != null) {
      throw new PanelException(
          "step(…) changes what a lag means. Call it before with(…) and where(…).");
    }
    return indexed(source, unit, time, step);
  }

  /** Adds a numeric column, or replaces one. */
  public Frame with(String name, String text) {
    if (name.isBlank() || name.contains("`") || name.equals(Formula.CONSTANT)) {
      throw new PanelException(
          "'" + name + "' cannot name a column. Choose a name such as 'hours'.");
    }
    if (name.equals(unit) || name.equals(time)) {
      throw new PanelException(
          "'"
              + name
              + "' indexes the panel, and cannot be replaced. Give the new column another name.");
    }
    Expression expression = ExpressionParser.parse(text, names());
    Map<String, Derived> more = new LinkedHashMap<>(derived);
    more.put(name, new Derived(new Memo<>(() -> values(expression)), ingredients(expression)));
    Definition latest = new Definition(name, text, expression);
    return new Frame(
        source,
        unit,
        time,
        index,
        more,
        Stream.concat(definitions.stream(), Stream.of(latest)).toList(),
        filter);
  }

  /** Narrows the estimation sample. A row where the condition is missing does not meet it. */
  public Frame where(String text) {
    Expression condition = ExpressionParser.parse(text, names());
    Memo<BitSet> rows =
        new Memo<>(
            () -> {
              double[] truth = values(condition);
              BitSet kept = selected();
              for (int row = 0; row < truth.length; row++) {
                kept.set(row, kept.get(row) && Math.abs(truth[row]) > 0);
              }
              return kept;
            });
    String all = filter == null ? text : "(" + filter.text() + ") & (" + text + ")";
    if (rows.get().isEmpty()) {
      throw new PanelException(
          "No row meets the condition "
              + all
              + ". Check its values, and the spelling of any text in it.");
    }
    return new Frame(source, unit, time, index, derived, definitions, new Filter(all, rows));
  }

  public String unit() {
    return unit;
  }

  public Optional<String> time() {
    return Optional.ofNullable(time);
  }

  /** The time column's name; or a refusal, which says that {@code what} needs a time order. */
  @CanIgnoreReturnValue
  public String requireTime(String what) {
    if (time == null) {
      throw new PanelException(
          what
              + " needs the rows' order in time, and these data are only clustered by "
              + unit
              + ". Name the time column: Panel.of(data, \""
              + unit
              + "\", time).");
    }
    return time;
  }

  public PanelIndex index() {
    return index.get();
  }

  /** The table's columns, then the derived ones. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>(source.names());
    names.addAll(derived.keySet());
    return names;
  }

  /** The column that a user means by {@code name}. */
  public Reference column(String name) {
    return new Reference(resolve(name, names()));
  }

  /** The conditions given to {@code where}, as typed. */
  public Optional<String> condition() {
    return Optional.ofNullable(filter).map(Filter::text);
  }

  /** The rows that {@code where} keeps, in a set of the caller's own. */
  public BitSet selected() {
    BitSet rows = new BitSet();
    if (filter == null) {
      rows.set(0, index().rows());
    } else {
      rows.or(filter.rows().get());
    }
    return rows;
  }

  /** An expression's value in every row of the index, in an array of the caller's own. */
  public double[] values(Expression expression) {
    return new Evaluator(this).numbers(expression);
  }

  /** A lag of a repeated difference of values that are given for every row of the index. */
  public double[] shift(double[] values, int lag, int differences) {
    return new Evaluator(this).shifted(values, lag, differences);
  }

  /** The names of the table's own columns that an expression is built from. */
  public Set<String> sourceColumns(Expression expression) {
    return ingredients(expression).stream()
        .filter(part -> part instanceof Reference && source.names().contains(part.name()))
        .map(Expression::name)
        .collect(Collectors.toSet());
  }

  /** An expression's distinct values as a factor, over every row of the index. */
  public Factor factor(Expression expression) {
    return new Evaluator(this).factor(expression);
  }

  /** Whether an expression is text or a date, and so a factor even when it is not marked. */
  public boolean isText(Expression expression) {
    if (expression instanceof Expression.Shift shift) {
      return shift.differences() == 0 && isText(shift.of());
    }
    return expression instanceof Reference column
        && !derived.containsKey(column.name())
        && !source.isNumeric(column.name());
  }

  /** The expression and all that it is built from, through derived columns too. */
  public Set<Expression> ingredients(Expression expression) {
    Set<Expression> all = new LinkedHashSet<>();
    for (Expression part : expression.flatten().toList()) {
      all.add(part);
      Derived column = part instanceof Reference ? derived.get(part.name()) : null;
      all.addAll(column == null ? Set.of() : column.ingredients());
    }
    return all;
  }

  /** The keys of some rows of the index, as the user's table has them: unit, and time or row. */
  public Table keys(String title, int[] rows) {
    PanelIndex sorted = index();
    int[] tableRows = IntStream.of(rows).map(sorted::tableRow).toArray();
    Column<?> second =
        time == null
            ? IntColumn.create(
                unit.equalsIgnoreCase("row") ? "row number" : "row",
                IntStream.of(tableRows).map(row -> row + 1))
            : source.column(time).subset(tableRows).setName(time);
    return Table.create(title, source.column(unit).subset(tableRows).setName(unit), second);
  }

  /** The calls of {@code with}, in order. */
  public List<Definition> definitions() {
    return definitions;
  }

  Source source() {
    return source;
  }

  double @Nullable [] derived(String name) {
    Derived column = derived.get(name);
    return column == null ? null : column.values().get();
  }

  /** Refuses to go on if the index no longer describes the table. */
  void verifyKeys() {
    Stream.concat(Stream.of(unit), time().stream()).forEach(source::column);
  }

  private static String resolve(String name, Collection<String> names) {
    String bare = name.matches("`.*`") ? name.substring(1, name.length() - 1) : name;
    return Names.find(bare, names)
        .orElseThrow(() -> new PanelException(Names.unknown("column", bare, names)));
  }
}
