package io.panelkit.frame;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Expression.ListCall;
import io.panelkit.formula.Expression.Reference;
import io.panelkit.formula.ExpressionParser;
import io.panelkit.formula.ListFunction;
import io.panelkit.formula.Term;
import io.panelkit.io.ColumnNotes;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table with its panel index, derived columns and filter. It is immutable.
 *
 * <p>A verb that changes the table itself gives a frame on a new table, in which the derived
 * columns so far are plain ones. That table is a {@link Memo}, so only the user's own stays in
 * memory.
 */
public final class Frame {

  /** One call of {@code with}. */
  public record Definition(String name, String text, Expression expression) {}

  /** One call of {@code where}, made after so many calls of {@code with}. */
  public record Condition(Expression expression, int definitions) {}

  private final IndexedTable table;
  private final DerivedColumns derived;
  private final @Nullable Filter filter;
  private final History history;

  private Frame(
      IndexedTable table, DerivedColumns derived, @Nullable Filter filter, History history) {
    this.table = table;
    this.derived = derived;
    this.filter = filter;
    this.history = history;
  }

  /** Indexes a table. With no {@code time}, the rows are merely clustered by unit. */
  public static Frame of(Table table, String unit, @Nullable String time) {
    Source source = new Source(table);
    String unitName = resolve(unit, source.names(), source);
    String timeName = time == null ? null : resolve(time, source.names(), source);
    if (unitName.equals(timeName)) {
      throw new PanelException(
          "'"
              + unit
              + "' is given as both unit and time. Name two columns, or use Panel.of(data, unit)"
              + " for clustered data.");
    }
    return indexed(source, unitName, timeName, 0);
  }

  /** A table in which each row is a unit of its own. */
  public static Frame crossSection(Table table) {
    if (table.columnCount() == 0) {
      throw new PanelException("The table has no columns. Check how the file was read.");
    }
    Indexing rows = Indexing.byRow(table.columnNames());
    Source source = rows.source(table.columns());
    return on(() -> source, rows, History.NONE);
  }

  static Frame indexed(Source source, String unit, @Nullable String time, long step) {
    return on(() -> source, Indexing.by(unit, time, step), History.NONE);
  }

  static Frame on(Supplier<Source> source, Indexing indexing, History history) {
    return new Frame(IndexedTable.of(source, indexing), DerivedColumns.NONE, null, history);
  }

  /** The same rows with other columns, among which are the keys under these names. */
  Frame withColumns(Supplier<List<Column<?>>> columns, Indexing keys, History past) {
    return new Frame(table.withColumns(columns, keys), DerivedColumns.NONE, filter, past);
  }

  /** This frame with another frame's filter, as {@code carry} adapts it; or with none. */
  Frame filteredAs(Frame other, UnaryOperator<Filter> carry) {
    Filter carried = other.filter == null ? null : carry.apply(other.filter);
    return new Frame(table, derived, carried, history);
  }

  Frame warned(List<String> warnings) {
    return new Frame(table, derived, filter, history.warned(warnings));
  }

  /** The same panel with periods {@code step} apart. */
  public Frame step(int step) {
    requireTime("step(…)");
    if (step < 1) {
      throw new PanelException("The step is " + step + ". It must be 1 or more.");
    }
    if (!definitions().isEmpty() || filter != null) {
      throw new PanelException(
          "step(…) changes what a lag means. Call it before with(…) and where(…).");
    }
    return on(table.source(), indexing().timed(step, indexing().times()), history);
  }

  /** Adds a column, or replaces one. */
  public Frame with(String name, String text) {
    indexing().checkNewName(name);
    Expression expression = ExpressionParser.parse(text, names());
    if (expression.flatten().anyMatch(Frame::numbersGroups) || texts().isText(expression)) {
      // A definition holds numbers, and must give the same ones on any table.
      return ColumnVerbs.computed(this, name, expression, () -> new Evaluator(this), text);
    }
    return new Frame(
        table,
        derived.with(new Definition(name, text, expression), this),
        filter == null ? null : filter.after(new Reference(name)::equals),
        history.warned(texts().doubts(expression)));
  }

  /** Narrows the estimation sample. A row where the condition is missing does not meet it. */
  public Frame where(String text) {
    return where(text, ExpressionParser.parse(text, names()));
  }

  Frame where(String text, Expression condition) {
    return new Frame(
        table,
        derived,
        Filter.narrowing(this, text, condition),
        history.warned(texts().doubts(condition)));
  }

  TextValues texts() {
    return new TextValues(this, new Evaluator(this));
  }

  /** Whether an expression is a call of {@code group}, whose values depend on the other rows. */
  static boolean numbersGroups(Expression part) {
    return part instanceof ListCall call && call.function() == ListFunction.GROUP;
  }

  /** Whether each row is a unit of its own, so that {@link #unit} is only the row's number. */
  public boolean isCrossSection() {
    return indexing().kind() == Indexing.Kind.CROSS_SECTION;
  }

  /** Doubts about the data, which every fit and every description should repeat. */
  public List<String> warnings() {
    return Stream.concat(history.warnings().stream(), index().warnings().stream()).toList();
  }

  /** A sentence for each step that has changed the user's table, such as a merge. */
  public List<String> changes() {
    return history.changes();
  }

  /** Whether a column is the unit or the time. */
  public boolean isKey(String name) {
    return indexing().isKey(name);
  }

  public String unit() {
    return indexing().unit();
  }

