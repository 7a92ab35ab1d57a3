package io.panelkit.frame;

import static io.panelkit.frame.Rows.counted;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.io.ColumnNotes;
import io.panelkit.numeric.Parallel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Puts another table's rows beneath a frame's, as Stata's append does. */
public final class Stacking {
  private final Frame frame;
  private final Source more;
  private final List<String> own;

  /** The other table's name for each column that it has, by its name in the result. */
  private final Map<String, String> theirs = new LinkedHashMap<>();

  private Stacking(Frame frame, Table table) {
    this.frame = frame;
    this.more = new Source(table);
    this.own = frame.ownNames();
    for (String name : more.names()) {
      theirs.put(Names.find(name, own).orElse(name), name);
    }
  }

  public static Frame append(Frame frame, Table table) {
    return new Stacking(frame, table).appended();
  }

  private Frame appended() {
    Optional<Expression> filter = frame.filter();
    if (frame.condition().isPresent() && filter.isEmpty()) {
      throw new PanelException(
          "The data have changed since where(\"%s\"), so it cannot be applied to the new rows. Call append(…) before where(…)."
              .formatted(frame.condition().orElseThrow()));
    }
    for (String name : own) {
      if (frame.indexing().isKey(name) && !theirs.containsKey(name)) {
        throw new PanelException(
            "The appended table has no column '%s', which indexes the panel. Its columns are: %s. Give the column the same name in both."
                .formatted(name, Names.list(more.names())));
      }
    }
    Set<String> all = new LinkedHashSet<>(own);
    all.addAll(theirs.keySet());
    List<String> names = List.copyOf(all);
    boolean consecutive = frame.indexing().kind() == Indexing.Kind.CONSECUTIVE;
    Indexing indexing =
        frame.isCrossSection()
            ? Indexing.byRow(names)
            : Indexing.by(frame.unit(), frame.time().orElse(null), frame.indexing().step());
    Memo<Source> source =
        new Memo<>(() -> indexing.source(Parallel.map(names.size(), c -> column(names.get(c)))));
    Frame longer;
    try {
      longer = Frame.on(source, indexing, history());
    } catch (PanelException refused) {
      throw new PanelException(
          "The appended rows, which are numbered from %s here, do not fit the panel. %s"
              .formatted(frame.source().rows() + 1, refused.getMessage()),
          refused);
    }
    Frame timed = consecutive ? RowVerbs.consecutive(longer) : longer;
    return filter.map(test -> timed.where(frame.condition().orElseThrow(), test)).orElse(timed);
  }

  private History history() {
    List<String> lacking = own.stream().filter(name -> !theirs.containsKey(name)).toList();
    List<String> added = theirs.keySet().stream().filter(name -> !own.contains(name)).toList();
    History history =
        frame
            .history()
            .changed(
                "Appended "
                    + counted(more.rows(), "row")
                    + "."
                    + (lacking.isEmpty() ? "" : " They have no " + Names.list(lacking) + ".")
                    + (added.isEmpty() ? "" : " Only they have " + Names.list(added) + "."));
    for (String name : own) {
      String other = theirs.get(name);
      if (other != null && frame.derived(name) == null) {
        Map<Integer, String> ours = ColumnNotes.of(frame.source().column(name)).valueLabels();
        Optional<Map.Entry<Integer, String>> clash =
            new TreeMap<>(ColumnNotes.of(more.column(other)).valueLabels())
                .entrySet().stream()
                    .filter(l -> !ours.getOrDefault(l.getKey(), l.getValue()).equals(l.getValue()))
                    .findFirst();
        if (clash.isPresent()) {
          int code = clash.get().getKey();
          history =
              history.warned(
                  "%s = %s means '%s' in the panel and '%s' in the appended rows. Recode one of them before append(…)."
                      .formatted(name, code, ours.get(code), clash.get().getValue()));
        }
      }
    }
    return history;
  }

