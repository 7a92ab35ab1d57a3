package io.panelkit.io;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Reads CSV, TSV and their kin on all cores. Columns of plain numbers never become strings. A
 * column that turns out to hold anything else is read again as text, so no late cell is ever
 * misread.
 */
public final class DelimitedReader {
  private static final int MAX_THREADS = 8;
  private static final int MAX_ROWS = 2_000_000_000;

  private final StoredBytes source;
  private final ReadSettings settings;
  private final TextDialect dialect;

  private DelimitedReader(StoredBytes source, ReadSettings settings, TextDialect dialect) {
    this.source = source;
    this.settings = settings;
    this.dialect = dialect;
  }

  /** The table in {@code source}. */
  public static Table read(StoredBytes source, ReadSettings settings) throws IOException {
    Quoting standard = Quoting.standard();
    Supplier<Table> first = attempt(source, settings, standard);
    if (!standard.metBackslash || !standard.misplaced) {
      return first.get();
    }
    Quoting backslashed = Quoting.backslashed();
    Supplier<Table> second = attempt(source, settings, backslashed);
    return backslashed.misplaced ? first.get() : second.get();
  }

  /** Reads the file now. The result gives the table, or throws the refusal. */
  private static Supplier<Table> attempt(StoredBytes source, ReadSettings settings, Quoting quoting)
      throws IOException {
    TextDialect dialect = null;
    try {
      try (InputStream content = source.open()) {
        dialect = TextDialect.of(TextBytes.of(content, settings), source.name(), settings, quoting);
      }
      Table table = new DelimitedReader(source, settings, dialect).table();
      return () -> table;
    } catch (PanelException refusal) {
      // A wrong guess at the quotes can spoil the header before any row is parsed.
      quoting.misplaced |= dialect == null;
      return () -> {
        throw refusal;
      };
    }
  }

  private Table table() throws IOException {
    int width = dialect.header().size();
    List<String> likelyNames =
        header(CodePage.of(TextBytes.stated(settings), dialect.header().stream())).names();
    BlockParser.Mode[] modes = new BlockParser.Mode[width];
    Arrays.setAll(
        modes,
        c ->
            dialect.wordy().get(c) || settings.wantsText(likelyNames.get(c))
                ? BlockParser.Mode.WORDS
                : BlockParser.Mode.NUMBERS);
    List<BlockParser.Parsed> first = pass(modes);
    Set<DecimalMark> proven = EnumSet.noneOf(DecimalMark.class);
    BlockParser.Mode[] again = new BlockParser.Mode[width];
    for (int c = 0; c < width; c++) {
      int column = c;
      int signs =
          first.stream().mapToInt(block -> block.signs()[column]).reduce(0, (a, b) -> a | b);
      boolean failed = first.stream().anyMatch(block -> block.pieces()[column] == null);
      boolean unproven = signs != 0 && (signs & PlainNumber.PROOF) == 0 && !isMarkCertain();
      boolean doubtful = unproven || PlainNumber.mayBeDottedCodes(signs);
      again[c] = failed || doubtful ? BlockParser.Mode.WORDS : BlockParser.Mode.SKIP;
      if (!failed && (signs & PlainNumber.PROOF) != 0) {
        proven.add(dialect.mark());
      }
    }
    List<BlockParser.Parsed> second =
        Arrays.asList(again).contains(BlockParser.Mode.WORDS) ? pass(again) : first;
    if (rows(first) != rows(second)) {
      throw new PanelException(source.name() + " changed while it was read. Read it again.");
    }
    IntFunction<List<BlockParser.Parsed>> blocks =
        c -> again[c] == BlockParser.Mode.WORDS ? second : first;
    Stream<String> words =
        IntStream.range(0, width)
            .boxed()
            .flatMap(c -> blocks.apply(c).stream().map(block -> block.pieces()[c]))
            .flatMap(
                piece -> piece instanceof RawColumn.Words w ? w.values().stream() : Stream.of());
    CodePage page =
        CodePage.of(TextBytes.stated(settings), Stream.concat(dialect.header().stream(), words));
    ColumnNames header = header(page);
    settings.checkColumns(header.names(), "");
    List<RawColumn> raw = Parallel.map(width, c -> join(blocks.apply(c), c, page));
    TableBounds.checkTotals(header.names(), raw, "line", settings);
    ColumnTypes types = new ColumnTypes(settings, "line", proven, dialect.separator() != ';');
    return header.table(
        source.stem(),
        types.columns(header.names(), raw, Collections.nCopies(width, ColumnNotes.NONE)));
  }

