package io.panelkit.describe;

import io.panelkit.base.Dropped;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Frame;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Timeline;
import io.panelkit.result.Description;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A panel's balance, gaps and patterns of participation, as Stata's xtdescribe. */
public final class PanelDescription {
  private static final int MOST_PATTERNS = 9;
  private static final int WIDEST_PATTERN = 60;

  /** A set of periods, and the number of units that have rows in just those. */
  private record Pattern(int[] periods, int units) {}

  private final Sample sample;
  private final Map<String, Double> stats = new LinkedHashMap<>();
  private final List<Block.Fact> facts = new ArrayList<>();
  private final List<Block> below = new ArrayList<>();

  private PanelDescription(Frame frame) {
    sample = Sample.of(frame, new Expression.Constant(1), List.of());
  }

  public static Description of(Frame frame) {
    return new PanelDescription(frame).describe(frame);
  }

  private Description describe(Frame frame) {
    int[] sizes = IntStream.range(0, sample.units()).map(this::size).sorted().toArray();
    facts.add(new Block.Fact("Unit", Cell.text(frame.unit())));
    frame.time().ifPresent(time -> facts.add(new Block.Fact("Time", Cell.text(time))));
    count("nobs", "Observations", sample.rows());
    count("units", "Units", sample.units());
    count("t_min", "Fewest rows in a unit", sizes[0]);
    count("t_max", "Most rows in a unit", sizes[sizes.length - 1]);
    figure("t_mean", "Mean rows in a unit", (double) sample.rows() / sample.units());
    figure(
        "t_median",
        "Median rows in a unit",
        (sizes[(sizes.length - 1) / 2] + sizes[sizes.length / 2]) / 2.0);
    count(
        "singletons",
        "Units with a single row",
        IntStream.of(sizes).filter(size -> size == 1).count());
    boolean balanced =
        frame
            .time()
            .map(time -> describeTime(time) == sizes[0])
            .orElse(sizes[0] == sizes[sizes.length - 1]);
    stats.put("balanced", balanced ? 1.0 : 0.0);
    if (!sample.dropped().isEmpty()) {
      below.add(
          new Block.Note(
              "Left out: "
                  + sample.dropped().stream()
                      .map(Dropped::toString)
                      .collect(Collectors.joining("; "))
                  + "."));
    }
    frame.changes().forEach(change -> below.add(new Block.Note(change)));
    frame.warnings().forEach(warning -> below.add(new Block.Warning(warning)));
    below.add(0, new Block.Facts(facts));
    String title =
        frame.isCrossSection()
            ? "Cross-section"
            : (balanced ? "Balanced" : "Unbalanced")
                + (frame.time().isPresent() ? " panel" : " clustered data");
    return new Description(new Document(title, below), stats);
  }

  /** Describes the periods, and gives their number. */
  private int describeTime(String time) {
    Timeline timeline = sample.index().timeline();
    BitSet seen = new BitSet();
    IntStream.of(sample.periods()).forEach(seen::set);
    long first = timeline.position(seen.nextSetBit(0));
    long last = timeline.position(seen.length() - 1);
    facts.add(
        new Block.Fact(
            "Span", Cell.text(timeline.labelAt(first) + " to " + timeline.labelAt(last))));
    count("periods", "Periods observed", seen.cardinality());
    List<Pattern> patterns = patterns();
    long gaps = 0;
    long unitsWithGaps = 0;
    for (Pattern pattern : patterns) {
      int[] periods = pattern.periods();
      long own =
          IntStream.range(1, periods.length)
              .filter(t -> timeline.position(periods[t]) - timeline.position(periods[t - 1]) > 1)
              .count();
      gaps += own * pattern.units();
      unitsWithGaps += own > 0 ? pattern.units() : 0;
    }
    count("gaps", "Gaps", gaps);
    count("units_with_gaps", "Units with a gap", unitsWithGaps);
    count("patterns", "Patterns of participation", patterns.size());
    List<List<Cell>> rows = new ArrayList<>();
    int covered = 0;
    for (Pattern pattern : patterns.subList(0, Math.min(MOST_PATTERNS, patterns.size()))) {
      covered += pattern.units();
      rows.add(row(drawn(pattern.periods(), timeline, first, last), pattern.units(), covered));
    }
    if (covered < sample.units()) {
      rows.add(row("all others", sample.units() - covered, sample.units()));
    }
    below.add(
        Block.Grid.of("", List.of("Periods with a row", "Units", "Percent", "Cumulative"), rows));
    if (last - first < WIDEST_PATTERN) {
      below.add(
          new Block.Note(
              "One mark for each period from "
                  + timeline.labelAt(first)
                  + " to "
                  + timeline.labelAt(last)
                  + ": ● has a row, ○ has none."));
    }
    timeline.note(time).ifPresent(note -> below.add(new Block.Note(note)));
    return seen.cardinality();
  }

  private int size(int unit) {
    return sample.unitStarts()[unit + 1] - sample.unitStarts()[unit];
  }

  /** The patterns of participation, commonest first. */
  private List<Pattern> patterns() {
    Map<IntBuffer, Integer> units = new LinkedHashMap<>();
    for (int unit = 0; unit < sample.units(); unit++) {
      units.merge(
          IntBuffer.wrap(sample.periods(), sample.unitStarts()[unit], size(unit)), 1, Integer::sum);
    }
    List<Pattern> patterns = new ArrayList<>();
    units.forEach(
        (periods, count) ->
            patterns.add(
                new Pattern(
                    Arrays.copyOfRange(sample.periods(), periods.position(), periods.limit()),
                    count)));
    patterns.sort(Comparator.comparingInt(pattern -> -pattern.units()));
    return patterns;
  }

  /** A mark for each period, or in a long panel the spells. */
  private static String drawn(int[] periods, Timeline timeline, long first, long last) {
    if (last - first < WIDEST_PATTERN) {
      char[] marks = "○".repeat((int) (last - first + 1)).toCharArray();
      IntStream.of(periods)
          .forEach(period -> marks[(int) (timeline.position(period) - first)] = '●');
      return new String(marks);
    }
    List<String> spells = new ArrayList<>();
    for (int start = 0, t = 1; t <= periods.length; t++) {
      if (t == periods.length
          || timeline.position(periods[t]) - timeline.position(periods[t - 1]) > 1) {
        spells.add(
            timeline.label(periods[start])
                + (t - start > 1 ? " to " + timeline.label(periods[t - 1]) : ""));
        start = t;
      }
    }
    return String.join(", ", spells.subList(0, Math.min(4, spells.size())))
        + (spells.size() > 4 ? " and " + (spells.size() - 4) + " more spells" : "");
  }

  private List<Cell> row(String pattern, int units, int cumulative) {
    return List.of(
        Cell.text(pattern),
        Cell.count(units),
        Cell.statistic(100.0 * units / sample.units()),
        Cell.statistic(100.0 * cumulative / sample.units()));
  }

  private void count(String name, String label, long value) {
    stats.put(name, (double) value);
    facts.add(new Block.Fact(label, Cell.count((double) value)));
  }

  private void figure(String name, String label, double value) {
    stats.put(name, value);
    facts.add(new Block.Fact(label, Cell.statistic(value)));
  }
}
