package io.panelkit.display.chart;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * The part of an axis to show when a few intervals are so wide that they would flatten the rest.
 */
record BarRange(double low, double high) {
  /** An interval is very wide at this many times the median width. */
  private static final double VERY_WIDE = 4;

  /** Intervals are cut only if the others are then drawn at least this many times as large. */
  private static final double LEAST_GAIN = 2;

  /**
   * The estimate of a very wide interval is shown if it lies this near, as a share of the range.
   */
  private static final double NEAR = 0.5;

  private static final double MARGIN = 0.15;

  /** A range that holds the other intervals and all {@code levels}; or none, to show everything. */
  static Optional<BarRange> of(List<Whisker> bars, double[] levels) {
    double[] widths =
        bars.stream().mapToDouble(BarRange::width).filter(w -> w > 0).sorted().toArray();
    if (widths.length < 2) {
      return Optional.empty();
    }
    double widest = VERY_WIDE * widths[(widths.length - 1) / 2];
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    DoubleSummaryStatistics kept = new DoubleSummaryStatistics();
    for (Whisker bar : bars) {
      include(all, bar.lower(), bar.estimate(), bar.upper());
      if (!(width(bar) > widest)) {
        include(kept, bar.lower(), bar.estimate(), bar.upper());
      }
    }
    include(all, levels);
    include(kept, levels);
    BarRange others = new BarRange(kept.getMin(), kept.getMax()).widened(NEAR);
    bars.stream()
        .mapToDouble(Whisker::estimate)
        .filter(estimate -> estimate == others.clamp(estimate))
        .forEach(kept);
    double span = kept.getMax() - kept.getMin();
    return all.getMax() - all.getMin() > LEAST_GAIN * span
        ? Optional.of(new BarRange(kept.getMin(), kept.getMax()).widened(MARGIN))
        : Optional.empty();
  }

  double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }

  private BarRange widened(double share) {
    return new BarRange(low - share * (high - low), high + share * (high - low));
  }

  private static double width(Whisker bar) {
    return bar.upper() - bar.lower();
  }

  private static void include(DoubleSummaryStatistics range, double... values) {
    for (double value : values) {
      if (Double.isFinite(value)) {
        range.accept(value);
      }
    }
  }
}
