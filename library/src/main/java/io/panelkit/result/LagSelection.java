package io.panelkit.result;

import io.panelkit.base.Internal;
import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** Andrews and Lu's criteria for a VAR's order. The lowest value of each is its choice. */
public final class LagSelection extends Report {
  /** One order: Hansen's test, and the three criteria. */
  @Internal
  public record Candidate(
      int lags, double hansen, int df, double pValue, double bic, double aic, double hqic) {}

  private final List<Candidate> candidates;
  private final String note;

  @Internal
  public LagSelection(List<Candidate> candidates, String note) {
    this.candidates = List.copyOf(candidates);
    this.note = note;
  }

  /** The order that the Bayesian criterion chooses, which Andrews and Lu recommend. */
  public int lags() {
    return best(Candidate::bic);
  }

  /** A row for each order: lags, hansen, df, p, bic, aic, hqic. */
  public Table tidy() {
    return Table.create(
        "Lag selection",
        IntColumn.create("lags", candidates.stream().mapToInt(Candidate::lags)),
        column("hansen", Candidate::hansen),
        IntColumn.create("df", candidates.stream().mapToInt(Candidate::df)),
        column("p", Candidate::pValue),
        column("bic", Candidate::bic),
        column("aic", Candidate::aic),
        column("hqic", Candidate::hqic));
  }

  @Override
  protected Document document() {
    List<List<Cell>> rows =
        candidates.stream()
            .map(
                c ->
                    List.of(
                        Cell.count(c.lags()),
                        Cell.statistic(c.hansen()),
                        Cell.count(c.df()),
                        Cell.proportion(c.pValue()),
                        marked(c, Candidate::bic),
                        marked(c, Candidate::aic),
                        marked(c, Candidate::hqic)))
            .toList();
    return Document.of(
        "Lag selection by Andrews and Lu's criteria",
        Block.Grid.of("", List.of("Lags", "Hansen", "df", "p", "BIC", "AIC", "HQIC"), rows),
        new Block.Note("* marks each criterion's choice. " + note));
  }

  private Cell marked(Candidate candidate, ToDoubleFunction<Candidate> criterion) {
    return new Cell.Numeric(
        criterion.applyAsDouble(candidate),
        Cell.Style.STATISTIC,
        "",
        candidate.lags() == best(criterion) ? "*" : "");
  }

  private int best(ToDoubleFunction<Candidate> criterion) {
    return Collections.min(candidates, Comparator.comparingDouble(criterion)).lags();
  }

  private DoubleColumn column(String name, ToDoubleFunction<Candidate> value) {
    return DoubleColumn.create(name, candidates.stream().mapToDouble(value));
  }
}
