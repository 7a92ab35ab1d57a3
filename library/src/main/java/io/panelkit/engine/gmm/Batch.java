package io.panelkit.engine.gmm;

import io.panelkit.engine.gmm.Instruments.Window;
import io.panelkit.frame.PanelIndex;
import io.panelkit.frame.Sample;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The stacked rows of a few hundred units, small enough to stay in the processor's cache. */
final class Batch {
  private final BatchedSystem stack;
  private final int[] units;
  private final int @Nullable [] clusters;
  private final Map<Transform, BatchRows> sheets = new EnumMap<>(Transform.class);
  private final IdentityHashMap<double[], double[][]> seriesByIdentity = new IdentityHashMap<>();
  private final double[][][] series;
  private final int[] slots;

  /** A batch of units; with {@code clusters}, each cluster's units are next to each other. */
  Batch(BatchedSystem stack, int[] units, int @Nullable [] clusters) {
    this.stack = stack;
    this.units = units;
    this.clusters = clusters;
    EquationPeriods all = stack.layout().slots();
    sheets.put(
        Transform.LEVELS,
        BatchRows.levels(units, stack.system().sample().unitStarts(), all, stack.columns()));
    series =
        stack.system().instruments().stream()
            .map(
                block ->
                    block instanceof Window window
                        ? seriesByIdentity.computeIfAbsent(window.series(), this::byPeriod)
                        : new double[0][])
            .toArray(double[][][]::new);
    slots =
        IntStream.range(0, all.count())
            .filter(slot -> all.isUsed(slot) && !BatchRows.isZero(present(slot)))
            .toArray();
  }

  int width() {
    return units.length;
  }

  /** The unit of the sample in a lane. */
  int unit(int lane) {
    return units[lane];
  }

  /** The rows that some unit of the batch may have. */
  int[] slots() {
    return slots;
  }

  BatchRows sheet(Transform transform) {
    BatchRows levels = Objects.requireNonNull(sheets.get(Transform.LEVELS));
    return sheets.computeIfAbsent(
        transform, key -> levels.transformed(key, stack.layout().slots(), stack.columns()));
  }

  double[] present(int slot) {
    return sheetOf(slot).present()[periodOf(slot)];
  }

  /** A row of Z. It is not zeroed for the units that lack the row, since their residuals are. */
  SparseRow instruments(int slot) {
    List<InstrumentColumns.Entry> entries = stack.layout().entries(slot);
    double[][][] own = sheetOf(slot).values();
    int period = periodOf(slot);
    return SparseRow.of(
        entries.size(),
        i -> entries.get(i).column(),
        i -> {
          InstrumentColumns.Entry entry = entries.get(i);
          return entry.period() == InstrumentColumns.OWN_ROW
              ? own[stack.columns().ofBlock(entry.block())][period]
              : series[entry.block()][entry.period()];
        });
  }

  /** A row of the outcomes, followed by the regressors. */
  SparseRow variables(int slot) {
    return row(sheetOf(slot), periodOf(slot), 0, stack.outcomes() + stack.regressors());
  }

  SparseRow regressors(int slot) {
    return regressors(sheetOf(slot), periodOf(slot));
  }

  SparseRow regressors(BatchRows sheet, int period) {
    return row(sheet, period, stack.outcomes(), stack.regressors());
  }

  /** A row of residuals, at one outcome's coefficients. */
  double[] residual(int slot, int outcome, double[] b) {
    return sheetOf(slot).residual(periodOf(slot), outcome, stack.outcomes(), b);
  }

  /** Replaces each unit's value with the sum over its cluster. */
  void shareWithinClusters(double[] byUnit) {
    sumWithinClusters(byUnit);
    for (int lane = 1; clusters != null && lane < byUnit.length; lane++) {
      byUnit[lane] = clusters[lane] == clusters[lane - 1] ? byUnit[lane - 1] : byUnit[lane];
    }
  }

  /** Moves each cluster's sum to its first unit, and leaves the others zero. */
  void sumWithinClusters(double[] byUnit) {
    for (int lane = byUnit.length - 1; clusters != null && lane > 0; lane--) {
      if (clusters[lane] == clusters[lane - 1]) {
        byUnit[lane - 1] += byUnit[lane];
        byUnit[lane] = 0;
      }
    }
  }

  private static SparseRow row(BatchRows sheet, int period, int first, int count) {
    return SparseRow.of(count, i -> i, i -> sheet.values()[first + i][period]);
  }

  private BatchRows sheetOf(int slot) {
    return sheet(stack.layout().slots().equation(slot));
  }

  private int periodOf(int slot) {
    return stack.layout().slots().period(slot);
  }

  private double[][] byPeriod(double[] values) {
    Sample sample = stack.system().sample();
    PanelIndex index = sample.index();
    double[][] vectors = BatchRows.zeros(stack.layout().slots().periods());
    for (int lane = 0; lane < units.length; lane++) {
      int unit = sample.indexUnit(units[lane]);
      for (int row = index.start(unit); row < index.start(unit + 1); row++) {
        if (!Double.isNaN(values[row])) {
          BatchRows.open(vectors, index.period(row), units.length)[lane] = values[row];
        }
      }
    }
    return vectors;
  }
}
