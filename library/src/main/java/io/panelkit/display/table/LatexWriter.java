package io.panelkit.display.table;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a document as LaTeX with booktabs rules, to be input in a paper. */
public final class LatexWriter {
  /** The characters across a standard article's text, at its normal size. */
  private static final int LINE = 68;

  private static final int SMALL_LINE = 80;
  private static final int ROWS_ON_A_PAGE = 44;
  private static final int WRAPPED_COLUMN = 32;

  private final Set<String> packages = new LinkedHashSet<>(List.of("booktabs"));
  private final Map<Block.Figure, String> images;

  private LatexWriter(Map<Block.Figure, String> images) {
    this.images = images;
  }

  /**
   * Tables and notes that fit a page become one float, and anything else running text. A figure
   * includes its file in {@code images}, or else is named in a box.
   */
  public static String write(Document document, Map<Block.Figure, String> images) {
    LatexWriter writer = new LatexWriter(images);
    String body = document.blocks().stream().map(writer::block).collect(Collectors.joining("\n"));
    String title = LatexText.escape(document.title());
    String needs = "% Needs \\usepackage{" + String.join(",", writer.packages) + "}\n";
    if (!floats(document)) {
      return needs + (title.isEmpty() ? "" : "\\subsection*{" + title + "}\n") + body + "\n";
    }
    // LaTeX numbers the table itself.
    String caption = title.replaceFirst("^Table \\d+[.:] +", "");
    return needs
        + "\\begin{table}[htbp]\n"
        + (caption.isEmpty() ? "" : "\\caption{" + caption + "}\n")
        + body
        + "\n\\end{table}\n";
  }

  private static boolean floats(Document document) {
    int lines = 0;
    for (Block block : document.blocks()) {
      if (block instanceof Block.Grid grid) {
        lines += new AlignedGrid(grid).rows().size() + 2;
      } else if (block instanceof Block.Facts facts) {
        lines += (facts.facts().size() + 1) / 2 + 1;
      } else if (block instanceof Block.Note || block instanceof Block.Warning) {
        lines++;
      } else {
        return false;
      }
    }
    return lines <= ROWS_ON_A_PAGE;
  }

  private String block(Block block) {
    if (block instanceof Block.Grid grid) {
      return grid(grid);
    } else if (block instanceof Block.Facts facts) {
      return facts(facts.facts());
    } else if (block instanceof Block.Heading heading) {
      return "\\subsubsection*{" + LatexText.escape(heading.text()) + "}";
    } else if (block instanceof Block.Paragraph paragraph) {
      return "\\par\\noindent " + LatexText.escape(paragraph.text()) + "\\par\\smallskip";
    } else if (block instanceof Block.Note note) {
      return small(LatexText.escape(note.text()));
    } else if (block instanceof Block.Warning warning) {
      return small("\\textbf{Warning:} " + LatexText.escape(warning.text()));
    } else if (block instanceof Block.Code code) {
      return code.text()
          .lines()
          .map(line -> "\\mbox{}" + LatexText.escape(line))
          .collect(
              Collectors.joining(
                  "\\\\\n", "\\begin{flushleft}\\small\\ttfamily\n", "\n\\end{flushleft}"));
    } else if (block instanceof Block.Equation equation) {
      packages.addAll(List.of("amsmath", "amssymb"));
      return "\\[ " + equation.latex().strip() + " \\]";
    }
    return figure((Block.Figure) block);
  }

  private String figure(Block.Figure figure) {
    String image = images.get(figure);
    if (image == null) {
      String name = figure.plot().toString().lines().findFirst().orElse("");
      return centred("\\fbox{\\parbox{0.8\\linewidth}{" + LatexText.escape(name) + "}}");
    }
    packages.add("graphicx");
    return centred("\\includegraphics[width=0.9\\linewidth]{" + image + "}");
  }

