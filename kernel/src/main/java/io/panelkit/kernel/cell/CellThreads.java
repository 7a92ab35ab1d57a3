package io.panelkit.kernel.cell;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Runs a cell's code off the protocol's thread, so that no failure or interrupt reaches that. */
public final class CellThreads {
  /** Code that may throw anything. */
  public interface Work {
    @Nullable Object run() throws Throwable;
  }

  private static final long POLL_MILLIS = 20;
  private static final long PATIENCE_MILLIS = 3_000;
  private static final int RESERVE_BYTES = 48 << 20;

  private volatile boolean interrupted;

  /** Given up when a cell fills the heap, to leave room for the report and for the next cell. */
  private volatile byte @Nullable [] reserve;

  /** Forgets the last cell's interrupt, and sets memory aside if there is room. */
  public void startCell() {
    interrupted = false;
    Runtime heap = Runtime.getRuntime();
    long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
    if (reserve == null && free > 3L * RESERVE_BYTES) {
      reserve = new byte[RESERVE_BYTES];
    }
  }

  public void interrupt() {
    interrupted = true;
  }

  /**
   * The result of {@code work}.
   *
   * @throws ExecutionException with whatever the work threw as its cause, an Error included
   * @throws CancellationException if the cell was interrupted
   */
  public @Nullable Object call(Work work) throws ExecutionException {
    if (interrupted) {
      throw new CancellationException("Interrupted.");
    }
    Job job = new Job(work);
    Thread thread = new Thread(job, "panelkit-cell");
    thread.setDaemon(true);
    thread.start();
    while (thread.isAlive() && !interrupted) {
      join(thread, POLL_MILLIS);
    }
    if (interrupted) {
      throw stop(thread);
    }
    if (job.failure != null) {
      throw new ExecutionException(job.failure);
    }
    return job.result;
  }

  private static CancellationException stop(Thread thread) {
    thread.interrupt();
    join(thread, PATIENCE_MILLIS);
    return new CancellationException(
        thread.isAlive()
            ? "Interrupted, but the cell's code has not stopped yet and goes on in the background."
                + " If it is an endless loop, restart the kernel."
            : "Interrupted.");
  }

  private static void join(Thread thread, long millis) {
    try {
      thread.join(millis);
    } catch (InterruptedException e) {
      // The flag is set when a cell that evaluates other code, as %load does, is interrupted.
      thread.interrupt();
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted.");
    }
  }

  private final class Job implements Runnable {
    private final Work work;
    private @Nullable Object result;
    private @Nullable Throwable failure;

    Job(Work work) {
      this.work = work;
    }

    @Override
    public void run() {
      try {
        result = work.run();
      } catch (Throwable thrown) {
        if (thrown instanceof OutOfMemoryError) {
          reserve = null;
        }
        failure = thrown;
      }
    }
  }
}
