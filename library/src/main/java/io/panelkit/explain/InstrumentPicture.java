package io.panelkit.explain;

import io.panelkit.base.InstrumentRule;
import io.panelkit.base.Names;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.engine.gmm.GmmSolution;
import io.panelkit.engine.gmm.InstrumentMatrix;
import io.panelkit.engine.gmm.InstrumentMatrix.Entry;
import io.panelkit.engine.gmm.InstrumentMatrix.Row;
import io.panelkit.engine.gmm.Instruments;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.engine.gmm.Instruments.Window;
import io.panelkit.engine.gmm.MomentSystem;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Places;
import io.panelkit.result.model.Symbol;
import io.panelkit.result.model.Symbols;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shows one unit's instrument matrix in symbols and in numbers, and how the instruments add up. */
final class InstrumentPicture {
  private static final int MOST_COLUMNS = 12;
  private static final int MOST_ROWS = 10;

  /** Stands for the rows or columns that are left out. */
  private static final int ELLIPSIS = -1;

  private final GmmSolution solution;
  private final MomentSystem system;
  private final InstrumentMatrix matrix;
  private final List<Row> rows;
  private final int[] shownRows;
  private final int[] shownColumns;

  InstrumentPicture(GmmSolution solution) {
    this.solution = solution;
    this.system = solution.problem().system();
    this.matrix = new InstrumentMatrix(solution);
    this.rows = matrix.rows();
    this.shownRows = shownRows();
    this.shownColumns = shownColumns();
  }

  List<Block> blocks() {

    boolean shortened =
        IntStream.concat(IntStream.of(shownRows), IntStream.of(shownColumns))
            .anyMatch(i -> i == ELLIPSIS);
    String unit = system.sample().frame().unit() + " " + matrix.unit();
    return List.of(
        new Block.Heading("Instrument matrix"),
        new Block.Paragraph(
            "Zᵢ for %s has %s rows and %s columns%s. A value that the unit lacks is zero."
                .formatted(
                    unit, rows.size(), matrix.columns(), shortened ? ", shortened here" : "")),
        symbols(),
        numbers(unit),
        new Block.Heading("Instrument count"),
        count());
  }

  private Block symbols() {
    int[] widths = new int[shownColumns.length];
    Arrays.setAll(
        widths,
        c ->
            IntStream.of(shownRows)
                .map(r -> symbol(r, shownColumns[c]).plain().length())
                .max()
                .orElse(1));
    List<String> latex = new ArrayList<>();
    List<String> plain = new ArrayList<>();
    for (int r : shownRows) {
      List<String> cells = new ArrayList<>();
      List<String> padded = new ArrayList<>();
      for (int c = 0; c < widths.length; c++) {
        Symbol symbol = symbol(r, shownColumns[c]);
        cells.add(symbol.latex());
        padded.add(symbol.plain() + " ".repeat(widths[c] - symbol.plain().length()));
      }
      latex.add(String.join(" & ", cells));
      plain.add("| " + String.join("  ", padded) + " |");
    }
    return new Block.Equation(
        "Z_i = \\left(\\begin{array}{%s}%s\\end{array}\\right)"
            .formatted("c".repeat(widths.length), String.join(" \\\\ ", latex)),
        String.join("\n", plain));
  }

  private Block numbers(String unit) {
    List<String> header = new ArrayList<>(List.of("Row"));
    IntStream.of(shownColumns)
        .forEach(c -> header.add(c == ELLIPSIS ? "…" : Integer.toString(c + 1)));
    List<List<Cell>> lines = new ArrayList<>();
    for (int r : shownRows) {
      List<Cell> line =
          new ArrayList<>(List.of(Cell.text(r == ELLIPSIS ? "…" : name(rows.get(r)))));
      IntStream.of(shownColumns).forEach(c -> line.add(number(r, c)));
      lines.add(line);
    }
    return Block.Grid.of("The same columns in the numbers of " + unit, header, lines);
  }

  private Block count() {
    Map<List<String>, Integer> widths = new LinkedHashMap<>();
    for (int b = 0; b < system.instruments().size(); b++) {
      Instruments block = system.instruments().get(b);
      String equations =
          system.equations().stream()
              .filter(block::enters)
              .map(Transform::words)
              .collect(Collectors.joining(" and "));

      String how =
          block instanceof Window window
              ? (window.collapsed() ? "one for each lag" : sum(matrix.entriesByRow(b)))
              : "standard";
      widths.merge(List.of(block.label(), equations, how), matrix.width(b), Integer::sum);
    }
    List<List<Cell>> parts = new ArrayList<>();
    widths.forEach(
        (key, width) ->
            parts.add(
                Stream.concat(key.stream().map(Cell::text), Stream.of(Cell.count(width)))
                    .toList()));
    List<List<Cell>> totals = new ArrayList<>();
    if (matrix.rank() < matrix.columns()) {
      totals.add(total("Zero or collinear", matrix.rank() - matrix.columns()));
    }
    if (system.outcomes().size() > 1) {
      totals.add(total("In each of " + system.outcomes().size() + " equations", matrix.rank()));
    }
    if (!system.isLinear()) {
      totals.add(total("Nonlinear moments", solution.nonlinearMoments()));
    }
    totals.add(total(system.isLinear() ? "Instruments" : "Moments", solution.instruments()));
    totals.add(total("Coefficients", solution.instruments() - solution.overidentifying()));
    totals.add(total("Overidentifying restrictions", solution.overidentifying()));
    return new Block.Grid(
        "", List.of("Instruments", "Equation in", "Made up of", "Columns"), List.of(parts, totals));
  }

