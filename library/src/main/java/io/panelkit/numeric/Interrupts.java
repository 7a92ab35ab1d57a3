package io.panelkit.numeric;

import java.util.concurrent.CancellationException;

/** Lets long loops notice an interrupt, which only sets the thread's flag. */
public final class Interrupts {
  private Interrupts() {}

  /** Throws a {@link CancellationException} if this thread was interrupted. The flag stays set. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted.");
    }
  }
}
