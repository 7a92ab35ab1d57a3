package io.panelkit.engine.gmm;

import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A system laid out for summing: its columns, its rows, and its units cut into batches. */
final class BatchedSystem {
  private static final int WIDEST_BATCH = 256;
  private static final int NARROWEST_BATCH = 4;
  private static final int MEMORY_SHARE = 16;

  /** Beyond this, the collector spends longer moving kept batches than rebuilding them takes. */
  private static final long MOST_BYTES_KEPT = 64L << 20;

  private static final long NUMBERS_A_BATCH = 1_000_000;

  private final MomentSystem system;
  private final InstrumentColumns layout;
  private final SystemColumns columns;
  private final int[] units;
  private final int @Nullable [] clusters;
  private final int[] batchStart;

  /** For each batch, the number of the cluster that it is a part of, if that is split; or −1. */
  private final int[] splits;

  /** The batches, kept between passes if they take a small share of the memory; otherwise empty. */
  private final @Nullable Batch[] kept;

  /**
   * All the units. {@code clusters} gives each unit's cluster, if clusters are wider than units.
   */
  static BatchedSystem of(MomentSystem system, int @Nullable [] clusters) {
    IntStream all = IntStream.range(0, system.sample().units());
    int[] units =
        clusters == null
            ? all.toArray()
            : all.boxed()
                .sorted(Comparator.comparingInt(unit -> clusters[unit]))
                .mapToInt(unit -> unit)
                .toArray();
    return new BatchedSystem(
        system,
        new InstrumentColumns(system),
        new SystemColumns(system),
        units,
        clusters == null ? null : IntStream.of(units).map(unit -> clusters[unit]).toArray());
  }

  private BatchedSystem(
      MomentSystem system,
      InstrumentColumns layout,
      SystemColumns columns,
      int[] units,
      int @Nullable [] clusters) {
    this.system = system;
    this.layout = layout;
    this.columns = columns;
    this.units = units;
    this.clusters = clusters;
    long numbersAUnit = layout.entryCount() + (long) layout.slots().count() * columns.count();
    int width =
        (int) Math.max(NARROWEST_BATCH, Math.min(WIDEST_BATCH, NUMBERS_A_BATCH / numbersAUnit));
    IntStream.Builder starts = IntStream.builder().add(0);
    IntStream.Builder parts = IntStream.builder();
    int splitCount = 0;
    for (int start = 0, open = 0; start < units.length; ) {
      int end = start + 1;
      while (clusters != null && end < units.length && clusters[end] == clusters[start]) {
        end++;
      }
      boolean split = end - start > width;
      if (split && open < start) {
        starts.add(start);
        parts.add(-1);
      }
      for (int part = start; split && part < end; part += width) {
        starts.add(Math.min(end, part + width));
        parts.add(splitCount);
      }
      if (!split && (end - open >= width || end == units.length)) {
        starts.add(end);
        parts.add(-1);
        open = end;
      }
      splitCount += split ? 1 : 0;
      open = split ? end : open;
      start = end;
    }
    batchStart = starts.build().toArray();
    splits = parts.build().toArray();
    long numbersKept =
        (long) layout.slots().count()
            * (columns.count() + system.windows().size() + 1)
            * units.length;
    kept =
        new Batch
            [numbersKept * Double.BYTES
                    < Math.min(MOST_BYTES_KEPT, Runtime.getRuntime().maxMemory() / MEMORY_SHARE)
                ? batchStart.length - 1
                : 0];
  }

  /** The same system on a list of units, in which one may come several times. */
  BatchedSystem on(int[] drawn) {
    return new BatchedSystem(system, layout, columns, drawn, null);
  }

  MomentSystem system() {
    return system;
  }

  InstrumentColumns layout() {
    return layout;
  }

  SystemColumns columns() {
    return columns;
  }

  int outcomes() {
    return system.outcomes().size();
  }

  int regressors() {
    return system.regressors().size();
  }

  /** Sums over the units: {@code add} adds a batch to matrices that {@code zero} makes. */
  double[][][] sum(Supplier<double[][][]> zero, BiConsumer<Batch, double[][][]> add) {
    // A task's matrices must not cost more to make and merge than its batches do to add.
    int grain = Math.min(Math.max(1, (batchStart.length - 1) / 2), 1 + layout.columns() / 32);
    return Parallel.sum(
        batchStart.length - 1,
        grain,
        (from, to) -> {
          double[][][] total = zero.get();
          for (int batch = from; batch < to; batch++) {
            Interrupts.check();
            add.accept(batch(batch), total);
          }
          return total;
        },
        (total, part) ->
            IntStream.range(0, total.length).forEach(i -> Products.addTo(total[i], part[i])));
  }

  /**
   * The sums of {@code count} values by unit, over each cluster that is too large for one batch. It
   * takes a pass of its own over those clusters.
   */
  double[][] splitTotals(int count, Function<Batch, double[][]> byUnit) {
    int clusterCount = IntStream.of(splits).max().orElse(-1) + 1;
    if (clusterCount == 0) {
      return new double[0][];
    }
    return sum(
        () -> new double[][][] {new double[clusterCount][count]},
        (batch, total) -> {
          if (batch.split() >= 0) {
            Parallel.addTo(
                total[0][batch.split()],
                Stream.of(byUnit.apply(batch))
                    .mapToDouble(values -> DoubleStream.of(values).sum())
                    .toArray());
          }
        })[0];
  }

  private Batch batch(int number) {
    Batch batch = kept.length > 0 ? kept[number] : null;
    if (batch == null) {
      int first = batchStart[number];
      int end = batchStart[number + 1];
      batch =
          new Batch(
              this,
              Arrays.copyOfRange(units, first, end),
              clusters == null ? null : Arrays.copyOfRange(clusters, first, end),
              splits[number],
              number == 0 || splits[number - 1] != splits[number]);
    }
    if (kept.length > 0) {
      kept[number] = batch;
    }
    return batch;
  }
}
