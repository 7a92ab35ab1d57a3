package io.panelkit.display.table;

import io.panelkit.display.table.AlignedGrid.Slot;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One grid as a LaTeX table with booktabs rules. Decimal points line up by a one-line macro, since
 * nbconvert's template loads neither dcolumn nor siunitx, and a notebook cannot add a package.
 */
final class LatexTable {
  /** Computer Modern's letters, against those that {@link TextWidth#ems} measures. */
  private static final double LETTERS = 1.12;

  private final TypesetGrid panel;
  private final AlignedGrid grid;

  /** The columns whose numbers do not line up by being set flush right. */
  private final boolean[] uneven;

  private final List<Entry> onPoint;

  LatexTable(TypesetGrid panel) {
    this.panel = panel;
    this.grid = panel.grid();
    List<Slot> numbers =
        grid.rows().stream().flatMap(List::stream).filter(panel::isOnPoint).toList();
    uneven = new boolean[grid.columns()];
    numbers.forEach(slot -> uneven[slot.column()] |= !grid.padding(slot).isEmpty());
    onPoint = numbers.stream().filter(slot -> uneven[slot.column()]).map(Slot::entry).toList();
  }

  /** An estimate of the table's width in ems, with {@code gap} between its columns. */
  double width(double gap) {
    double figure = lead() + tail();
    return IntStream.range(0, grid.columns())
        .mapToDouble(c -> Math.max(LETTERS * panel.width(c), uneven[c] ? figure : 0) + gap)
        .sum();
  }

  /** The definitions that the cells use, to go in a group with the table. */
  String macros() {
    String boxes = "\\makebox[%s][r]{$#1$}\\makebox[%s][l]".formatted(ems(lead()), ems(tail()));
    return (onPoint.stream().anyMatch(LatexTable::hasPoint)
            ? "\\def\\dec$#1.#2${" + boxes + "{$.#2$}} % aligns decimal points\n"
            : "")
        + (onPoint.stream().allMatch(LatexTable::hasPoint)
            ? ""
            : "\\def\\whole#1#2{" + boxes + "{$#2$}} % aligns a number with no point\n");
  }

  String tabular() {
    return "\\begin{tabular}{" + columns() + "}\n" + head() + body() + "\\end{tabular}";
  }

  /** A table that breaks across pages, under its numbered {@code caption} if there is one. */
  String longtable(String caption) {
    return "\\begin{longtable}{"
        + columns()
        + "}\n"
        + (caption.isEmpty()
            ? ""
            : "\\caption{" + caption + "} \\\\\n" + head() + "\\endfirsthead\n")
        + head()
        + "\\endhead\n"
        + body()
        + "\\end{longtable}";
  }

  /** A cell that is not aligned with others. */
  static String entry(Entry entry) {
    return entry.isNumber() && !entry.text().matches("[\\d.]+")
        ? "$" + math(entry) + "$"
        : LatexText.escape(entry.text());
  }

  /** Text that wraps if it is wider than {@code room}. */
  static String wrapped(String text, double room, String alignment) {
    String latex = LatexText.escape(text);
    // Under pdflatex, the codes that stand for letters of another script are far longer than they.
    return TextWidth.ems(text) <= room + 0.01 && !LatexText.hasCodes(latex)
        ? latex
        : "\\parbox[t]{%s}{%s %s\\strut}"
            .formatted(ems(LETTERS * Math.max(room, 5)), alignment, latex);
  }

  /** After a rule or a line's end, LaTeX would read a leading [ or * as an option. */
  static String line(Stream<String> cells) {
    return cells
        .collect(Collectors.joining(" & ", "", " \\\\\n"))
        .replaceFirst("^\\s*[\\[*]", "{}$0");
  }

  static String ems(double length) {
    return String.format(Locale.ROOT, "%.1fem", length);
  }

  private String columns() {
    return IntStream.range(0, grid.columns())
        .mapToObj(c -> uneven[c] ? "c" : grid.isNumeric(c) ? "r" : "l")
        .collect(Collectors.joining());
  }

  private String head() {
    if (grid.header().isEmpty()) {
      return "\\toprule\n";
    }
    Stream<String> headings =
        IntStream.range(0, grid.columns())
            .mapToObj(c -> wrapped(grid.header().get(c), panel.width(c), alignment(c)));
    return "\\toprule\n" + line(headings) + "\\midrule\n";
  }

  private String body() {
    return grid.sections().stream()
        .map(
            section ->
                section.stream()
                    .map(row -> line(row.stream().map(this::cell)))
                    .collect(Collectors.joining()))
        .collect(Collectors.joining("\\midrule\n", "", "\\bottomrule\n"));
  }

  private String alignment(int column) {
    return uneven[column]
        ? "\\centering"
        : grid.isNumeric(column) ? "\\raggedleft" : "\\raggedright";
  }

  private String cell(Slot slot) {
    Entry entry = slot.entry();
    if (slot.span() > 1) {
      return "\\multicolumn{%s}{l}{%s}"
          .formatted(slot.span(), wrapped(entry.text(), panel.width(slot), "\\raggedright"));
    } else if (!entry.isNumber()) {
      return wrapped(entry.text(), panel.width(slot), alignment(slot.column()));
    } else if (!uneven[slot.column()] || !panel.isOnPoint(slot)) {
      return entry(entry);
    }
    return hasPoint(entry)
        ? "\\dec$" + math(entry) + "$"
        : "\\whole{" + lead(entry) + "}{" + rest(entry) + "}";
  }

  private double lead() {
    // A minus sign is wider than the hyphen that was measured.
    return onPoint.stream()
        .mapToDouble(
            e -> TextWidth.ems(e.prefix() + e.whole()) + (e.digits().startsWith("-") ? 0.5 : 0.1))
        .max()
        .orElse(0);
  }

  private double tail() {
    return onPoint.stream()
        .mapToDouble(e -> TextWidth.ems(e.tail()) + (e.fraction().matches(".*[eE].*") ? 1.3 : 0.1))
        .max()
        .orElse(0);
  }

  private static boolean hasPoint(Entry entry) {
    return entry.digits().contains(".");
  }

  private static String math(Entry entry) {
    return lead(entry) + rest(entry);
  }

  private static String lead(Entry entry) {
    return marks(entry.prefix()) + entry.whole().replace("Inf", "\\infty");
  }

  private static String rest(Entry entry) {
    String decimals = entry.fraction().toLowerCase(Locale.ROOT);
    // Stars after a power of ten would be a second superscript.
    String apart = decimals.contains("e") && entry.suffix().startsWith("*") ? "{}" : "";
    return decimals.replaceFirst("e\\+?(-?)0*(\\d+)", "{\\\\times}10^{$1$2}")
        + apart
        + marks(entry.suffix());
  }

  /** What stands beside a number, within mathematics. */
  private static String marks(String text) {
    return text.matches("[()\\[\\]]*\\**")
        ? text.replaceFirst("\\*+", "^{$0}")
        : "\\mbox{" + LatexText.escape(text) + "}";
  }
}
