package io.panelkit.result.model;

import java.util.function.Supplier;

/**
 * The part of a fit beyond its coefficients: tests, notes and warnings. It is written at once, so
 * that the fit can let go of its data. Only in a Monte Carlo's replication does it wait until it is
 * asked for, since such a fit is soon thrown away, and most are never asked.
 *
 * <p>A refusal must therefore come before the write-up, and never from it.
 */
public final class WriteUp<T> implements Supplier<T> {
  private static final ThreadLocal<Boolean> WAITS = ThreadLocal.withInitial(() -> false);

  private Supplier<T> source;

  private WriteUp(Supplier<T> source) {
    this.source = source;
  }

  /** What {@code writer} gives. */
  public static <T> Supplier<T> of(Supplier<T> writer) {
    if (WAITS.get()) {
      return new WriteUp<>(writer);
    }
    T written = writer.get();
    return () -> written;
  }

  /** Runs a replication, in which write-ups wait. */
  public static <R> R waitingIn(Supplier<R> replication) {
    boolean outer = WAITS.get();
    WAITS.set(true);
    try {
      return replication.get();
    } finally {
      WAITS.set(outer);
    }
  }

  @Override
  public synchronized T get() {
    T written = source.get();
    source = () -> written;
    return written;
  }
}
