package io.panelkit.result;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import io.panelkit.display.table.Document;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Printed figures beside computed ones. A figure agrees if it rounds to the printed digits, which
 * are therefore given as text. Each step checks at once and throws a {@link PanelException} on a
 * mismatch, so no final call can be forgotten.
 *
 * <pre>{@code
 * Replication.of("Cameron's AR(2)", fit)
 *     .coef("L1.lwage", ".5707517", ".0333941")
 *     .stat("instruments", "15")
 *     .figure("Wald", "1253.03", fit.wald().statistic())
 * }</pre>
 */
public final class Replication extends Report {
  private enum Verdict {
    AGREES("agrees"),
    CLOSE("within tolerance"),
    DIFFERS("differs");

    private final String words;

    Verdict(String words) {
      this.words = words;
    }
  }

  /** The fit that terms refer to, and what its figures are allowed. */
  private record Column(String name, @Nullable Estimates fit, double tolerance, String reason) {}

  private record Figure(PrintedNumber printed, double computed, Verdict verdict, String reason) {
    Stream<Cell> cells() {
      return Stream.of(
          new Cell.Rounded(printed.value().doubleValue(), printed.digits(), "", ""),
          new Cell.Rounded(computed, printed.show(computed), "", ""));
    }

    String judgement(List<String> reasons) {
      return verdict.words + (reason.isEmpty() ? "" : " [" + (reasons.indexOf(reason) + 1) + "]");
    }
  }

  /** A figure, and perhaps its standard error. */
  private record Line(String column, String label, List<Figure> figures) {
    List<Cell> cells(int width, List<String> reasons) {
      List<Cell> cells = new ArrayList<>(List.of(Cell.text(label)));
      figures.stream().flatMap(Figure::cells).forEach(cells::add);
      cells.addAll(Collections.nCopies(width - 1 - cells.size(), Cell.EMPTY));
      Stream<String> verdicts = figures.stream().map(f -> f.judgement(reasons)).distinct();
      cells.add(Cell.text(verdicts.collect(Collectors.joining("; s.e. "))));
      return cells;
    }
  }

  private final String source;
  private final Column column;
  private final List<Line> lines;

  private Replication(String source, Column column, List<Line> lines) {
    this.source = source;
    this.column = column;
    this.lines = lines;
  }

  /** Starts the check of one fit against the table that {@code source} names. */
  public static Replication of(String source, Estimates fit) {
    return of(source).column("", fit);
  }

  /** Starts the check of loose figures, or of several fits through {@link #column}. */
  public static Replication of(String source) {
    return new Replication(Names.given(source, "source"), new Column("", null, 0, ""), List.of());
  }

  /** Moves on to another fit, under a heading. Any tolerance ends here. */
  @CheckReturnValue
  public Replication column(String name, Estimates fit) {
    return new Replication(
        source,
        new Column(Names.given(name, "column's name"), Names.given(fit, "fit"), 0, ""),
        lines);
  }

  /** Checks a coefficient. */
  public Replication coef(String term, String printed) {
    return figure(term, printed, fit().coef(term));
  }

  /** Checks a coefficient and its standard error. */
  public Replication coef(String term, String printed, String printedSe) {
    return with(
        term,
        check(term, printed, fit().coef(term)),
        check("se(" + term + ")", printedSe, fit().se(term)));
  }

  /** Checks {@code nobs}, {@code units}, or any name that {@link Estimates#stat} takes. */
  public Replication stat(String name, String printed) {
    return figure(
        name,
        printed,
        switch (Names.given(name, "statistic")) {
          case "nobs" -> fit().nobs();
          case "units" -> fit().units();
          default -> fit().stat(name);
        });
  }

  /** Checks any other figure. */
  public Replication figure(String label, String printed, double computed) {
    return with(label, check(label, printed, computed));
  }

  private Figure check(String label, String printed, double computed) {
    PrintedNumber number = PrintedNumber.parse(printed);
    if (number.matches(computed)) {
      return new Figure(number, computed, Verdict.AGREES, "");
    }
    if (number.distance(computed) <= column.tolerance() * number.value().abs().doubleValue()) {
      return new Figure(number, computed, Verdict.CLOSE, column.reason());
    }
    throw new PanelException(
        "%s is printed as %s but computed as %s, which is further off than %s. Check the model and the sample; if the source is wrong, say why with knownDifference(label, printed, computed, reason)."
            .formatted(
                place(label),
                number.digits(),
                number.show(computed),
                column.tolerance() > 0
                    ? "the tolerance allows"
                    : "rounding allows (" + Digits.significant(number.precision(), 1) + ")"));
  }

