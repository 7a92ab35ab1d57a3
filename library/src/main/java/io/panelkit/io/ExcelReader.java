package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Progress;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import tech.tablesaw.api.Table;

/** Reads one sheet of an .xlsx workbook. */
final class ExcelReader {
  private static final int NOTE_ROWS = 50;

  /** About what a cell takes in a sheet's XML, to gauge progress. */
  private static final int CELL_BYTES = 40;

  /** A column's cells. Where there is text, the number is NaN. */
  private record Cells(DoubleArrayList numbers, List<String> texts) {
    void set(int row, Object value) {
      while (numbers.size() <= row) {
        numbers.add(Double.NaN);
        texts.add("");
      }
      double number = value instanceof Double given ? given : Double.NaN;
      numbers.set(row, number);
      texts.set(row, value instanceof String text ? text : "");
    }

    Object get(int row) {
      if (row >= numbers.size()) {
        return "";
      }
      return Double.isNaN(numbers.getDouble(row))
          ? texts.get(row)
          : (Object) numbers.getDouble(row);
    }

    String text(int row) {
      return get(row) instanceof Double number ? RawColumn.spell(number) : (String) get(row);
    }
  }

  private final ReadSettings settings;
  private final List<Cells> columns = new ArrayList<>();

  /** The number in the sheet of each row that holds anything. */
  private final IntArrayList lines = new IntArrayList();

  private ExcelReader(ReadSettings settings) {
    this.settings = settings;
  }

  static Table read(Path path, StoredBytes source, ReadSettings settings) throws IOException {
    if (source.isGzip()) {
      throw new PanelException(
          source.name() + " is a gzipped workbook or archive. Unpack it first.");
    }
    try (ZipFile zip = new ZipFile(path.toFile())) {
      ExcelParts.check(zip, source);
      ReadingOptions options = new ReadingOptions(ExcelParts.hasStyles(zip), true);
      try (ReadableWorkbook book = new ReadableWorkbook(path.toFile(), options)) {
        Sheet sheet = choose(book.getSheets().toList(), source, settings);
        ZipEntry entry = ExcelParts.sheet(zip, sheet.getId());
        ExcelReader reader = new ExcelReader(settings);
        try (Progress progress =
            Progress.start("Reading " + source.name(), entry.getSize() / CELL_BYTES)) {
          reader.load(sheet, source, Integer.MAX_VALUE, progress::advance);
        }
        if (reader.lines.isEmpty()) {
          throw new PanelException(
              "The sheet \"%s\" of %s is empty. Choose another with Data.options().sheet(name).read(path)."
                  .formatted(sheet.getName(), source.name()));
        }
        boolean several = book.getSheets().count() > 1;
        return reader.table(
            several ? source.stem() + " (" + sheet.getName() + ")" : source.stem(),
            ExcelParts.merged(zip, entry, settings));
      }
    } catch (PanelException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      // fastexcel reports a malformed workbook by whichever exception it runs into.
      Interrupts.check();
      throw new IOException("its sheets cannot be read", e);
    }
  }