  private boolean isMarkCertain() {
    return settings.decimal != null
        || (dialect.separator() == ',' && dialect.mark() == DecimalMark.POINT);
  }

  private ColumnNames header(CodePage page) {
    return ColumnNames.of(dialect.header().stream().map(page::decode).toList());
  }

  private static long rows(List<BlockParser.Parsed> blocks) {
    return blocks.stream().mapToLong(BlockParser.Parsed::rows).sum();
  }

  private List<BlockParser.Parsed> pass(BlockParser.Mode[] modes) throws IOException {
    Map<Integer, BlockParser.Parsed> parsed = Collections.synchronizedMap(new TreeMap<>());
    try (Progress progress = Progress.start("Reading " + source.name(), source.size());
        InputStream content = source.open(progress::advance)) {
      InputStream text = TextBytes.of(content, settings);
      text.readNBytes(dialect.offset());
      TextBlocks blocks = new TextBlocks(text, dialect);
      AtomicLong rows = new AtomicLong();
      int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
      Parallel.each(
          (int) Math.min(threads, 1 + source.size() / TextBlocks.SIZE),
          thread -> {
            BlockParser parser = new BlockParser(dialect, modes, settings);
            try {
              for (TextBlocks.Block block = new TextBlocks.Block(); blocks.next(block); ) {
                BlockParser.Parsed result = parser.parse(block.bytes, block.length);
                parsed.put(block.index, result);
                if (result.fault() != null) {
                  return;
                }
                checkSize(rows.addAndGet(result.rows()), progress);
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            } finally {
              blocks.stop();
            }
          });
    }
    List<BlockParser.Parsed> ordered = List.copyOf(parsed.values());
    long lines = dialect.lines();
    for (BlockParser.Parsed block : ordered) {
      BlockParser.Fault fault = block.fault();
      if (fault != null) {
        long line = lines + fault.line();
        dialect.quoting().misplaced = true;
        throw new PanelException(
            "Line %d of %s %s, or leave it out with Data.options().skipLines(%d).read(path)."
                .formatted(line, source.name(), fault.problem(), line));
      }
      lines += block.lines();
    }
    return ordered;
  }

  /** Judges the whole file by the part read so far, so that a refusal comes early. */
  private void checkSize(long rows, Progress progress) {
    Interrupts.check();
    if (rows > MAX_ROWS) {
      throw new PanelException(
          source.name()
              + " has more than 2,000,000,000 rows, the most that a table holds. Split it.");
    }
    double expected = (double) rows * source.size() / Math.max(1, progress.done());
    source.requireMemory(expected * dialect.header().size() * Double.BYTES);
  }

  private RawColumn join(List<BlockParser.Parsed> blocks, int column, CodePage page) {
    List<double[]> parts = new ArrayList<>();
    boolean whole = true;
    for (BlockParser.Parsed block : blocks) {
      if (block.pieces()[column] instanceof RawColumn.Numbers numbers) {
        parts.addAll(numbers.parts());
        whole &= numbers.whole();
      }
    }
    if (!parts.isEmpty()) {
      return new RawColumn.Numbers(parts, whole);
    }
    RawColumn.Vocabulary all = new RawColumn.Vocabulary();
    int[] codes = new int[(int) rows(blocks)];
    int row = 0;
    int lines = dialect.lines();
    for (BlockParser.Parsed block : blocks) {
      Interrupts.check();
      RawColumn.Words piece = (RawColumn.Words) Objects.requireNonNull(block.pieces()[column]);
      int[] renumbered = new int[piece.values().size()];
      for (int i = 0; i < renumbered.length; i++) {
        renumbered[i] = all.code(page.decode(piece.values().get(i)), lines + piece.lines()[i]);
      }
      for (int code : piece.codes()) {
        codes[row++] = code < 0 ? -1 : renumbered[code];
      }
      lines += block.lines();
    }
    return all.words(codes);
  }
}
