package io.panelkit.kernel.rehearsal;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs short steps while no cell does. A cell interrupts the step, which is repeated later. */
public final class Rehearsal {
  /** Some work whose result is thrown away. */
  interface Work {
    void run() throws Exception;
  }

  /**
   * A step of the rehearsal.
   *
   * @param interruptible false for the compiler, whose files an interrupt would close
   */
  record Step(Work work, boolean interruptible) {}

  /** Under "Run All", the next cell comes sooner than this. */
  private static final long QUIET_MILLIS = 150;

  /** With no rehearsal, what comes afterwards need only leave the kernel time to start. */
  private static final long START_SECONDS = 4;

  private static final Set<String> OFF = Set.of("0", "false", "no", "off");

  private final List<Step> steps;
  private final Runnable afterwards;
  private final Thread thread = new Thread(this::runWhenIdle, "panelkit-rehearsal");
  private int cellsRunning;
  private long cellsStarted;
  private boolean interruptible;

  /**
   * A rehearsal that has not started. Work that would compete with it can run {@code afterwards}.
   */
  public Rehearsal(Repertoire repertoire, Runnable afterwards) {
    this.afterwards = afterwards;
    this.steps = repertoire.steps();
    thread.setDaemon(true);
  }

  /** Starts in the background, unless the user has switched the rehearsal off. */
  public void start() {
    String choice = System.getProperty("panelkit.rehearse", System.getenv("PANELKIT_REHEARSE"));
    if (choice == null || !OFF.contains(choice.strip().toLowerCase(Locale.ROOT))) {
      thread.start();
    } else {
      CompletableFuture.delayedExecutor(START_SECONDS, TimeUnit.SECONDS).execute(afterwards);
    }
  }

  /** Stops the rehearsal for a cell, which does not wait for that. */
  public synchronized void giveWay() {
    cellsRunning++;
    cellsStarted++;
    if (interruptible) {
      thread.interrupt();
    }
  }

  /** The cell is over. */
  public synchronized void resume() {
    cellsRunning--;
    notifyAll();
  }

  private void runWhenIdle() {
    long quietAfter = -1;
    try {
      for (int next = 0; next < steps.size(); ) {
        Step step = steps.get(next);
        quietAfter = begin(step, quietAfter);
        next += finishes(step) ? 1 : 0;
      }
    } catch (Exception | OutOfMemoryError ignored) {
      // A rehearsal only saves time, so one that fails just ends.
    }
    afterwards.run();
  }

  /** Waits until no cell has run for a while, and gives the number of cells so far. */
  private synchronized long begin(Step step, long quietAfter) throws InterruptedException {
    long seen = quietAfter;
    while (cellsRunning > 0 || seen != cellsStarted) {
      if (cellsRunning > 0) {
        wait();
      } else {
        seen = cellsStarted;
        wait(QUIET_MILLIS);
      }
    }
    interruptible = step.interruptible();
    return seen;
  }

  private boolean finishes(Step step) throws Exception {
    try {
      step.work().run();
    } catch (Exception e) {
      if (!end()) {
        throw e;
      }
      return false;
    }
    return !end();
  }

  /** Ends a step, and says whether a cell interrupted it. */
  private synchronized boolean end() {
    interruptible = false;
    return Thread.interrupted();
  }
}
