package io.panelkit.numeric;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs work on all cores. Chunks depend on the size of the problem alone and are merged in order,
 * so a sum has the same bits on any number of threads. Work started inside a task runs on that
 * task's thread. The system property {@code panelkit.threads} caps the threads.
 */
public final class Parallel {
  /** Computes the part of a sum that belongs to the items {@code from} up to {@code to}. */
  public interface Part<A> {
    A over(int from, int to);
  }

  /** Works on the items {@code from} up to {@code to}. */
  public interface Range {
    void over(int from, int to);
  }

  private static final int MAX_CHUNKS = 64;
  private static final int SHORT_COLUMN = 8_192;
  private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);

  private Parallel() {}

  /**
   * Sums over {@code items} in chunks of at least {@code grain}. {@code merge} adds its second
   * argument to its first; a chunk's part is freed as soon as those before it are merged.
   */
  public static <A> A sum(int items, int grain, Part<A> part, BiConsumer<A, A> merge) {
    int chunks = chunks(items, grain);
    if (chunks == 1) {
      Interrupts.check();
      return part.over(0, items);
    }
    OrderedMerge<A> total = new OrderedMerge<>(chunks, merge);
    each(chunks, c -> total.add(c, part.over(edge(c, chunks, items), edge(c + 1, chunks, items))));
    return total.result();
  }

  /** {@link #sum} for parts that are arrays of equal length. */
  public static double[] sum(int items, int grain, Part<double[]> part) {
    return sum(items, grain, part, Parallel::addTo);
  }

  /** Adds {@code part} to {@code total}, element by element. */
  public static void addTo(double[] total, double[] part) {
    for (int i = 0; i < total.length; i++) {
      total[i] += part[i];
    }
  }

  /** Runs {@code work} over {@code items} in chunks of at least {@code grain}. */
  public static void ranges(int items, int grain, Range work) {
    int chunks = chunks(items, grain);
    if (chunks == 1) {
      Interrupts.check();
      work.over(0, items);
      return;
    }
    each(chunks, c -> work.over(edge(c, chunks, items), edge(c + 1, chunks, items)));
  }

  /** The results of {@code tasks} independent tasks, in order. */
  public static <R> List<R> map(int tasks, IntFunction<R> task) {
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(tasks);
    each(tasks, i -> results.set(i, task.apply(i)));
    return IntStream.range(0, tasks).mapToObj(results::get).toList();
  }

  /** The same for a task on each of some columns. Short columns are not worth a second thread. */
  public static <R> List<R> byColumn(int columns, int rows, IntFunction<R> task) {
    if (rows > SHORT_COLUMN) {
      return map(columns, task);
    }
    List<R> results = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      Interrupts.check();
      results.add(task.apply(j));
    }
    return results;
  }

  /** Runs {@code tasks} independent tasks. The first failure or an interrupt stops the rest. */
  public static void each(int tasks, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    int threads = insideTask() ? 1 : Math.min(tasks, threads());
    List<FutureTask<Boolean>> workers =
        threads > 1
            ? Workers.offer(threads - 1, () -> drain(tasks, task, next, failure))
            : List.of();
    drain(tasks, task, next, failure);
    try {
      for (FutureTask<Boolean> worker : workers) {
        if (failure.get() == null) {
          Workers.finish(worker);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      failure.compareAndSet(null, new CancellationException("Interrupted."));
    } catch (ExecutionException e) {
      failure.compareAndSet(null, e);
    }
    Throwable thrown = failure.get();
    if (thrown != null) {
      workers.forEach(worker -> worker.cancel(true));
      if (thrown instanceof Error error) {
        throw error;
      }
      throw thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
    }
  }

  static boolean insideTask() {
    return INSIDE.get();
  }

  private static void drain(
      int tasks,
      IntConsumer task,
      AtomicInteger next,
      AtomicReference<@Nullable Throwable> failure) {
    boolean outer = INSIDE.get();
    INSIDE.set(outer || tasks > 1);
    try {
      for (int i; failure.get() == null && (i = next.getAndIncrement()) < tasks; ) {
        Interrupts.check();
        task.accept(i);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    } finally {
      INSIDE.set(outer);
    }
  }

  private static int threads() {
    return Integer.getInteger("panelkit.threads", Runtime.getRuntime().availableProcessors());
  }

  private static int chunks(int items, int grain) {
    return Math.max(1, Math.min(MAX_CHUNKS, items / Math.max(1, grain)));
  }

  private static int edge(int chunk, int chunks, int items) {
    return (int) ((long) items * chunk / chunks);
  }

  private static final class OrderedMerge<A> {
    private final AtomicReferenceArray<@Nullable A> waiting;
    private final BiConsumer<A, A> merge;
    private @Nullable A total;
    private int merged;

    OrderedMerge(int chunks, BiConsumer<A, A> merge) {
      this.waiting = new AtomicReferenceArray<>(chunks);
      this.merge = merge;
    }

    synchronized void add(int chunk, A part) {
      waiting.set(chunk, part);
      for (A ready;
          merged < waiting.length() && (ready = waiting.getAndSet(merged, null)) != null;
          merged++) {
        if (total == null) {
          total = ready;
        } else {
          merge.accept(total, ready);
        }
      }
    }

    synchronized A result() {
      return Objects.requireNonNull(total);
    }
  }
}
