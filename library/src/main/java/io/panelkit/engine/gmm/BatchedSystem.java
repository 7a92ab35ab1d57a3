package io.panelkit.engine.gmm;

import io.panelkit.frame.Variable;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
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
  private final List<Span> spans;

  /** The batches, kept between passes if they take a small share of the memory; otherwise empty. */
  private final @Nullable Batch[] kept;

  /**
   * The units of one batch.
   *
   * @param split the number of the cluster that is too large for a batch, if this is a part of one;
   *     or −1
   * @param leads whether it is the first such part
   */
  record Span(int from, int to, int split, boolean leads) {
    Span(int from, int to) {
      this(from, to, -1, false);
    }
  }

  /**
   * All the units. {@code clusters} gives each unit's cluster, if clusters are wider than units.
   */
  static BatchedSystem of(MomentSystem system, int @Nullable [] clusters) {
    int[] units = Places.all(system.sample().units());
    if (clusters != null) {
      IntArrays.mergeSort(units, (a, b) -> clusters[a] - clusters[b]);
    }
    return new BatchedSystem(
        system,
        new InstrumentColumns(system),
        new SystemColumns(system),
        units,
        clusters == null ? null : Places.pick(clusters, units));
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
    spans =
        cut(
            (int)
                Math.max(NARROWEST_BATCH, Math.min(WIDEST_BATCH, NUMBERS_A_BATCH / numbersAUnit)));
    long numbersKept =
        (long) layout.slots().count()
            * (columns.count() + system.windows().size() + 1)
            * units.length;
    long room = Math.min(MOST_BYTES_KEPT, Runtime.getRuntime().maxMemory() / MEMORY_SHARE);
    kept = new Batch[numbersKept * Double.BYTES < room ? spans.size() : 0];
  }

  /** Cuts the units into batches of about this width, between clusters wherever it can. */
  private List<Span> cut(int width) {
    List<Span> all = new ArrayList<>();
    for (int start = 0, end = 0, open = 0, split = 0; start < units.length; start = end) {
      do {
        end++;
      } while (clusters != null && end < units.length && clusters[end] == clusters[start]);
      if (end - start > width) {
        if (open < start) {
          all.add(new Span(open, start));
        }
        for (int part = start; part < end; part += width) {
          all.add(new Span(part, Math.min(end, part + width), split, part == start));
        }
        split++;
        open = end;
      } else if (end - open >= width || end == units.length) {
        all.add(new Span(open, end));
        open = end;
      }
    }
    return all;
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

  /** How many units are summed over. */
  int units() {
    return units.length;
  }

  int outcomes() {
    return system.outcomes().size();
  }

  int regressors() {
    return system.regressors().size();
  }

  /** The columns of Z that hold the standard instruments whose variables pass a test. */
  int[] standardColumns(Predicate<Variable> test) {
    List<Instruments> blocks = system.instruments();
    int[] found =
        Places.where(
            blocks.size(),
            block ->
                blocks.get(block) instanceof Instruments.Standard one && test.test(one.variable()));
    Arrays.setAll(found, i -> layout.firstColumn(found[i]));
    return found;
  }

  /** Sums over the units: {@code add} adds a batch to matrices that {@code zero} makes. */
  double[][][] sum(Supplier<double[][][]> zero, BiConsumer<Batch, double[][][]> add) {
    // A task's matrices must not cost more to make and merge than its batches do to add.
    int grain = Math.min(Math.max(1, spans.size() / 2), 1 + layout.columns() / 32);
    return Parallel.sum(
        spans.size(),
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
    int clusterCount =
        clusters == null ? 0 : spans.stream().mapToInt(Span::split).max().orElse(-1) + 1;
    if (clusterCount == 0) {
      return new double[0][];
    }
    return sum(
        () -> new double[][][] {new double[clusterCount][count]},
        (batch, total) -> {
          if (batch.split() >= 0) {
            Parallel.addTo(
                total[0][batch.split()],
                Stream.of(byUnit.apply(batch)).mapToDouble(Products::sum).toArray());
          }
        })[0];
  }

  private Batch batch(int number) {
    Batch batch = kept.length > 0 ? kept[number] : null;
    if (batch == null) {
      Span span = spans.get(number);
      batch =
          new Batch(
              this,
              Arrays.copyOfRange(units, span.from(), span.to()),
              clusters == null ? null : Arrays.copyOfRange(clusters, span.from(), span.to()),
              span);
    }
    if (kept.length > 0) {
      kept[number] = batch;
    }
    return batch;
  }
}
