package io.panelkit.engine.leastsquares;

import io.panelkit.frame.Timeline;
import io.panelkit.numeric.ForwardDeviations;
import io.panelkit.numeric.Places;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An outcome, regressors and instruments on some rows. An exogenous regressor is in both lists. Any
 * constant comes first, and of collinear columns the last is dropped.
 */
public record LinearEquation(
    UnitRows layout, Series outcome, List<Series> regressors, List<Series> instruments) {
  /** An equation whose regressors are their own instruments. */
  public static LinearEquation of(UnitRows layout, Series outcome, List<Series> regressors) {
    return new LinearEquation(layout, outcome, regressors, regressors);
  }

  /** Every series once: the regressors, the excluded instruments, the outcome. */
  public List<Series> columns() {
    return Stream.of(regressors, instruments, List.of(outcome))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  public boolean isInstrumented() {
    return !regressors.equals(instruments);
  }

  public boolean hasConstant() {
    return !regressors.isEmpty() && regressors.get(0).isConstant();
  }

  public LinearEquation withInstruments(List<Series> others) {
    return new LinearEquation(layout, outcome, regressors, others);
  }

  /** The same transformation of every column, onto the rows of {@code target}. */
  public LinearEquation map(UnitRows target, UnaryOperator<Series> transformation) {
    List<Series> columns = columns();
    return replace(target, columns.stream().map(transformation).toList());
  }

  /** The equation with each of {@link #columns()} replaced. */
  public LinearEquation replace(UnitRows target, List<Series> replacements) {
    List<Series> columns = columns();
    UnaryOperator<Series> swap = series -> replacements.get(columns.indexOf(series));
    return new LinearEquation(
        target,
        swap.apply(outcome),
        regressors.stream().map(swap).toList(),
        instruments.stream().map(swap).toList());
  }

  /** Deviations from the units' means, which leave nothing of the constant. */
  public LinearEquation deviations() {
    layout.means.prepare(columns());
    return map(layout, layout::deviations);
  }

  /** The units' means, one row each. */
  public LinearEquation unitMeans() {
    return unitMeans(Series.NONE);
  }

  /** The units' means, each weighted by a function of its unit. */
  public LinearEquation unitMeans(IntToDoubleFunction weight) {
    return unitMeans(IntStream.range(0, layout.units()).mapToDouble(weight).toArray());
  }

  private LinearEquation unitMeans(double[] weights) {
    layout.means.prepare(columns());
    return map(layout.collapsed(weights), series -> series.withRows(layout.means(series)));
  }

  /** Forward orthogonal deviations, which lack each unit's last row. */
  public LinearEquation orthogonalDeviations() {
    return map(
        layout.withoutLastRows(),
        x -> x.withRows(ForwardDeviations.of(layout.values(x), layout.starts)));
  }

  /** Changes between consecutive periods, with no constant. No change is taken across a gap. */
  public LinearEquation differences(Timeline timeline) {
    UnitRows later = layout.following(timeline);
    UnaryOperator<List<Series>> slopes =
        columns -> columns.stream().filter(x -> !x.isConstant()).toList();
    return new LinearEquation(layout, outcome, slopes.apply(regressors), slopes.apply(instruments))
        .map(later, x -> x.withRows(later.changes(layout.values(x))));
  }

  /** The equation with a constant in front. */
  public LinearEquation withConstant() {
    Series one = Series.constant();
    UnaryOperator<List<Series>> led =
        columns -> Stream.concat(Stream.of(one), columns.stream()).toList();
    return new LinearEquation(layout, outcome, led.apply(regressors), led.apply(instruments));
  }

  /** x − θᵢx̄ᵢ. */
  public LinearEquation quasiDeviations(double[] theta) {
    return map(layout, series -> series.less(layout.means(series), unit -> theta[unit]));
  }

  /** An equation in levels on some of its units. A unit that is repeated counts as a new one. */
  public LinearEquation onUnits(int[] units) {
    int[] starts = new int[units.length + 1];
    for (int u = 0; u < units.length; u++) {
      starts[u + 1] = starts[u] + layout.size(units[u]);
    }
    int[] rows = new int[starts[units.length]];
    for (int u = 0; u < units.length; u++) {
      for (int row = starts[u]; row < starts[u + 1]; row++) {
        rows[row] = layout.starts[units[u]] + row - starts[u];
      }
    }
    return map(
        layout.on(starts, rows),
        s ->
            s.withParts(
                s.offset,
                Places.pick(s.perRow, rows),
                Places.pick(s.lessByUnit, units),
                s.perLevel));
  }

  /** {@link #columns()} as short vectors with the same cross-products. */
  public double[][] compress() {
    return layout.compress(columns());
  }

  /** Sets compressed columns one above the other, which adds their cross-products. */
  public static double[][] stack(List<double[][]> parts) {
    int height = parts.stream().mapToInt(part -> part[0].length).sum();
    double[][] stacked = new double[parts.get(0).length][height];
    int top = 0;
    for (double[][] part : parts) {
      for (int j = 0; j < part.length; j++) {
        System.arraycopy(part[j], 0, stacked[j], top, part[j].length);
      }
      top += part[0].length;
    }
    return stacked;
  }
}
