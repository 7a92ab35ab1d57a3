package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.DoubleFunction;

/**
 * The periods that occur in a panel, numbered from 0. Each has a position on the time axis, on
 * which consecutive periods differ by 1, so that a far-off period costs no more than a near one.
 */
public final class Timeline {
  private final long[] positions;
  private final long origin;
  private final long step;
  private final String frequency;
  private final DoubleFunction<String> label;

  /** Why rows have no lags although some periods are consecutive, or nothing. */
  private final String skipping;

  /** Distinct ticks in ascending order. With a {@code step} of 0, equal steps give the step. */
  Timeline(String name, long[] ticks, long step, TimeColumn column) {
    this.frequency = column.frequency();
    this.label = column.label();
    this.skipping = "";
    this.origin = ticks.length == 0 ? 0 : ticks[0];
    long[] steps = steps(ticks);
    this.step = step > 0 ? step : steps.length == 1 ? steps[0] : 1;
    this.positions = new long[ticks.length];
    for (int p = 0; p < ticks.length; p++) {
      if ((ticks[p] - origin) % this.step != 0) {
        throw new PanelException(
            "A step of "
                + step
                + " does not lead from "
                + name
                + " "
                + label.apply((double) origin)
                + " to "
                + label.apply((double) ticks[p])
                + ". The steps found are "
                + list(steps)
                + ": give a step that divides them all.");
      }
      positions[p] = (ticks[p] - origin) / this.step;
    }
  }

  /** The same axis, whose {@link #advice} says that the units skip periods. */
  Timeline(Timeline axis, String skipping) {
    this.positions = axis.positions;
    this.origin = axis.origin;
    this.step = axis.step;
    this.frequency = axis.frequency;
    this.label = axis.label;
    this.skipping = skipping;
  }

  public int periods() {
    return positions.length;
  }

  public long position(int period) {
    return positions[period];
  }

  /** The period at a position, or a negative number if no row has it. */
  public int periodAt(long position) {
    return Arrays.binarySearch(positions, position);
  }

  /** How many periods lie before a position. */
  public int periodsBefore(long position) {
    int found = periodAt(position);
    return found >= 0 ? found : -found - 1;
  }

  public String label(int period) {
    return labelAt(positions[period]);
  }

  /** A position as the user would write it, whether or not a row has it. */
  public String labelAt(long position) {
    return label.apply(tickAt(position));
  }

  long step() {
    return step;
  }

  String frequency() {
    return frequency;
  }

  double tickAt(long position) {
    return (double) (origin + position * step);
  }

  /** What a result should say about the time axis, if anything. */
  public Optional<String> note(String name) {
    if (step == 1) {
      return frequency.isEmpty()
          ? Optional.empty()
          : Optional.of("Time (" + name + ") is " + frequency + ".");
    }
    return Optional.of(
        "Time ("
            + name
            + ") moves in steps of "
            + step
            + ": one lag leads from "
            + labelAt(1)
            + " back to "
            + labelAt(0)
            + ".");
  }

  /** Advice for when lags find nothing because no unit has consecutive periods; otherwise empty. */
  public String advice(String name) {
    long[] steps = steps(positions);
    if (steps.length == 0 || steps[0] == 1) {
      return skipping.isEmpty() ? "" : " " + skipping;
    }
    return " No two values of "
        + name
        + " are consecutive: the steps found are "
        + list(Arrays.stream(steps).map(s -> s * step).toArray())
        + ". Set the length of a period with step(n), or take the observed times as consecutive"
        + " periods with consecutive().";
  }

  /** The distinct steps between neighbours, in ascending order. */
  private static long[] steps(long[] ticks) {
    SortedSet<Long> steps = new TreeSet<>();
    for (int p = 1; p < ticks.length; p++) {
      steps.add(ticks[p] - ticks[p - 1]);
    }
    return new LongArrayList(steps).toLongArray();
  }

  private static String list(long[] steps) {
    return Names.list(Arrays.stream(steps).mapToObj(Long::toString).toList());
  }
}