  public Optional<String> time() {
    return Optional.ofNullable(indexing().time());
  }

  /** The time column's name; or a refusal, which says that {@code what} needs a time order. */
  @CanIgnoreReturnValue
  public String requireTime(String what) {
    return indexing().requireTime(what);
  }

  public PanelIndex index() {
    return table.index().get();
  }

  /** The table's columns, then the derived ones. */
  public Set<String> names() {
    if (derived.byName().isEmpty()) {
      return source().names();
    }
    Set<String> names = new LinkedHashSet<>(source().names());
    names.addAll(derived.byName().keySet());
    return names;
  }

  /** The user's columns: {@link #names} without a cross-section's row numbers. */
  public List<String> ownNames() {
    return names().stream().filter(name -> !(isCrossSection() && name.equals(unit()))).toList();
  }

  /** What the column's file calls it, or nothing. */
  public String label(String name) {
    return source().names().contains(name) ? ColumnNotes.of(source().column(name)).label() : "";
  }

  /** The column that a user means by {@code name}. */
  public Reference column(String name) {
    return new Reference(resolve(name, names(), source()));
  }

  /** The conditions given to {@code where}, as typed. */
  public Optional<String> condition() {
    return Optional.ofNullable(filter).map(Filter::text);
  }

  /** Those conditions as one expression, unless later changes would make it pick other rows. */
  public Optional<Expression> filter() {
    return Optional.ofNullable(filter).map(Filter::condition);
  }

  /** The numbers of the rows that {@code where} keeps, in order. */
  public int[] selectedRows() {
    return Rows.of(selected());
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

  /** The same with no copy of a column that is in order already. Leave the array as it is. */
  Numbers sharedValues(Expression expression) {
    if (expression instanceof Reference column) {
      double[] made = derived(column.name());
      Numbers known =
          made != null
              ? Numbers.of(made)
              : index().order() == null ? source().ownArray(column.name()) : null;
      if (known != null) {
        return known;
      }
    }
    return Numbers.of(values(expression));
  }

  /** A lag of a repeated difference of values that are given for every row of the index. */
  public double[] shift(double[] values, int lag, int differences) {
    return new Evaluator(this).shifted(values, lag, differences);
  }

  /** The names of the table's own columns that an expression is built from. */
  public Set<String> sourceColumns(Expression expression) {
    return ingredients(expression).stream()
        .filter(part -> part instanceof Reference column && !isComputed(column))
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
        && !derived.has(column.name())
        && !source().isNumeric(column.name());
  }

  /** Whether an expression is a column of dates, or a lag of one. */
  boolean isDate(Expression expression) {
    if (expression instanceof Expression.Shift shift) {
      return shift.differences() == 0 && isDate(shift.of());
    }
    return isText(expression) && Dates.isDateType(source().column(expression.name()));
  }

  /** The expression and all that it is built from, through derived columns too. */
  public Set<Expression> ingredients(Expression expression) {
    Set<Expression> all = new LinkedHashSet<>();
    addIngredients(expression, all);
    return all;
  }

  /** The same for all that a term multiplies. */
  public Set<Expression> ingredients(Term term) {
    Set<Expression> all = new LinkedHashSet<>();
    term.atoms().forEach(atom -> addIngredients(atom.expression(), all));
    return all;
  }

  /** The keys of some rows of the index, as the user's table has them: unit, and time or row. */
  public Table keys(String title, int[] rows) {
    return table.keys(title, rows);
  }

  /** The calls of {@code with}, in order. */
  public List<Definition> definitions() {
    return derived.definitions();
  }

  /**
   * The calls of {@code where}, in order. They describe the table only if it has no {@link
   * #changes}.
   */
  public List<Condition> conditions() {
    return filter == null ? List.of() : filter.calls();
  }

  /** Whether the table has rows that lack a unit or a time, which no fit uses. */
  public boolean hasRowsWithoutKeys() {
    return source().rows() > index().rows();
  }

  Source source() {
    return table.source().get();
  }

  Indexing indexing() {
    return table.indexing();
  }

  /** Each table row's time, as this frame reads it. */
  TimeColumn times() {
    return table.times();
  }

  /** The history that a frame on a new table starts from. */
  History history() {
    return derived.recordedIn(history);
  }

  double @Nullable [] derived(String name) {
    return derived.values(name);
  }

  /** Refuses to go on if the index no longer describes the table. */
  void verifyKeys() {
    table.verifyKeys();
  }

  private void addIngredients(Expression expression, Set<Expression> all) {
    all.add(expression);
    if (expression instanceof Reference) {
      all.addAll(derived.ingredients(expression.name(), history));
    }
    for (Expression part : expression.parts()) {
      addIngredients(part, all);
    }
  }

  /** Whether a column was made from others, and is not a changed form of one that the user gave. */
  private boolean isComputed(Reference column) {
    Set<Expression> lineage = history.lineage().get(column.name());
    return lineage != null
        ? !lineage.contains(column)
        : derived.has(column.name()) && !source().names().contains(column.name());
  }

  static String resolve(String name, Collection<String> names, Source source) {
    String bare =
        name.length() > 1 && name.startsWith("`") && name.endsWith("`")
            ? name.substring(1, name.length() - 1)
            : name;
    return Names.find(bare, names)
        .orElseThrow(
            () -> new PanelException(Names.unknown("column", bare, names) + source.otherSheets()));
  }
}