  private static List<Cell> total(String name, int count) {
    return List.of(Cell.text(name), Cell.EMPTY, Cell.EMPTY, Cell.count(count));
  }

  private static String sum(int[] counts) {
    if (counts.length > 1 && IntStream.of(counts).allMatch(count -> count == counts[0])) {
      return counts.length + " periods × " + counts[0];
    }
    List<String> terms = IntStream.of(counts).mapToObj(Integer::toString).toList();
    return terms.size() <= 8
        ? String.join(" + ", terms)
        : String.join(" + ", terms.subList(0, 4)) + " + … + " + terms.get(terms.size() - 1);
  }

  private Cell number(int r, int column) {
    if (r == ELLIPSIS || column == ELLIPSIS) {
      return Cell.EMPTY;
    }
    double value = entry(r, column).map(Entry::value).orElse(0.0);
    return new Cell.Rounded(value, rounded(value, 4), "", "");
  }

  private static String rounded(double value, int digits) {
    return Names.number(new BigDecimal(value).round(new MathContext(digits)).doubleValue());
  }

  private String name(Row row) {
    String period = label(row.position());
    return switch (row.equation()) {
      case DIFFERENCES -> "Difference, " + period;
      case DEVIATIONS -> "Deviation, " + period;
      case LEVELS -> "Level, " + period;
      case MEANS -> "Mean";
    };
  }

  private Symbol symbol(int r, int column) {
    if (r == ELLIPSIS) {
      return new Symbol(column == ELLIPSIS ? "" : "\\vdots", ":");
    }
    return column == ELLIPSIS
        ? new Symbol("\\cdots", "…")
        : entry(r, column).map(entry -> symbol(rows.get(r), entry)).orElse(Symbol.of("0"));
  }

  private Symbol symbol(Row row, Entry entry) {
    Expression variable;
    if (entry.block() instanceof Window window) {
      variable = window.variable();
    } else {
      Standard one = (Standard) entry.block();
      Variable column = one.variable();
      Optional<Expression> plain =
          column.term().plain().filter(expression -> expression.name().equals(column.name()));
      if (plain.isEmpty() || (entry.value() == 0 && one.follows(InstrumentRule.MISSING_AS_ZERO))) {
        return Symbol.of(rounded(entry.value(), 3));
      }
      boolean differenced =
          row.equation() == Transform.DIFFERENCES && !one.follows(InstrumentRule.PASS_THROUGH);
      variable = differenced ? plain.get().difference() : plain.get();
    }
    if (variable.name().equals(Formula.CONSTANT)) {
      return Symbol.of("1");
    }
    boolean standard = entry.block() instanceof Standard;
    if (standard && row.equation() == Transform.MEANS) {
      return Symbols.at(variable, 0, lag -> "i").after("\\overline{", "mean(").then("}", ")");
    }
    // A period's label is a number or a date, or else text that must not be read as TeX.
    Symbol dated =
        Symbols.at(
            variable,
            0,
            lag -> "i," + label(entry.position() - lag).replaceAll("[^A-Za-z0-9.:-]", "-"));
    return standard && row.equation() == Transform.DEVIATIONS
        ? dated.after("{", "").then("}^{*}", "*")
        : dated;
  }

  private String label(long position) {
    return system.sample().frame().time().isPresent()
        ? system.sample().index().timeline().labelAt(position)
        : Long.toString(position + 1);
  }

  private Optional<Entry> entry(int r, int column) {
    return rows.get(r).entries().stream().filter(entry -> entry.column() == column).findFirst();
  }

  /** The first three rows of each equation and its last, if they are too many for all. */
  private int[] shownRows() {
    IntPredicate ends =
        r ->
            r < 3
                || r == rows.size() - 1
                || rows.get(r - 3).equation() != rows.get(r).equation()
                || rows.get(r + 1).equation() != rows.get(r).equation();
    return withEllipses(
        Places.where(rows.size(), r -> rows.size() <= MOST_ROWS || ends.test(r)), rows.size());
  }

  /** The first columns of each block that the unit fills, and the last of all. */
  private int[] shownColumns() {
    if (matrix.columns() <= MOST_COLUMNS + 3) {
      return Places.all(matrix.columns());
    }
    Map<Instruments, TreeSet<Integer>> filled = new LinkedHashMap<>();
    for (Row row : rows) {
      for (Entry entry : row.entries()) {
        filled.computeIfAbsent(entry.block(), key -> new TreeSet<>()).add(entry.column());
      }
    }
    Set<Integer> first = new LinkedHashSet<>();
    // Each equation's first window shows enough columns for its staircase to be seen.
    for (Transform equation : system.equations()) {
      filled.entrySet().stream()
          .filter(block -> block.getKey() instanceof Window && block.getKey().enters(equation))
          .limit(1)
          .flatMap(block -> block.getValue().stream())
          .limit(equation == system.first() ? 5 : 2)
          .forEach(first::add);
    }
    filled.values().forEach(columns -> first.add(columns.first()));
    Set<Integer> shown = new HashSet<>(first.stream().limit(MOST_COLUMNS - 3).toList());
    shown.add(matrix.columns() - 1);
    return withEllipses(Places.where(matrix.columns(), shown::contains), matrix.columns());
  }

  private static int[] withEllipses(int[] shown, int count) {
    IntStream.Builder all = IntStream.builder();
    int next = 0;
    for (int i : shown) {
      if (i > next) {
        all.add(ELLIPSIS);
      }
      all.add(i);
      next = i + 1;
    }
    return (next < count ? all.add(ELLIPSIS) : all).build().toArray();
  }
}
