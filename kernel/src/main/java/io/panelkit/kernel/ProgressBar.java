package io.panelkit.kernel;

import io.github.spencerpark.jupyter.kernel.DisplayStream;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.panelkit.display.table.HtmlWriter;
import io.panelkit.numeric.Progress;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One cell's progress bar. It follows one task at a time, and only a task that lasts. */
final class ProgressBar implements Progress.Listener {
  private static final long DELAY_MILLIS = 1_000;
  private static final long REFRESH_MILLIS = 200;

  private final DisplayStream output;
  private final String id = UUID.randomUUID().toString();
  private volatile @Nullable Progress task;
  private @Nullable Timer timer;
  private long followedSince;
  private boolean placed;
  private boolean visible;
  private boolean ended;

  ProgressBar(DisplayStream output) {
    this.output = output;
  }

  @Override
  public void advanced(Progress advancing) {
    if (task == null) {
      follow(advancing);
    }
  }

  @Override
  public synchronized void closed(Progress closing) {
    if (closing == task) {
      erase();
    }
  }

  /** Erases the bar for good: its cell is over. */
  synchronized void end() {
    ended = true;
    erase();
    if (timer != null) {
      timer.cancel();
    }
  }

  private synchronized void follow(Progress advancing) {
    if (task != null || ended) {
      return;
    }
    task = advancing;
    followedSince = System.nanoTime();
    if (timer == null) {
      timer = new Timer("panelkit-progress", true);
      TimerTask refresh =
          new TimerTask() {
            @Override
            public void run() {
              draw();
            }
          };
      timer.schedule(refresh, DELAY_MILLIS, REFRESH_MILLIS);
    }
  }

  private synchronized void draw() {
    Progress shown = task;
    if (shown == null || (System.nanoTime() - followedSince) / 1_000_000 < DELAY_MILLIS) {
      return;
    }
    long percent = Math.min(100, 100 * shown.done() / Math.max(1, shown.total()));
    DisplayData bar = new DisplayData(shown.label() + ": " + percent + "%");
    bar.putHTML(
        String.format(
            Locale.ROOT,
            "<div class=\"tex2jax_ignore mathjax_ignore\">"
                + "<progress max=\"100\" value=\"%d\"></progress> %s: %d%%</div>",
            percent,
            HtmlWriter.escape(shown.label()),
            percent));
    bar.setDisplayId(id);
    if (placed) {
      output.updateDisplay(bar);
    } else {
      output.display(bar);
    }
    placed = true;
    visible = true;
  }

  /** Jupyter cannot remove one output of a cell, but shows nothing for one with no data. */
  private void erase() {
    task = null;
    if (visible) {
      output.updateDisplay(id, new DisplayData());
      visible = false;
    }
  }
}