  /**
   * Records a misprint, or a figure that is known not to match, with the reason. It throws if the
   * two agree after all, so the remark cannot go stale.
   */
  public Replication knownDifference(String label, String printed, double computed, String reason) {
    PrintedNumber number = PrintedNumber.parse(printed);
    if (!Double.isFinite(computed)) {
      throw new PanelException(
          place(label)
              + " was computed as "
              + computed
              + ", so there is nothing to compare. Check the fit.");
    }
    if (number.matches(computed)) {
      throw new PanelException(
          place(label)
              + " is declared to differ, but "
              + number.show(computed)
              + " agrees with "
              + number.digits()
              + ". Check it with figure(…) instead.");
    }
    return with(label, new Figure(number, computed, Verdict.DIFFERS, stated(reason)));
  }

  /**
   * Lets the next figures of this fit be off by a share of their size, such as 1e-4 for estimates
   * from another program's optimiser. The table marks those that needed it, and gives the reason.
   */
  @CheckReturnValue
  public Replication tolerance(double relative, String reason) {
    if (!(relative >= 0 && relative < 1)) {
      throw new PanelException(
          "The tolerance is " + relative + ". Give it as a share from 0 to below 1, such as 1e-4.");
    }
    String note = "Relative tolerance " + Digits.significant(relative, 3) + ". " + stated(reason);
    return new Replication(source, new Column(column.name(), column.fit(), relative, note), lines);
  }

  @Override
  protected Document document() {
    if (lines.isEmpty()) {
      return Document.of(source, new Block.Warning("No figure has been checked."));
    }
    List<String> reasons =
        figures().map(Figure::reason).filter(r -> !r.isEmpty()).distinct().toList();
    List<String> header =
        lines.stream().anyMatch(line -> line.figures().size() > 1)
            ? List.of("", "Printed", "Computed", "Printed s.e.", "Computed s.e.", "Verdict")
            : List.of("", "Printed", "Computed", "Verdict");
    List<List<List<Cell>>> sections = new ArrayList<>();
    String heading = null;
    for (Line line : lines) {
      if (!line.column().equals(heading)) {
        heading = line.column();
        sections.add(
            new ArrayList<>(heading.isEmpty() ? List.of() : List.of(List.of(Cell.text(heading)))));
      }
      sections.get(sections.size() - 1).add(line.cells(header.size(), reasons));
    }
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Grid("", header, sections));
    blocks.add(new Block.Note(tally()));
    IntStream.range(0, reasons.size())
        .forEach(r -> blocks.add(new Block.Note("[" + (r + 1) + "] " + reasons.get(r))));
    return new Document(source, blocks);
  }

  private String tally() {
    ToLongFunction<Verdict> count =
        verdict -> figures().filter(figure -> figure.verdict() == verdict).count();
    long close = count.applyAsLong(Verdict.CLOSE);
    long different = count.applyAsLong(Verdict.DIFFERS);
    return "Equal to every printed digit: "
        + count.applyAsLong(Verdict.AGREES)
        + " of "
        + figures().count()
        + "."
        + (close > 0 ? " Within a stated tolerance: " + close + "." : "")
        + (different > 0 ? " Known to differ: " + different + "." : "");
  }

  private Stream<Figure> figures() {
    return lines.stream().flatMap(line -> line.figures().stream());
  }

  private Replication with(String label, Figure... figures) {
    Line line = new Line(column.name(), Names.given(label, "label"), List.of(figures));
    return new Replication(source, column, Stream.concat(lines.stream(), Stream.of(line)).toList());
  }

  private String place(String label) {
    return source + (column.name().isEmpty() ? "" : ", " + column.name()) + ": " + label;
  }

  private Estimates fit() {
    Estimates fit = column.fit();
    if (fit == null) {
      throw new PanelException(
          "There is no fit to read from. Start with Replication.of(source, fit), or add"
              + " column(name, fit).");
    }
    return fit;
  }

  private static String stated(String reason) {
    if (Names.given(reason, "reason").isBlank()) {
      throw new PanelException(
          "The reason is blank. Say why the figures differ: readers will see it.");
    }
    return reason;
  }
}