  private String grid(Block.Grid grid) {
    AlignedGrid layout = new AlignedGrid(grid);
    int[] widths = layout.widths();
    StringBuilder columns = new StringBuilder();
    int total = 0;
    for (int c = 0; c < widths.length; c++) {
      boolean wraps = widths[c] > WRAPPED_COLUMN && !layout.isNumeric(c);
      columns.append(wraps ? "p{16em}" : layout.isNumeric(c) ? "r" : "l");
      total += (wraps ? WRAPPED_COLUMN : widths[c]) + 2;
    }
    boolean breaks = layout.rows().size() > ROWS_ON_A_PAGE;
    String environment = breaks ? "longtable" : "tabular";
    StringBuilder out =
        new StringBuilder("\\begin{" + environment + "}{" + columns + "}\n\\toprule\n");
    if (!layout.header().isEmpty()) {
      out.append(line(IntStream.range(0, widths.length).mapToObj(c -> heading(layout, c))))
          .append("\\midrule\n");
    }
    out.append(breaks ? "\\endhead\n" : "");
    List<String> sections = new ArrayList<>();
    for (List<List<AlignedGrid.Slot>> section : layout.sections()) {
      sections.add(
          section.stream()
              .map(row -> line(row.stream().map(slot -> cell(layout, slot))))
              .collect(Collectors.joining()));
    }
    out.append(String.join("\\midrule\n", sections))
        .append("\\bottomrule\n\\end{" + environment + "}");
    String caption =
        grid.caption().isEmpty()
            ? ""
            : "\\emph{" + LatexText.escape(grid.caption()) + "}\\par\\nopagebreak\\smallskip\n";
    if (breaks) {
      packages.add("longtable");
    } else if (total > SMALL_LINE) {
      // Without graphicx the table is merely too wide.
      packages.add("graphicx");
      String scaled =
          "\\providecommand{\\resizebox}[3]{#3}\\resizebox{\\linewidth}{!}{" + out + "}";
      return centred(size(total) + caption + scaled);
    }
    return centred(size(total) + caption + out);
  }

  /** Smaller type and narrower gaps, for a table of more characters than fit the line. */
  private static String size(int characters) {
    String size = characters <= SMALL_LINE ? "small" : "footnotesize";
    return characters <= LINE ? "" : "\\" + size + "\\setlength{\\tabcolsep}{3.5pt}\n";
  }

  private static String heading(AlignedGrid layout, int column) {
    return LatexText.escape(layout.header().get(column)) + phantom(layout.headerPadding(column));
  }

  private static String phantom(String padding) {
    return padding.isEmpty() ? "" : "\\phantom{" + suffix(padding) + "}";
  }

  private static String suffix(String text) {
    return LatexText.escape(text).replaceFirst("^\\{}", "").replaceAll("\\*+", "\\$^{$0}\\$");
  }

  private static String cell(AlignedGrid layout, AlignedGrid.Slot slot) {
    String text = entry(slot.entry()) + phantom(layout.padding(slot));
    if (slot.span() == 1) {
      return text;
    }
    String column = layout.isLong(slot) ? "p{0.5\\linewidth}" : "l";
    return "\\multicolumn{" + slot.span() + "}{" + column + "}{" + text + "}";
  }

  private static String entry(Entry entry) {
    return LatexText.escape(entry.prefix())
        + LatexText.escape(entry.digits()).replaceFirst("^-", "\\$-\\$")
        + suffix(entry.suffix());
  }

  private static String facts(List<Block.Fact> facts) {
    boolean paired = AlignedGrid.fitInPairs(facts, SMALL_LINE + 8);
    StringBuilder out = new StringBuilder("\\footnotesize\n\\begin{tabular}{");
    out.append(paired ? "@{}l@{~~}r@{\\quad}l@{~~}r@{}" : "lp{0.5\\linewidth}").append("}\n");
    for (List<Block.Fact> row :
        paired ? AlignedGrid.pairs(facts) : facts.stream().map(List::of).toList()) {
      out.append(
          line(
              row.stream()
                  .map(f -> LatexText.escape(f.label()) + " & " + entry(Entry.of(f.value())))));
    }
    return centred(out + "\\end{tabular}");
  }

  private static String line(Stream<String> cells) {
    return cells.collect(Collectors.joining(" & ", "", " \\\\\n"));
  }

  private static String centred(String latex) {
    return "\\par\\medskip{\\centering\n" + latex + "\\par}\\smallskip";
  }

  private static String small(String latex) {
    return "{\\par\\noindent\\footnotesize " + latex + "\\par}";
  }
}