  /** The sheet asked for, or else the first that holds a table and not just notes. */
  private static Sheet choose(List<Sheet> sheets, StoredBytes source, ReadSettings settings)
      throws IOException {
    String asked = settings.sheet;
    if (asked != null) {
      return sheets.stream()
          .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(asked.strip()))
          .findFirst()
          .orElseThrow(
              () ->
                  new PanelException(
                      "%s has no sheet \"%s\". Its sheets are %s."
                          .formatted(
                              source.name(),
                              asked,
                              TableBounds.quote(sheets.stream().map(Sheet::getName).toList()))));
    }
    for (Sheet sheet : sheets) {
      if (sheets.size() > 1 && sheet.getVisibility() == SheetVisibility.VISIBLE) {
        ExcelReader top = new ExcelReader(settings);
        top.load(sheet, source, TableBounds.SAMPLE, cells -> Interrupts.check());
        if (top.rows(0, top.lines.size()).stream()
                .filter(row -> row.filled() > 2 && row.numbers() > 0)
                .count()
            > 1) {
          return sheet;
        }
      }
    }
    return sheets.stream()
        .filter(s -> s.getVisibility() == SheetVisibility.VISIBLE)
        .findFirst()
        .orElseThrow();
  }

  private void load(Sheet sheet, StoredBytes source, int limit, IntConsumer cellsRead)
      throws IOException {
    ExcelCells cells = new ExcelCells();
    int line = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); lines.size() < limit && each.hasNext(); ) {
        Row row = each.next();
        cellsRead.accept(row.getPhysicalCellCount());
        // Rows that have no number of their own are counted from 0.
        line = Math.max(row.getRowNum(), line + 1);
        boolean filled = false;
        for (int c = 0; c < row.getCellCount() && !settings.skips(line); c++) {
          Object value = cells.value(row.getCell(c));
          if (!value.equals("")) {
            while (columns.size() <= c) {
              columns.add(new Cells(new DoubleArrayList(), new ArrayList<>()));
            }
            columns.get(c).set(lines.size(), value);
            filled = true;
          }
        }
        if (filled) {
          lines.add(line);
          source.requireMemory(12.0 * lines.size() * columns.size());
        }
      }
    }
  }

  private List<TableBounds.Row> rows(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            r ->
                new TableBounds.Row(lines.getInt(r), columns.stream().map(c -> c.text(r)).toList()))
        .toList();
  }

  private Table table(String name, List<CellRangeAddress> merged) {
    merged.forEach(this::fillDown);
    columns.removeIf(column -> column.numbers().isEmpty());
    List<TableBounds.Row> top = rows(0, Math.min(TableBounds.SAMPLE, lines.size()));
    int at = settings.headerLine > 0 ? 0 : TableBounds.header(top);
    TableBounds.checkHeader(top, at, "row", settings);
    ColumnNames header = ColumnNames.of(top.get(at).cells());
    settings.checkColumns(header.names());
    int end = end(at + 1);
    List<RawColumn> raw = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      raw.add(raw(columns.get(c), header.names().get(c), at + 1, end));
    }
    TableBounds.checkTotals(header.names(), raw, "row", settings);
    return header.table(
        name,
        new ColumnTypes(settings, "row", Set.of(), true)
            .columns(header.names(), raw, Collections.nCopies(raw.size(), ColumnNotes.NONE)));
  }

  /** A cell merged over several rows, as pandas writes a unit, holds for each of them. */
  private void fillDown(CellRangeAddress range) {
    int first = Collections.binarySearch(lines, range.getFirstRow() + 1);
    if (first >= 0 && range.getFirstColumn() < columns.size()) {
      Cells column = columns.get(range.getFirstColumn());
      for (int r = first + 1; r < lines.size() && lines.getInt(r) <= range.getLastRow() + 1; r++) {
        column.set(r, column.get(first));
      }
    }
  }

  /** Where the data end, above any notes. */
  private int end(int start) {
    List<TableBounds.Row> last = new ArrayList<>();
    for (int r = Math.max(start, lines.size() - NOTE_ROWS); r < lines.size(); r++) {
      if (lines.getInt(r) > lines.getInt(r - 1) + 1) {
        last.add(new TableBounds.Row(0, List.of()));
      }
      last.addAll(rows(r, r + 1));
    }
    long notes =
        last.stream()
            .skip(last.size() - TableBounds.footer(last))
            .filter(row -> row.filled() > 0)
            .count();
    return lines.size() - (int) notes;
  }

  private RawColumn raw(Cells column, String name, int from, int to) {
    Interrupts.check();
    if (!settings.wantsText(name)
        && IntStream.range(from, to)
            .allMatch(
                r ->
                    !(column.get(r) instanceof String text)
                        || MissingWords.amongNumbers(text, settings))) {
      double[] values = new double[to - from];
      Arrays.setAll(
          values, i -> column.get(from + i) instanceof Double number ? number : Double.NaN);
      boolean whole =
          Arrays.stream(values).noneMatch(v -> Math.abs(v % 1) > 0 || Math.abs(v) >= 1e15);
      return new RawColumn.Numbers(List.of(values), whole);
    }
    RawColumn.Vocabulary vocabulary = new RawColumn.Vocabulary();
    int[] codes = new int[to - from];
    BitSet exact = new BitSet();
    for (int r = from; r < to; r++) {
      codes[r - from] = vocabulary.code(column.text(r), lines.getInt(r));
      if (column.get(r) instanceof Double) {
        exact.set(codes[r - from]);
      }
    }
    RawColumn.Words words = vocabulary.words(codes);
    words.exact().or(exact);
    return words;
  }
}
