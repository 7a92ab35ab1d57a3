package io.panelkit.describe;

import static io.panelkit.frame.Rows.counted;

import io.panelkit.base.Names;
import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Columns;
import io.panelkit.frame.Frame;
import io.panelkit.frame.GroupedFrame;
import io.panelkit.frame.Groups;
import io.panelkit.frame.PanelIndex;
import io.panelkit.frame.Timeline;
import io.panelkit.io.ColumnNotes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** What a panel shows of itself: its unit, time, size and first rows. */
public final class PanelPreview {
  private static final int ROWS = 5;
  private static final int MOST_COLUMNS = 12;
  private static final int LAST_COLUMNS = 4;
  private static final int MOST_NAMED = 200;
  private static final int MOST_CHANGES = 10;
  private static final int MOST_CHARACTERS = 30;

  private PanelPreview() {}

  public static Report of(Frame frame) {
    return report(frame, kind(frame), List.of(), List.of());
  }

  public static Report of(GroupedFrame by) {
    Groups groups = by.groups();
    String next =
        " Next comes with(name, \"mean(x)\"), collapse(\"mean(x)\"), statistics(\"x\") or"
            + " plotMeans(\"x\").";
    return report(
        by.frame(),
        kind(by.frame()) + (by.keys().isEmpty() ? ", as one group" : ", by " + by.name()),
        by.keys(),
        List.of(
            new Block.Paragraph(
                (counted(groups.occupied().length, "group") + ". " + by.leftOut(groups)).strip()
                    + next)));
  }

  private static String kind(Frame frame) {
    return frame.isCrossSection()
        ? "Cross-section"
        : frame.time().isPresent() ? "Panel" : "Clustered data";
  }

  private static Report report(Frame frame, String title, List<Expression> keys, List<Block> lead) {
    int[] rows = frame.selectedRows();
    List<String> shown = shownColumns(frame, keys);
    List<String> hidden = frame.ownNames().stream().filter(name -> !shown.contains(name)).toList();
    List<Block> blocks = new ArrayList<>(List.of(new Block.Paragraph(size(frame, rows))));
    blocks.addAll(lead);
    int[] first = Arrays.copyOf(rows, Math.min(ROWS, rows.length));
    List<Column<?>> columns = Columns.corner(frame, shown, first);
    blocks.add(
        Block.Grid.of(
            "",
            shown,
            IntStream.range(0, first.length)
                .mapToObj(row -> columns.stream().map(column -> cell(column, row)).toList())
                .toList()));
    blocks.add(
        new Block.Note(
            ((first.length < rows.length ? "The first " + first.length + " rows." : "")
                    + (hidden.isEmpty() ? "" : " Other columns: " + listed(hidden) + "."))
                .strip()));
    frame
        .time()
        .flatMap(time -> frame.index().timeline().note(time))
        .ifPresent(note -> blocks.add(new Block.Note(note)));
    List<String> changes = frame.changes();
    changes
        .subList(Math.max(0, changes.size() - MOST_CHANGES), changes.size())
        .forEach(change -> blocks.add(new Block.Note(change)));
    return Scope.description(frame, title, blocks, Map.of());
  }

  private static String size(Frame frame, int[] rows) {
    PanelIndex index = frame.index();
    String size =
        counted(rows.length, "row")
            + (rows.length < index.rows() ? " (of " + counted(index.rows(), "row") + ")" : "")
            + " and "
            + counted(frame.ownNames().size(), "column")
            + ".";
    if (frame.isCrossSection()) {
      return size + " Each row is its own unit.";
    }
    BitSet selected = frame.selected();
    long units =
        IntStream.range(0, index.units())
            .filter(unit -> !selected.get(index.start(unit), index.start(unit + 1)).isEmpty())
            .count();
    size += " The unit is " + frame.unit() + " (" + counted(units, "unit") + ")";
    if (frame.time().isEmpty()) {
      return size + ", and there is no time.";
    }
    BitSet periods = new BitSet();
    IntStream.of(rows).map(index::period).forEach(periods::set);
    Timeline timeline = index.timeline();
    return "%s, and the time is %s (%s, %s to %s)."
        .formatted(
            size,
            frame.time().orElseThrow(),
            counted(periods.cardinality(), "period"),
            timeline.label(periods.nextSetBit(0)),
            timeline.label(periods.length() - 1));
  }

  /** The keys, then the first columns and the last, which are those that the user has just made. */
  private static List<String> shownColumns(Frame frame, List<Expression> keys) {
    List<String> own = frame.ownNames();
    Set<String> ordered = new LinkedHashSet<>(List.of(frame.unit()));
    frame.time().ifPresent(ordered::add);
    keys.forEach(key -> ordered.add(key.name()));
    ordered.retainAll(Set.copyOf(own));
    ordered.addAll(own);
    List<String> names = new ArrayList<>(ordered);
    if (names.size() > MOST_COLUMNS) {
      names.subList(MOST_COLUMNS - LAST_COLUMNS, names.size() - LAST_COLUMNS).clear();
    }
    return names;
  }

  /** A user looks here for a column's name, so the list is longer than in a message. */
  private static String listed(List<String> names) {
    return names.size() > MOST_NAMED ? Names.list(names) : String.join(", ", names);
  }

  private static Cell cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return column instanceof NumericColumn ? Cell.estimate(Double.NaN) : Cell.EMPTY;
    }
    if (column instanceof NumericColumn<?> numbers
        && !(column instanceof LongColumn)
        && ColumnNotes.of(column).periods() == null) {
      double value = numbers.getDouble(row);
      return value == Math.rint(value) ? Cell.count(value) : Cell.estimate(value);
    }
    return Cell.text(StringUtils.abbreviate(column.getString(row), "…", MOST_CHARACTERS));
  }
}
