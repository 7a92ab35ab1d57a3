package io.panelkit.numeric;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The threads that help {@link Parallel}. A fit is a run of short parallel steps, and a thread that
 * sleeps between them often wakes on its caller's core, where it is no help. So a thread that has
 * to wait stays awake for a moment first.
 */
final class Workers {
  private static final long AWAKE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private static final ThreadPoolExecutor POOL =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          0,
          TimeUnit.SECONDS,
          new Jobs(),
          work -> {
            Thread thread = new Thread(work, "panelkit-worker");
            thread.setDaemon(true);
            return thread;
          });

  private Workers() {}

  /** Offers the same work to so many threads. They may be busy, and never take it up. */
  static synchronized List<FutureTask<Boolean>> offer(int threads, Runnable work) {
    if (POOL.getCorePoolSize() < threads) {
      POOL.setCorePoolSize(threads);
    }
    List<FutureTask<Boolean>> offers = new ArrayList<>();
    for (int t = 0; t < threads; t++) {
      offers.add(new FutureTask<>(work, true));
      POOL.execute(offers.get(t));
    }
    return offers;
  }

  /** Withdraws an offer, or waits for the thread that took it up. */
  static void finish(FutureTask<Boolean> offer) throws InterruptedException, ExecutionException {
    if (!POOL.remove(offer)) {
      stayAwakeUntil(offer::isDone);
      offer.get();
    }
  }

  /** It yields, and does not merely spin, since the JIT may want the core. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static void stayAwakeUntil(BooleanSupplier ready) {
    long start = System.nanoTime();
    while (!ready.getAsBoolean() && System.nanoTime() - start < AWAKE_NANOS) {
      Thread.yield();
    }
  }

  private static final class Jobs extends LinkedBlockingQueue<Runnable> {
    private static final long serialVersionUID = 1;

    @Override
    public Runnable take() throws InterruptedException {
      stayAwakeUntil(() -> !isEmpty());
      return super.take();
    }
  }
}
