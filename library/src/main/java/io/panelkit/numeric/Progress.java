package io.panelkit.numeric;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Counts the steps of long work for whoever listens. Any thread may advance it. */
public final class Progress implements AutoCloseable {
  /** Shows progress. It is called often and from several threads, and does its own throttling. */
  public interface Listener {
    /** The task has advanced. */
    void advanced(Progress task);

    /** The task has ended, whether or not it finished. */
    void closed(Progress task);
  }

  private static volatile @Nullable Listener listener;

  private final String label;
  private final long total;
  private final AtomicLong done = new AtomicLong();
  private final @Nullable Listener audience;

  private Progress(String label, long total) {
    this.label = label;
    this.total = total;
    // Work inside a parallel task is part of an outer job, which has its own bar.
    this.audience = Parallel.insideTask() ? null : listener;
  }

  /** Sets the one listener, or removes it. */
  public static void listen(@Nullable Listener newListener) {
    listener = newListener;
  }

  /** Starts a task of {@code total} steps. */
  public static Progress start(String label, long total) {
    return new Progress(label, total);
  }

  /** Counts finished steps, and stops the work if it was interrupted. */
  public void advance(long steps) {
    Interrupts.check();
    done.addAndGet(steps);
    if (audience != null) {
      audience.advanced(this);
    }
  }

  public String label() {
    return label;
  }

  public long done() {
    return done.get();
  }

  public long total() {
    return total;
  }

  @Override
  public void close() {
    if (audience != null) {
      audience.closed(this);
    }
  }
}
