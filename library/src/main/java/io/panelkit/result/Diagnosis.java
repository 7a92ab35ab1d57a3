package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.List;

/**
 * A checklist, each line with its figure and a plain verdict.
 *
 * <pre>{@code
 * fit.diagnose().checks().get(0).verdict()
 * }</pre>
 */
public final class Diagnosis extends Report {
  /** How a check came out. Tests are judged at the 5% level. */
  public enum Verdict {
    /** Nothing speaks against the fit. */
    OK,
    /** The fit may stand, with care. */
    CAUTION,
    /** An assumption of the fit is rejected. */
    PROBLEM,
    /** The check could not be made. */
    UNAVAILABLE
  }

  /** One line: what was checked, the figure found, the verdict, and what it means. */
  public record Check(String name, String figure, Verdict verdict, String meaning) {
    @Internal
    public Check {}
  }

  private final String title;
  private final List<Check> checks;

  @Internal
  public Diagnosis(String title, List<Check> checks) {
    this.title = title;
    this.checks = List.copyOf(checks);
  }

  /** The lines, in order. */
  public List<Check> checks() {
    return checks;
  }

  @Override
  protected Document document() {
    List<List<Cell>> rows =
        checks.stream()
            .map(
                check ->
                    List.of(
                        Cell.text(check.name()),
                        Cell.text(check.figure()),
                        Cell.text(word(check.verdict())),
                        Cell.text(check.meaning())))
            .toList();
    return Document.of(
        title,
        Block.Grid.of("", List.of("Check", "Figure", "Verdict", "What it means"), rows),
        new Block.Note("Tests are judged at the 5% level."));
  }

  private static String word(Verdict verdict) {
    return switch (verdict) {
      case OK -> "OK";
      case CAUTION -> "Caution";
      case PROBLEM -> "Problem";
      case UNAVAILABLE -> "Unavailable";
    };
  }
}
