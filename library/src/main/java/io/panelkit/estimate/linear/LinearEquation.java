package io.panelkit.estimate.linear;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An outcome, regressors and instruments on some rows. An exogenous regressor is in both lists. Any
 * constant comes first, and of collinear columns the last is dropped.
 */
record LinearEquation(UnitRows layout, Series outcome, List<Series> regressors, List<Series> instruments) {
  /** An equation whose regressors are their own instruments. */
  static LinearEquation of(UnitRows layout, Series outcome, List<Series> regressors) {
    return new LinearEquation(layout, outcome, regressors, regressors);
  }

  /** Every series once: the regressors, the excluded instruments, the outcome. */
  List<Series> columns() {
    return Stream.of(regressors, instruments, List.of(outcome))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  boolean isInstrumented() {
    return !regressors.equals(instruments);
  }

  boolean hasConstant() {
    return !regressors.isEmpty() && regressors.get(0).isConstant();
  }

  LinearEquation withInstruments(List<Series> others) {
    return new LinearEquation(layout, outcome, regressors, others);
  }

  /** The same transformation of every column, onto the rows of {@code target}. */
  LinearEquation map(UnitRows target, UnaryOperator<Series> transformation) {
    List<Series> columns = columns();
    return replace(target, columns.stream().map(transformation).toList());
  }

  /** The equation with each of {@link #columns()} replaced. */
  LinearEquation replace(UnitRows target, List<Series> replacements) {
    List<Series> columns = columns();
    UnaryOperator<Series> swap = series -> replacements.get(columns.indexOf(series));
    return new LinearEquation(
        target,
        swap.apply(outcome),
        regressors.stream().map(swap).toList(),
        instruments.stream().map(swap).toList());
  }

  /** Deviations from the units' means, which leave nothing of the constant. */
  LinearEquation deviations() {
    return map(layout, layout::deviations);
  }

  /** The units' means, one row each, with these weights or none. */
  LinearEquation means(double[] unitWeights) {
    return map(layout.collapsed(unitWeights), series -> series.withRows(layout.means(series)));
  }

  /** The units' means, each weighted by a function of its unit. */
  LinearEquation means(IntToDoubleFunction weight) {
    return means(IntStream.range(0, layout.units()).mapToDouble(weight).toArray());
  }

  /** x − θᵢx̄ᵢ. */
  LinearEquation quasiDeviations(double[] theta) {
    return map(layout, series -> series.less(layout.means(series), unit -> theta[unit]));
  }

  /** An equation in levels on some of its units. A unit that is repeated counts as a new one. */
  LinearEquation onUnits(int[] units) {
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
            new Series(
                s.name,
                s.offset,
                UnitRows.pick(s.perRow, rows),
                UnitRows.pick(s.perUnit, units),
                s.perLevel,
                s.noise));
  }

  /** {@link #columns()} as short vectors with the same cross-products. */
  double[][] compress() {
    return layout.compress(columns());
  }

  /** Sets compressed columns one above the other, which adds their cross-products. */
  static double[][] stack(List<double[][]> parts) {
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
