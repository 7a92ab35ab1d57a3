package io.panelkit.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Looks for signs that a panel's units or times are not what the user takes them for. */
final class IndexDoubts {
  /** With a smaller share of lags than this, the frequency has probably been misjudged. */
  private static final double FEW_LAGS = 0.1;

  private static final Set<Long> LAST_PERIODS = Set.of(4L, 52L, 53L);

  private IndexDoubts() {}

  /** A warning about units whose names differ only in case or blanks, and that share no period. */
  static Optional<String> splitUnits(PanelIndex index) {
    Map<String, Integer> seen = new HashMap<>(2 * index.units());
    List<String> pairs = new ArrayList<>();
    for (int unit = 0; unit < index.units(); unit++) {
      Integer twin = seen.putIfAbsent(folded(index.unitLabel(unit)), unit);
      if (twin != null && !shareAPeriod(index, twin, unit)) {
        pairs.add("\"%s\" and \"%s\"".formatted(index.unitLabel(twin), index.unitLabel(unit)));
      }
    }
    return pairs.stream()
        .findFirst()
        .map(
            first ->
                ("%s count as two units, though they differ only in letter case or blanks%s. If"
                        + " they are one unit, spell it in one way.")
                    .formatted(
                        first,
                        pairs.size() == 1
                            ? ""
                            : " (so do %s%s)"
                                .formatted(
                                    pairs.get(1),
                                    pairs.size() == 2
                                        ? ""
                                        : ", and " + (pairs.size() - 2) + " more")));
  }

  private static String folded(String name) {
    char[] letters = name.toCharArray();
    int kept = 0;
    for (char c : letters) {
      if (c > ' ' && (c < 128 || !(Character.isSpaceChar(c) || c == '\u200b'))) {
        letters[kept++] = Character.toLowerCase(c);
      }
    }
    return new String(letters, 0, kept);
  }

  private static boolean shareAPeriod(PanelIndex index, int one, int other) {
    int[] periods = index.periods();
    return periods.length > 0
        && IntStream.range(index.start(other), index.start(other + 1))
            .anyMatch(
                row ->
                    Arrays.binarySearch(
                            periods, index.start(one), index.start(one + 1), periods[row])
                        >= 0);
  }

  /** A warning about plain numbers that restart as weeks and quarters do: 1951, 1952, 2001. */
  static Optional<String> restartingCodes(Timeline timeline, String time) {
    for (int p = 2; p < timeline.periods() && timeline.frequency().isEmpty(); p++) {
      long last = (long) timeline.tickAt(timeline.position(p - 1));
      long next = (long) timeline.tickAt(timeline.position(p));
      boolean hundreds = next == (last / 100 + 1) * 100 + 1 && LAST_PERIODS.contains(last % 100);
      boolean tens = last > 100 && last % 10 == 4 && next == last + 7;
      if ((hundreds || tens)
          && timeline.position(p - 1) == timeline.position(p - 2) + 1
          && timeline.label(p).equals(Long.toString(next))) {
        return Optional.of(
            ("Time (%s) jumps from %d to %d, and no lag bridges that. If these are a year's last"
                 + " period and the next year's first, use consecutive(), or write them as 2019w52"
                 + " or 2019q4.")
                .formatted(time, last, next));
      }
    }
    return Optional.empty();
  }

  /**
   * Units that skip periods nearly always, as firms do whose years end in different months.
   *
   * @param lags how many rows follow their unit's last by one period
   * @param advice the cause and the mend
   */
  record SkippedPeriods(int lags, String advice) {}

  /** What to say if few rows have a lag, although some periods of the panel are consecutive. */
  static Optional<SkippedPeriods> skippedPeriods(PanelIndex index, Timeline timeline, String time) {
    int steps = index.rows() - index.units();
    int lags = 0;
    int example = -1;
    for (int unit = 0; unit < index.units() && lags <= FEW_LAGS * steps; unit++) {
      for (int row = index.start(unit) + 1; row < index.start(unit + 1); row++) {
        if (step(index, timeline, row) == 1) {
          lags++;
        } else if (example < 0) {
          example = unit;
        }
      }
    }
    if (example < 0 || lags > FEW_LAGS * steps) {
      return Optional.empty();
    }
    int row = index.start(example) + 1;
    while (step(index, timeline, row) == 1) {
      row++;
    }
    long position = timeline.position(index.period(row));
    String advice =
        ("Time (%s) is read %s, so one lag leads from %s back to %s. But unit %s has no row between"
             + " %s and %s, and %s. Use a time column that numbers each unit's own periods, such as"
             + " the fiscal year, the day or the wave.")
            .formatted(
                time,
                timeline.frequency().isEmpty()
                    ? "in its smallest steps"
                    : "as " + timeline.frequency(),
                timeline.labelAt(position),
                timeline.labelAt(position - 1),
                index.unitLabel(example),
                timeline.label(index.period(row - 1)),
                timeline.labelAt(position),
                lags == 0
                    ? "no row has a lag"
                    : "only %d of %d rows have a lag".formatted(lags, index.rows()));
    return Optional.of(new SkippedPeriods(lags, advice));
  }

  private static long step(PanelIndex index, Timeline timeline, int row) {
    return timeline.position(index.period(row)) - timeline.position(index.period(row - 1));
  }
}
