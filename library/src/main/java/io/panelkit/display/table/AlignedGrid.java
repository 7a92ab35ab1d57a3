package io.panelkit.display.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A grid made ready for any writer. Numbers are set flush right and followed by invisible padding,
 * which lines up their decimal points in any font and leaves each number in one piece. A count or a
 * word ends under the last digit of the column's lowest decimal instead, as in journals.
 */
public final class AlignedGrid {
  private static final int LONG_TEXT = 30;
  private static final int SHORT_HEADING = 6;

  /** An entry in its place, covering {@code span} columns. */
  public record Slot(Entry entry, int column, int span) {}

  /** All that some entries have to the right of a common line, to which each is padded. */
  private record Reach(String characters, int width) {
    static final Reach NONE = new Reach("", 0);

    Reach including(String part) {
      return new Reach(characters + without(part, characters), Math.max(width, part.length()));
    }

    Reach beyond(String part) {
      return new Reach(without(characters, part), width - part.length());
    }
  }

  private final int columns;
  private final List<String> header;
  private final List<List<List<Slot>>> sections = new ArrayList<>();
  private final boolean[] numeric;
  private final Reach[] tails;
  private final Reach[] suffixes;
  private final int[] mostDecimals;
  private final int[] lastDecimals;

  public AlignedGrid(Block.Grid grid) {
    int widest =
        grid.sections().stream().flatMap(List::stream).mapToInt(List::size).max().orElse(0);
    columns = Math.max(1, Math.max(widest, grid.header().size()));
    header = new ArrayList<>(grid.header().stream().map(Entry::oneLine).toList());
    if (!header.isEmpty()) {
      header.addAll(Collections.nCopies(columns - header.size(), ""));
    }
    numeric = new boolean[columns];
    tails = new Reach[columns];
    suffixes = new Reach[columns];
    mostDecimals = new int[columns];
    lastDecimals = new int[columns];
    Arrays.fill(tails, Reach.NONE);
    Arrays.fill(suffixes, Reach.NONE);
    for (List<List<Cell>> section : grid.sections()) {
      if (!section.isEmpty()) {
        sections.add(section.stream().map(this::place).toList());
      }
    }
  }

  /** Facts as a grid of labels and values: down the left half, then down the right. */
  public static List<List<Block.Fact>> pairs(List<Block.Fact> facts) {
    int half = (facts.size() + 1) / 2;
    List<List<Block.Fact>> rows = new ArrayList<>();
    for (int i = 0; i < half; i++) {
      rows.add(
          i + half < facts.size()
              ? List.of(facts.get(i), facts.get(i + half))
              : List.of(facts.get(i)));
    }
    return rows;
  }

  /** Whether facts are short enough to stand two to a line of {@code width} characters. */
  public static boolean fitInPairs(List<Block.Fact> facts, int width) {
    int half = (facts.size() + 1) / 2;
    return widest(facts.subList(0, half)) + widest(facts.subList(half, facts.size())) <= width;
  }

  /** The characters that the longest fact needs, with a gap after its label. */
  static int widest(List<Block.Fact> facts) {
    return facts.stream()
        .mapToInt(fact -> TextWidth.of(fact.label() + Digits.of(fact.value())) + 2)
        .max()
        .orElse(0);
  }

  public int columns() {
    return columns;
  }

  public List<String> header() {
    return header;
  }

  public List<List<List<Slot>>> sections() {
    return sections;
  }

  public List<List<Slot>> rows() {
    return sections.stream().flatMap(List::stream).toList();
  }

  public boolean isNumeric(int column) {
    return numeric[column];
  }

  public boolean isFlushRight(Slot slot) {
    return numeric[slot.column()] && slot.span() == 1;
  }

  /** Whether this is a sentence, which may wrap. */
  boolean isLong(Slot slot) {
    return !isFlushRight(slot) && slot.entry().text().length() > LONG_TEXT;
  }

  /** Whether this is text among numbers that is too long to stand under their digits. */
  boolean isPhrase(Slot slot) {
    return numeric[slot.column()]
        && slot.span() == 1
        && !slot.entry().isNumber()
        && slot.entry().text().length() > SHORT_HEADING;
  }

  /** The characters that the column's other numbers have after their points and this one lacks. */
  public String padding(Slot slot) {
    return lacking(slot).characters();
  }

  /** The entry with the spaces that align it in a fixed-width font. */
  String padded(Slot slot) {
    return slot.entry().text() + " ".repeat(lacking(slot).width());
  }

  /** The padding that keeps a short heading over the digits, and not over their stars. */
  String headerPadding(int column) {
    return header.get(column).length() > SHORT_HEADING ? "" : suffixes[column].characters();
  }

  /** A heading with the spaces that align it in a fixed-width font. */
  String paddedHeader(int column) {
    return header.get(column)
        + " ".repeat(headerPadding(column).isEmpty() ? 0 : suffixes[column].width());
  }

  /** Each column's width in a fixed-width font. */
  int[] widths() {
    int[] widths = new int[columns];
    for (int c = 0; c < header.size(); c++) {
      widths[c] = TextWidth.of(paddedHeader(c));
    }
    for (List<Slot> row : rows()) {
      for (Slot slot : row) {
        if (slot.span() == 1) {
          widths[slot.column()] = Math.max(widths[slot.column()], TextWidth.of(padded(slot)));
        }
      }
    }
    return widths;
  }

  private Reach lacking(Slot slot) {
    Entry entry = slot.entry();
    int c = slot.column();
    if (entry.isNumber() && !entry.isCount()) {
      return tails[c].beyond(entry.tail());
    }
    if (!isFlushRight(slot) || isPhrase(slot) || entry.text().isEmpty()) {
      return Reach.NONE;
    }
    Reach marks = suffixes[c].beyond(entry.suffix());
    int digits = mostDecimals[c] - lastDecimals[c];
    return new Reach("0".repeat(digits) + marks.characters(), digits + marks.width());
  }

  private List<Slot> place(List<Cell> cells) {
    List<Slot> row = new ArrayList<>();
    for (int c = 0; c < columns; c++) {
      Entry entry = Entry.of(c < cells.size() ? cells.get(c) : Cell.EMPTY);
      if (entry.isNumber()) {
        numeric[c] = true;
        tails[c] = tails[c].including(entry.tail());
        suffixes[c] = suffixes[c].including(entry.suffix());
        if (entry.fraction().length() > 1) {
          lastDecimals[c] = entry.fraction().length();
          mostDecimals[c] = Math.max(mostDecimals[c], lastDecimals[c]);
        }
      } else if (c == cells.size() - 1) {
        row.add(new Slot(entry, c, columns - c));
        break;
      }
      row.add(new Slot(entry, c, 1));
    }
    return row;
  }

  /** The characters of {@code all}, less one for each in {@code some}. */
  private static String without(String all, String some) {
    StringBuilder rest = new StringBuilder(all);
    for (int i = 0; i < some.length(); i++) {
      int at = rest.indexOf(some.substring(i, i + 1));
      if (at >= 0) {
        rest.deleteCharAt(at);
      }
    }
    return rest.toString();
  }
}
