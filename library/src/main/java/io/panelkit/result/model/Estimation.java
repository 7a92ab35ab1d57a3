package io.panelkit.result.model;

import io.panelkit.base.Dropped;
import io.panelkit.base.Names;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Block.Fact;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Frame;
import io.panelkit.frame.Sample;
import io.panelkit.result.HypothesisTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an estimator found, and how its table reads. It holds nothing that grows with the rows.
 *
 * @param facts the figures above the coefficients
 * @param sections further tables, between the coefficients and the tests
 * @param tests the tests that are shown unasked, after {@code wald}
 */
public record Estimation(
    String title,
    String outcome,
    Coefficients coefficients,
    int nobs,
    int units,
    Map<String, Double> stats,
    HypothesisTest wald,
    List<Fact> facts,
    List<Block> sections,
    List<HypothesisTest> tests,
    List<String> notes,
    List<String> warnings,
    List<Dropped> dropped,
    Setup setup) {

  /** Starts a result on a sample, whose size, keys and dropped rows it takes over. */
  public static Builder of(String title, String outcome, Sample sample, Coefficients coefficients) {
    return new Builder(title, outcome, sample, coefficients);
  }

  /** Functions of this result's coefficients, as a result of their own on the same sample. */
  public Estimation derive(
      String newTitle, Coefficients derived, List<String> newNotes, List<String> newWarnings) {
    return new Estimation(
        newTitle,
        outcome,
        derived,
        nobs,
        units,
        Map.of(),
        derived.slopesAreZero(),
        List.of(),
        List.of(),
        List.of(),
        newNotes,
        newWarnings,
        List.of(),
        setup);
  }

  /** The result's table. */
  public Document document() {
    List<Block> blocks = new ArrayList<>();
    warnings.forEach(warning -> blocks.add(new Block.Warning(warning)));
    if (!facts.isEmpty()) {
      blocks.add(new Block.Facts(facts));
    }
    blocks.add(coefficients.grid(outcome));
    blocks.addAll(sections);
    boolean slopes = !coefficients.terms().equals(List.of(Formula.CONSTANT));
    List<HypothesisTest> shown =
        Stream.concat(slopes ? Stream.of(wald) : Stream.empty(), tests.stream()).toList();
    if (!shown.isEmpty()) {
      blocks.addAll(HypothesisTest.table(shown));
    }
    notes.forEach(note -> blocks.add(new Block.Note(note)));
    if (!dropped.isEmpty()) {
      blocks.add(
          new Block.Note(
              "Left out: "
                  + dropped.stream().map(Dropped::toString).collect(Collectors.joining("; "))
                  + "."));
    }
    return new Document(title, blocks);
  }

  /** The message for a term that has no coefficient. */
  public String whyNo(String term) {
    String wanted = Coefficients.spelling(term);
    return dropped.stream()
        .filter(
            d ->
                d.kind() == Dropped.Kind.REGRESSORS
                    && d.names().stream().map(Coefficients::spelling).anyMatch(wanted::equals))
        .findFirst()
        .map(
            d ->
                "'"
                    + term
                    + "' was dropped as "
                    + d.reason()
                    + ", and has no coefficient. The terms are: "
                    + Names.list(coefficients.terms())
                    + ".")
        .orElseGet(() -> Names.unknown("term", term, coefficients.terms()));
  }

  /** Collects a result. */
  public static final class Builder {
    private final String title;
    private final String outcome;
    private final Frame frame;
    private final Coefficients coefficients;
    private final Map<String, Double> stats = new LinkedHashMap<>();
    private final List<Fact> facts = new ArrayList<>();
    private final List<Block> sections = new ArrayList<>();
    private final List<HypothesisTest> tests = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Dropped> dropped;
    private IntSummaryStatistics sizes = new IntSummaryStatistics();
    private int singletons;
    private @Nullable HypothesisTest wald;

    private Builder(String title, String outcome, Sample sample, Coefficients coefficients) {
      this.title = title;
      this.outcome = outcome;
      this.frame = sample.frame();
      this.coefficients = coefficients;
      this.dropped = new ArrayList<>(sample.dropped());
      int[] starts = sample.unitStarts();
      rowsPerUnit(sample.units(), unit -> starts[unit + 1] - starts[unit]);
    }

    /**
     * Recounts the observations, for an estimator that loses rows. A unit with none is not counted.
     */
    public Builder rowsPerUnit(int units, IntUnaryOperator rows) {
      sizes = new IntSummaryStatistics();
      singletons = 0;
      for (int unit = 0; unit < units; unit++) {
        int size = rows.applyAsInt(unit);
        singletons += size == 1 ? 1 : 0;
        if (size > 0) {
          sizes.accept(size);
        }
      }
      return this;
    }

    /** A statistic that {@code stat(name)} gives and the table does not show. */
    public Builder stat(String name, double value) {
      stats.put(name, value);
      return this;
    }

    /** A statistic that is also shown above the coefficients. */
    public Builder stat(String name, String label, Cell.Style style, double value) {
      return stat(name, value).fact(label, new Cell.Numeric(value, style, "", ""));
    }

    public Coefficients coefficients() {
      return coefficients;
    }

    public Builder fact(String label, Cell value) {
      facts.add(new Fact(label, value));
      return this;
    }

    public Builder section(Block block) {
      sections.add(block);
      return this;
    }

    /** Replaces the default model test, which is that all slopes are zero. */
    public Builder wald(HypothesisTest test) {
      wald = test;
      return this;
    }

    /** A test to show. Its statistic is also {@code stat(name)}, and its p-value {@code name_p}. */
    public Builder test(String name, HypothesisTest test) {
      tests.add(test);
      return stat(name, test.statistic()).stat(name + "_p", test.pValue());
    }

    public Builder note(String note) {
      notes.add(note);
      return this;
    }

    public Builder warning(String warning) {
      warnings.add(warning);
      return this;
    }

    /** Counts something as left out, unless the count is zero. */
    public Builder dropped(Dropped what) {
      if (what.count() > 0) {
        dropped.add(what);
      }
      return this;
    }

    public Estimation build() {
      int nobs = (int) sizes.getSum();
      int units = (int) sizes.getCount();
      List<Fact> header = new ArrayList<>();
      header.add(new Fact("Outcome", Cell.text(outcome)));
      header.add(new Fact("Unit", Cell.text(frame.unit())));
      frame.time().ifPresent(time -> header.add(new Fact("Time", Cell.text(time))));
      header.add(new Fact("Observations", Cell.count(nobs)));
      header.add(new Fact("Units", Cell.count(units)));
      String range =
          sizes.getMin()
              + " to "
              + sizes.getMax()
              + ", mean "
              + Names.number(Math.round(10 * sizes.getAverage()) / 10.0);
      header.add(
          new Fact(
              "Observations per unit",
              sizes.getMin() == sizes.getMax() ? Cell.count(sizes.getMin()) : Cell.text(range)));
      if (singletons > 0) {
        header.add(new Fact("Units with a single row, kept", Cell.count(singletons)));
      }
      header.addAll(facts);
      frame.time().flatMap(time -> frame.index().timeline().note(time)).ifPresent(notes::add);
      stats.put("singletons", (double) singletons);
      return new Estimation(
          title,
          outcome,
          coefficients,
          nobs,
          units,
          Collections.unmodifiableMap(stats),
          wald == null ? coefficients.slopesAreZero() : wald,
          List.copyOf(header),
          List.copyOf(sections),
          List.copyOf(tests),
          List.copyOf(notes),
          List.copyOf(warnings),
          List.copyOf(dropped),
          Setup.UNKNOWN);
    }
  }
}