  private Column<?> column(String name) {
    int above = frame.source().rows();
    String other = theirs.get(name);
    if (other == null) {
      return padded(Columns.of(frame, name), 0);
    }
    Column<?> bottom = more.column(other);
    if (!own.contains(name)) {
      return padded(bottom, above);
    }
    Column<?> top = Columns.of(frame, name);
    if (Columns.kind(top).equals(Columns.kind(bottom))) {
      return stacked(top, bottom);
    }
    // A column with no value in it has whatever type its file's reader guessed.
    if (bottom.countMissing() == bottom.size()) {
      return padded(top, 0);
    }
    if (top.countMissing() == top.size()) {
      return padded(bottom, above).setName(name);
    }
    throw new PanelException(
        "The column '%s' holds %s in the panel and %s in the appended table. Read it in the same way from both files, or drop it."
            .formatted(name, Columns.kind(top), Columns.kind(bottom)));
  }

  /** A column of the full length, which is missing but for these values from row {@code start}. */
  private Column<?> padded(Column<?> column, int start) {
    int[] rows = new int[frame.source().rows() + more.rows()];
    int size = column.size();
    Arrays.setAll(rows, row -> row >= start && row - start < size ? row - start : -1);
    return Columns.pick(column, rows);
  }

  /** Two columns of one kind as one, in a type that holds both, with the labels of both. */
  static Column<?> stacked(Column<?> top, Column<?> bottom) {
    ColumnNotes notes = joined(ColumnNotes.of(top), ColumnNotes.of(bottom));
    if (top instanceof StringColumn) {
      return notes.attachTo(TextColumns.of(top.name(), List.of(Coding.of(top), Coding.of(bottom))));
    }
    if (top.type().equals(bottom.type())) {
      boolean same = notes.equals(ColumnNotes.of(top));
      Column<?> empty = same ? top.emptyCopy() : top.type().create(top.name());
      return notes.attachTo(filled(empty, List.of(top, bottom)));
    }
    if (Stream.of(top, bottom).anyMatch(LongColumn.class::isInstance)
        && Stream.of(top, bottom).allMatch(Stacking::isWhole)) {
      // Long identifiers have more digits than a double holds.
      return notes.attachTo(
          filled(LongColumn.create(top.name()), List.of(longs(top), longs(bottom))));
    }
    return notes.attachTo(DoubleColumn.create(top.name(), numbers(top, bottom)));
  }

  /** The values of two numeric columns, one after the other. */
  static double[] numbers(Column<?> top, Column<?> bottom) {
    int above = top.size();
    double[] values = new double[above + bottom.size()];
    Arrays.setAll(values, row -> row < above ? number(top, row) : number(bottom, row - above));
    return values;
  }

  private static ColumnNotes joined(ColumnNotes top, ColumnNotes bottom) {
    Map<Integer, String> words = new TreeMap<>(bottom.valueLabels());
    words.putAll(top.valueLabels());
    return new ColumnNotes(
        top.label().isEmpty() ? bottom.label() : top.label(),
        words,
        top.periods(),
        top.places(),
        bottom.reading().twins() == null ? top.reading() : bottom.reading());
  }

  @SuppressWarnings("unchecked") // The parts are of the target's type.
  private static <T> Column<T> filled(Column<T> target, List<Column<?>> parts) {
    for (Column<?> part : parts) {
      for (int row = 0; row < part.size(); row++) {
        target.append((Column<T>) part, row);
      }
    }
    return target;
  }

  private static boolean isWhole(Column<?> column) {
    return column instanceof LongColumn
        || IntStream.range(0, column.size())
            .mapToDouble(row -> Math.abs(number(column, row)))
            .noneMatch(size -> size % 1 > 0 || size >= 0x1p63);
  }

  private static Column<?> longs(Column<?> column) {
    if (column instanceof LongColumn) {
      return column;
    }
    LongColumn longs = LongColumn.create(column.name());
    for (int row = 0; row < column.size(); row++) {
      longs.appendObj(column.isMissing(row) ? null : (Object) (long) number(column, row));
    }
    return longs;
  }

  private static double number(Column<?> column, int row) {
    if (column instanceof NumericColumn<?> numbers) {
      return numbers.getDouble(row);
    }
    return column.isMissing(row) ? Double.NaN : ((BooleanColumn) column).getDouble(row);
  }
}
