package io.panelkit.io;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses blocks of delimited text into pieces of columns. Each thread has its own. */
final class BlockParser {
  /** What to do with a column's cells. */
  enum Mode {
    NUMBERS,
    WORDS,
    SKIP
  }

  /** A record that breaks the table, on a line counted from the block's start. */
  record Fault(int line, String problem) {}

  /**
   * One block's share of the table.
   *
   * @param pieces each column's cells, or null if they were skipped or are not all plain numbers
   * @param signs what {@link PlainNumber} saw in each column
   */
  record Parsed(
      int rows, int lines, @Nullable RawColumn[] pieces, int[] signs, @Nullable Fault fault) {}

  /** Matches no byte. */
  private static final int NO_MARK = 256;

  private final TextDialect dialect;
  private final ReadSettings settings;
  private final Mode[] modes;
  private final int required;
  private final PlainNumber number = new PlainNumber();
  private final double[][] cells;
  private int capacity = 16;
  private int[] signs = new int[0];
  private RawColumn.Vocabulary[] vocabularies = new RawColumn.Vocabulary[0];

  BlockParser(TextDialect dialect, Mode[] modes, ReadSettings settings) {
    this.dialect = dialect;
    this.settings = settings;
    this.modes = modes.clone();
    this.cells = new double[modes.length][capacity];
    int named = modes.length;
    while (dialect.header().get(named - 1).isEmpty()) {
      named--;
    }
    this.required = named;
  }

  Parsed parse(byte[] bytes, int length) {
    FieldSplitter fields =
        new FieldSplitter(bytes, 0, length, dialect.separator(), dialect.quoting());
    signs = new int[modes.length];
    vocabularies = new RawColumn.Vocabulary[modes.length];
    Arrays.setAll(vocabularies, c -> new RawColumn.Vocabulary());
    int rows = 0;
    Fault fault = null;
    while (fields.position < length && fault == null) {
      if (rows == capacity) {
        capacity *= 2;
        Arrays.setAll(cells, c -> Arrays.copyOf(cells[c], capacity));
      }
      int start = fields.position;
      int line = fields.lines + 1;
      int width = record(fields, rows, line);
      if (fields.unclosed || (width > 0 && (width < required || width > modes.length))) {
        fault =
            fault(
                new FieldSplitter(bytes, start, length, dialect.separator(), dialect.quoting()),
                line);
      } else if (width > 0) {
        for (int c = width; c < modes.length; c++) {
          cells[c][rows] = modes[c] == Mode.WORDS ? -1 : Double.NaN;
        }
        rows++;
      }
    }
    @Nullable RawColumn[] pieces = new RawColumn[modes.length];
    for (int c = 0; c < modes.length; c++) {
      pieces[c] = piece(c, rows);
    }
    return new Parsed(rows, fields.lines, pieces, signs, fault);
  }

  /** Reads a record. Returns its width without empty fields past the header's, or 0 if empty. */
  private int record(FieldSplitter fields, int row, int line) {
    byte[] bytes = fields.bytes;
    int mark = dialect.mark().sign == dialect.separator() ? NO_MARK : dialect.mark().sign;
    boolean filled = false;
    boolean more = true;
    int c = 0;
    for (; more && c < modes.length; c++) {
      if (modes[c] == Mode.NUMBERS) {
        int end = number.read(bytes, fields.position, mark);
        if (end >= 0 && fields.isEnd(bytes[end])) {
          cells[c][row] = number.value;
          signs[c] |= number.signs;
          more = fields.endAt(end);
          filled = true;
          continue;
        }
      }
      more = fields.next();
      filled |= fields.to > fields.from;
      if (!more && fields.to == fields.from && dialect.separator() == ' ') {
        break;
      }
      if (modes[c] == Mode.WORDS) {
        cells[c][row] = vocabularies[c].code(fields.raw(), line);
      } else if (modes[c] == Mode.NUMBERS) {
        cells[c][row] = dressedNumber(fields, c);
      }
    }
    while (more) {
      more = fields.next();
      if (fields.to > fields.from) {
        c++;
        filled = true;
      }
    }
    return filled ? c : 0;
  }

  /** A number in quotes or spaces, or a missing value. Anything else ends the quick reading. */
  private double dressedNumber(FieldSplitter fields, int column) {
    if (fields.to == fields.from) {
      return Double.NaN;
    }
    if (number.read(fields.bytes, fields.from, dialect.mark().sign) == fields.to) {
      signs[column] |= number.signs;
      return number.value;
    }
    if (!MissingWords.amongNumbers(fields.raw(), settings)) {
      modes[column] = Mode.SKIP;
    }
    return Double.NaN;
  }

  private @Nullable RawColumn piece(int column, int rows) {
    double[] values = cells[column];
    return switch (modes[column]) {
      case SKIP -> null;
      case NUMBERS ->
          new RawColumn.Numbers(List.of(Arrays.copyOf(values, rows)), signs[column] == 0);
      case WORDS -> {
        int[] codes = new int[rows];
        Arrays.setAll(codes, row -> (int) values[row]);
        yield vocabularies[column].words(codes);
      }
    };
  }

  private Fault fault(FieldSplitter fields, int line) {
    List<String> record = fields.record().stream().map(CodePage.WESTERN::decode).toList();
    if (fields.unclosed) {
      return new Fault(line, "opens a quote that never closes. Close it");
    }
    return new Fault(
        line,
        "has %d %s where the header has %d: %s. %s"
            .formatted(
                record.size(),
                record.size() == 1 ? "field" : "fields",
                required,
                TableBounds.quote(record),
                record.size() < required
                    ? "The file may be cut short. Complete the line"
                    : "Put quotes round any value that holds the separator"));
  }
}
