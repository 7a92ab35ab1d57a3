package io.panelkit.display.table;

import io.panelkit.display.table.AlignedGrid.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A grid measured for a page, in ems of a proportional font. A page cannot scroll, so long text
 * wraps, and a grid with too many columns is cut into panels that each repeat the first column.
 */
public final class TypesetGrid {
  /** The space between two columns. */
  public static final double GAP = 1;

  /** The widths at which a column of text may wrap, in order of preference. */
  private static final double[] WRAPS = {24, 17, 13, 10};

  /** A long word, or a text of more than {@code MOST_LINES}, widens its column up to this. */
  private static final double WIDEST_FORCED = 17;

  private static final double MOST_LINES = 3;
  private static final double LONGEST_HEADING = 7;

  private final String caption;
  private final AlignedGrid grid;
  private final double wrap;
  private final double[] leads;
  private final double[] tails;
  private final double[] widths;
  private final boolean[] decimal;

  private TypesetGrid(Block.Grid source, double wrap) {
    this.wrap = wrap;
    caption = source.caption();
    grid = new AlignedGrid(source);
    leads = new double[grid.columns()];
    tails = new double[grid.columns()];
    widths = new double[grid.columns()];
    decimal = new boolean[grid.columns()];
    List<Slot> slots = grid.rows().stream().flatMap(List::stream).toList();
    for (Slot slot : slots) {
      decimal[slot.column()] |= slot.entry().isNumber() && !slot.entry().isCount();
    }
    for (int c = 0; c < grid.header().size(); c++) {
      holdText(c, grid.header().get(c));
    }
    slots.stream().filter(slot -> slot.span() == 1).forEach(this::hold);
    for (Slot slot : slots) {
      if (slot.span() > 1) {
        double needed = Math.min(wrap, TextWidth.ems(slot.entry().text()));
        widths[widths.length - 1] += Math.max(0, needed - width(slot));
      }
    }
  }

  /**
   * The whole grid, with its text wrapped towards {@code line}; or, if it is still wider than
   * {@code most}, its panels from left to right.
   */
  public static List<TypesetGrid> panels(Block.Grid source, double line, double most) {
    TypesetGrid whole = wrapped(source, line);
    int count = whole.cuts(most).size() - 1;
    if (count <= 1) {
      return List.of(whole);
    }
    // Panels of like width read better than a full one and a stray column.
    double width = most;
    while (width > whole.width() / count && whole.cuts(width - 1).size() - 1 == count) {
      width--;
    }
    List<Integer> cuts = whole.cuts(width);
    return IntStream.range(0, count)
        .mapToObj(p -> new TypesetGrid(columns(source, cuts.get(p), cuts.get(p + 1)), whole.wrap))
        .toList();
  }

  private static TypesetGrid wrapped(Block.Grid source, double line) {
    TypesetGrid grid = new TypesetGrid(source, WRAPS[0]);
    for (int w = 1; w < WRAPS.length && grid.width() > line; w++) {
      if (Arrays.stream(grid.widths).max().orElse(0) > WRAPS[w]) {
        grid = new TypesetGrid(source, WRAPS[w]);
      }
    }
    return grid;
  }

  public String caption() {
    return caption;
  }

  public AlignedGrid grid() {
    return grid;
  }

  /** The width of the table, with half a gap at each end. */
  public double width() {
    return Arrays.stream(widths).sum() + GAP * widths.length;
  }

  /** The width of a column, without its gaps. */
  public double width(int column) {
    return widths[column];
  }

  /** The room that an entry has, within which text wraps. */
  public double width(Slot slot) {
    return Arrays.stream(widths, slot.column(), slot.column() + slot.span()).sum()
        + GAP * (slot.span() - 1);
  }

  /** An estimate of the lines that the rows take, once their text has wrapped. */
  public int lines() {
    return grid.rows().stream()
        .mapToInt(row -> row.stream().mapToInt(this::lines).max().orElse(1))
        .sum();
  }

  private int lines(Slot slot) {
    double filled = slot.entry().isNumber() ? 0 : TextWidth.ems(slot.entry().text()) / width(slot);
    return filled > 1.01 ? (int) Math.ceil(filled + 0.3) : 1;
  }

  /** The most that a column's numbers have before their decimal points. */
  public double lead(int column) {
    return leads[column];
  }

  /** The most that a column's numbers have from their decimal points on. */
  public double tail(int column) {
    return tails[column];
  }

  /** Whether this is set on its column's decimal point. A count among decimals is centred. */
  public boolean isOnPoint(Slot slot) {
    return slot.entry().isNumber() && !(slot.entry().isCount() && decimal[slot.column()]);
  }

  private void hold(Slot slot) {
    int c = slot.column();
    Entry entry = slot.entry();
    if (isOnPoint(slot)) {
      leads[c] = Math.max(leads[c], TextWidth.ems(entry.prefix() + entry.whole()));
      tails[c] = Math.max(tails[c], TextWidth.ems(entry.tail()));
      widths[c] = Math.max(widths[c], leads[c] + tails[c]);
    } else {
      holdText(c, entry.text());
    }
  }

  private void holdText(int column, String text) {
    double word = Stream.of(text.split(" ", -1)).mapToDouble(TextWidth::ems).max().orElse(0);
    double whole = TextWidth.ems(text);
    double unbroken = Math.min(WIDEST_FORCED, Math.max(word, whole / MOST_LINES));
    double room = Math.max(unbroken, grid.isNumeric(column) ? LONGEST_HEADING : wrap);
    widths[column] = Math.max(widths[column], Math.min(whole, room));
  }

  /** The first column of each panel after the stub, and then the number of columns. */
  private List<Integer> cuts(double most) {
    List<Integer> cuts = new ArrayList<>();
    double used = Double.POSITIVE_INFINITY;
    for (int c = 1; c < widths.length; c++) {
      if (used + widths[c] + GAP > most) {
        cuts.add(c);
        used = widths[0] + GAP;
      }
      used += widths[c] + GAP;
    }
    cuts.add(widths.length);
    return cuts;
  }

  private static Block.Grid columns(Block.Grid source, int from, int to) {
    return new Block.Grid(
        from == 1 ? source.caption() : (source.caption() + " (continued)").strip(),
        columns(source.header(), from, to),
        source.sections().stream()
            .map(section -> section.stream().map(row -> columns(row, from, to)).toList())
            .toList());
  }

  private static <T> List<T> columns(List<T> row, int from, int to) {
    return Stream.concat(row.stream().limit(1), row.stream().limit(to).skip(from)).toList();
  }
}
