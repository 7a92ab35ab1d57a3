package io.panelkit.engine.gmm;

import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.engine.gmm.Instruments.Window;
import io.panelkit.frame.PanelIndex;
import io.panelkit.frame.Sample;
import io.panelkit.numeric.Places;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The stacked rows of a few hundred units, small enough to stay in the processor's cache. */
final class Batch {
  private final BatchedSystem stack;
  private final int[] units;
  private final int @Nullable [] clusters;
  private final Map<Transform, BatchRows> sheets = new EnumMap<>(Transform.class);
  private final double[][][] series;
  private final int[] slots;
  private final BatchRows levels;
  private final BatchedSystem.Span span;

  /** A batch of units; with {@code clusters}, each cluster's units are next to each other. */
  Batch(BatchedSystem stack, int[] units, int @Nullable [] clusters, BatchedSystem.Span span) {
    this.stack = stack;
    this.units = units;
    this.clusters = clusters;
    this.span = span;
    EquationPeriods all = stack.layout().slots();
    levels = BatchRows.levels(units, stack.system().sample().unitStarts(), all, stack.columns());
    series = series();
    stack.system().equations().forEach(this::sheet);
    slots = Places.where(all.count(), slot -> all.isUsed(slot) && !BatchRows.isZero(present(slot)));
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
    Sample sample = stack.system().sample();
    EquationPeriods periods = stack.layout().slots();
    return sheets.computeIfAbsent(
        transform,
        key -> {
          BatchRows rows = levels.transformed(key, periods, stack.columns());
          BitSet leftOut = stack.layout().slots().leftOut(key);
          return leftOut.isEmpty()
              ? rows
              : rows.without(leftOut, units, sample.unitStarts(), periods);
        });
  }

  double[] present(int slot) {
    return sheetOf(slot).present()[periodOf(slot)];
  }

  /** A row of Z. It is not zeroed for the units that lack the row, since their residuals are. */
  SparseRow instruments(int slot) {
    List<InstrumentColumns.Entry> entries = stack.layout().entries(slot);
    double[][][] own = sheetOf(slot).values();
    int period = periodOf(slot);
    int[] columns = new int[entries.size()];
    double[][] vectors = new double[columns.length][];
    for (int i = 0; i < columns.length; i++) {
      InstrumentColumns.Entry entry = entries.get(i);
      columns[i] = entry.column();
      vectors[i] =
          entry.period() == InstrumentColumns.OWN_ROW
              ? own[stack.columns().ofBlock(entry.block())][period]
              : series[entry.block()][entry.period()];
    }
    return SparseRow.withoutZeros(columns, vectors);
  }

  /** A row of the outcomes, followed by the regressors. */
  SparseRow variables(int slot) {
    return SparseRow.across(
        sheetOf(slot).values(), 0, stack.outcomes() + stack.regressors(), periodOf(slot));
  }

  SparseRow regressors(int slot) {
    return regressors(sheetOf(slot), periodOf(slot));
  }

  SparseRow regressors(BatchRows sheet, int period) {
    return SparseRow.across(sheet.values(), stack.outcomes(), stack.regressors(), period);
  }

  /** A row of residuals, at one outcome's coefficients. */
  double[] residual(int slot, int outcome, double[] b) {
    return sheetOf(slot).residual(periodOf(slot), outcome, stack.outcomes(), b);
  }

  int split() {
    return span.split();
  }

  /**
   * Replaces each unit's values with the sums over its cluster. {@code totals} has those of split
   * clusters.
   */
  void shareWithinClusters(double[][] byUnit, double[][] totals) {
    for (int i = 0; i < byUnit.length; i++) {
      if (split() >= 0) {
        Arrays.fill(byUnit[i], totals[split()][i]);
      } else {
        share(byUnit[i]);
      }
    }
  }

  /** Moves each cluster's sums to its first unit, and leaves the others zero. */
  void sumWithinClusters(double[][] byUnit, double[][] totals) {
    for (int i = 0; i < byUnit.length; i++) {
      if (split() >= 0) {
        Arrays.fill(byUnit[i], 0);
        byUnit[i][0] = span.leads() ? totals[split()][i] : 0;
      } else {
        gather(byUnit[i]);
      }
    }
  }

  private void share(double[] byUnit) {
    gather(byUnit);
    for (int lane = 1; clusters != null && lane < byUnit.length; lane++) {
      byUnit[lane] = clusters[lane] == clusters[lane - 1] ? byUnit[lane - 1] : byUnit[lane];
    }
  }

  private void gather(double[] byUnit) {
    for (int lane = byUnit.length - 1; clusters != null && lane > 0; lane--) {
      if (clusters[lane] == clusters[lane - 1]) {
        byUnit[lane - 1] += byUnit[lane];
        byUnit[lane] = 0;
      }
    }
  }

  private BatchRows sheetOf(int slot) {
    return Objects.requireNonNull(sheets.get(stack.layout().slots().equation(slot)));
  }

  private int periodOf(int slot) {
    return stack.layout().slots().period(slot);
  }

  /** For each block of instruments that has a series of its own, that series by period. */
  private double[][][] series() {
    List<Instruments> blocks = stack.system().instruments();
    double[][][] byBlock = new double[blocks.size()][][];
    IdentityHashMap<double[], double[][]> shared = new IdentityHashMap<>();
    BatchCells cells = null;
    for (int block = 0; block < byBlock.length; block++) {
      double[] values = ownSeries(blocks.get(block));
      if (values != null) {
        cells = cells == null ? indexCells() : cells;
        byBlock[block] =
            shared.containsKey(values) ? shared.get(values) : cells.byPeriod(values, 0);
        shared.put(values, byBlock[block]);
      }
    }
    return byBlock;
  }

  private static double @Nullable [] ownSeries(Instruments block) {
    return block instanceof Window window
        ? window.series()
        : ((Standard) block).supplied().map(Instruments.Supplied::series).orElse(null);
  }

  /** The units' rows in the index, since an instrument can reach beyond the sample. */
  private BatchCells indexCells() {
    Sample sample = stack.system().sample();
    PanelIndex index = sample.index();
    int[] indexUnits = new int[units.length];
    Arrays.setAll(indexUnits, lane -> sample.indexUnit(units[lane]));
    return new BatchCells(
        indexUnits, index.starts(), index.periods(), stack.layout().slots().periods());
  }
}
