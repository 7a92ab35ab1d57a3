package io.panelkit.engine.mixed;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.frame.Partition;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The levels beside the inner one, eliminated group by group from the cross-products of their
 * effects and W under the inner level's V⁻¹.
 *
 * <p>A level that the one before it is nested in causes no fill, and stays sparse. Crossed levels
 * share one dense block, but for the groups that a {@link SparseOrder} keeps out of it. A group
 * with the rows [G H] and LL′ = I + Λ′GΛ has the gain K = L⁻¹Λ′, leaves U = KH in those rows, and
 * takes U′U from the later ones.
 */
final class OuterLevels {
  /** How many dense rows are gathered before they update the rest, so that they stay in cache. */
  private static final int PANEL = 32;

  /** The levels in the order of elimination. */
  final List<RandomLevel> levels;

  /** The first column of each level, then that of W. */
  final int[] offsets;

  /** For each inner group, the columns that its rows touch, ending with those of W. */
  final int[][] touched;

  /** U, as of the last elimination. */
  final UpperRows factor;

  /** K of the group that starts at each column, as of the last elimination. */
  final double[][][] gains;

  private final InnerLevel inner;
  private final int m;
  private final int firstCrossed;

  /** The place of each column, where the columns are first numbered in the order of the groups. */
  private int[] places;

  private final UpperRows within;
  private final double[][][] projections;

  OuterLevels(InnerLevel inner, List<RandomLevel> others, double[][] w) {
    this.inner = inner;
    m = w.length;
    List<RandomLevel> nested = new ArrayList<>();
    List<RandomLevel> crossed = new ArrayList<>();
    for (RandomLevel level : others) {
      (last(nested).groups().isNestedIn(level.groups()) ? nested : crossed).add(level);
    }
    levels = Stream.concat(nested.stream(), crossed.stream()).toList();
    offsets = new int[levels.size() + 1];
    for (int k = 0; k < levels.size(); k++) {
      offsets[k + 1] = offsets[k] + levels.get(k).groups().count() * levels.get(k).width();
    }
    firstCrossed = offsets[nested.size()];
    places = IntStream.range(0, effects() + m).toArray();
    int[][] patterns = new int[effects() + m][];
    int firstDense = firstCrossed;
    if (!crossed.isEmpty()) {
      int[][] cliques = patterns(last(nested).groups(), nested.size());
      SparseOrder order = new SparseOrder(crossed.get(0), firstCrossed, cliques, patterns.length);
      places = order.places();
      for (int[] pattern : order.patterns()) {
        patterns[firstDense++] = pattern;
      }
    }
    refuseIfTooLarge(effects() - firstDense, crossed);
    for (int k = 0; k < nested.size(); k++) {
      int[][] own = patterns(levels.get(k).groups(), k);
      for (int column = offsets[k]; column < offsets[k + 1]; column++) {
        patterns[column] = own[(column - offsets[k]) / levels.get(k).width()];
      }
    }
    Arrays.fill(
        patterns,
        firstDense,
        patterns.length,
        IntStream.range(firstDense, patterns.length).toArray());
    touched = patterns(inner.level.groups(), 0);
    within = new UpperRows(patterns, firstDense);
    factor = new UpperRows(patterns, firstDense);
    gains = new double[effects()][][];
    projections = new double[touched.length][][];
    if (!levels.isEmpty()) {
      reduce(w);
    }
  }

  /** The number of effects, which is also the first column of W. */
  int effects() {
    return offsets[levels.size()];
  }

  /** The number of crossed effects, whose cube bounds the cost of an elimination. */
  int crossedEffects() {
    return effects() - firstCrossed;
  }

  /** The first column of a group of the level at place {@code k}. */
  int column(int k, int group) {
    return places[offsets[k] + group * levels.get(k).width()];
  }

  /** Adds these levels' share of W′V⁻¹W to {@code gram}, and returns their share of log|V|. */
  double eliminate(Function<RandomLevel, double[][]> roots, double[][] gram) {
    if (levels.isEmpty()) {
      return 0;
    }
    factor.copyFrom(within);
    double[][][] scratch = new double[effects() + m + 1][][];
    for (int group = 0; group < touched.length; group++) {
      int length = touched[group].length;
      if (scratch[length] == null) {
        scratch[length] = new double[inner.level.width()][length];
      }
      for (double[] row : innerFactor(group, scratch[length])) {
        factor.addSquare(touched[group], row, 0, length - m, 1);
      }
    }
    double logDeterminant = 0;
    int pending = factor.firstDense;
    for (int k = 0; k < levels.size(); k++) {
      double[][] turned = SmallMatrices.transpose(roots.apply(levels.get(k)));
      int q = turned.length;
      for (int first = offsets[k]; first < offsets[k + 1]; first += q) {
        if (first > pending) {
          factor.subtractSquares(first, first + q, pending, first);
        }
        logDeterminant += eliminateGroup(first, turned);
        if (first + q - pending >= PANEL) {
          updateRest(pending, first + q);
          pending = first + q;
        }
      }
    }
    updateRest(pending, effects());
    for (int i = 0; i < m; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] += factor.rows[effects() + j][effects() - factor.firstDense + i];
      }
    }
    return logDeterminant;
  }

  /** Fills {@code u} with an inner group's L⁻¹C, on the columns that the group touches. */
  double[][] innerFactor(int group, double[][] u) {
    for (int a = 0; a < u.length; a++) {
      int own = u[a].length - m;
      if (own > 0) {
        System.arraycopy(projections[group][a], 0, u[a], 0, own);
      }
      for (int k = 0; k < a; k++) {
        Products.addScaled(u[a], -inner.l(group, a, k), u[k]);
      }
      double scale = 1 / inner.l(group, a, a);
      for (int j = 0; j < own; j++) {
        u[a][j] *= scale;
      }
      inner.copyU(group, a, u[a]);
    }
    return u;
  }

  /** The coarsest of the inner level and those that it is nested in. */
  private RandomLevel last(List<RandomLevel> nested) {
    return nested.isEmpty() ? inner.level : nested.get(nested.size() - 1);
  }

  private double eliminateGroup(int first, double[][] turnedRoot) {
    int q = turnedRoot.length;
    int own = factor.place(first, first, 0);
    double[][] rows = Arrays.copyOfRange(factor.rows, first, first + q);
    double[][] g = new double[q][q];
    for (int a = 0; a < q; a++) {
      for (int b = a; b < q; b++) {
        g[a][b] = rows[a][own + b];
        g[b][a] = g[a][b];
      }
    }
    double[][] lower =
        SmallMatrices.cholesky(
            SmallMatrices.plus(
                SmallMatrices.identity(q), 1, SmallMatrices.sandwich(turnedRoot, g)));
    gains[first] = SmallMatrices.forward(lower, turnedRoot);
    double[][] u = SmallMatrices.times(gains[first], rows);
    for (int a = 0; a < q; a++) {
      System.arraycopy(u[a], own + q, rows[a], own + q, u[a].length - own - q);
      if (first < factor.firstDense) {
        factor.addSquare(factor.patterns[first], u[a], q, u[a].length, -1);
      }
    }
    return SmallMatrices.logDeterminant(lower, q);
  }

  private void updateRest(int from, int to) {
    Parallel.ranges(
        factor.rows.length - to,
        64,
        (first, last) -> factor.subtractSquares(to + first, to + last, from, to));
  }

  /** Sums the cross-products that are left within inner groups, and keeps each group's Q′Z. */
  private void reduce(double[][] w) {
    Partition groups = inner.level.groups();
    int own = levels.stream().mapToInt(RandomLevel::width).sum();
    int[] columns = new int[own + m];
    double[] values = new double[own + m];
    Arrays.setAll(columns, j -> effects() + j - own);
    for (int group = 0; group < groups.count(); group++) {
      Interrupts.check();
      double[][] c = new double[inner.level.width()][touched[group].length];
      for (int place = groups.starts()[group]; place < groups.starts()[group + 1]; place++) {
        read(groups.order()[place], w, columns, values);
        within.addSquare(columns, values, 0, own, 1);
        for (int j = 0; j < own; j++) {
          int at = Arrays.binarySearch(touched[group], columns[j]);
          for (int a = 0; a < c.length; a++) {
            c[a][at] += inner.direction(a, place) * values[j];
          }
        }
      }
      for (int a = 0; a < c.length; a++) {
        inner.copyC(group, a, c[a]);
        within.addSquare(touched[group], c[a], 0, c[a].length - m, -1);
      }
      projections[group] = c;
    }
  }

  private void read(int row, double[][] w, int[] columns, double[] values) {
    int j = 0;
    for (int k = 0; k < levels.size(); k++) {
      RandomLevel level = levels.get(k);
      for (int a = 0; a < level.width(); a++, j++) {
        columns[j] = column(k, level.groups().codes()[row]) + a;
        values[j] = level.column(a)[row];
      }
    }
    for (double[] column : w) {
      values[j++] = column[row];
    }
  }

  /** For each group, the columns of the levels from {@code first} on that it touches, then W's. */
  private int[][] patterns(Partition groups, int first) {
    int[][] patterns = new int[groups.count()][];
    if (levels.isEmpty()) {
      Arrays.fill(patterns, Places.all(m));
      return patterns;
    }
    int[] seenBy = new int[effects()];
    int[] found = new int[effects() + m];
    for (int group = 0; group < groups.count(); group++) {
      int count = 0;
      for (int k = first; k < levels.size(); k++) {
        RandomLevel level = levels.get(k);
        for (int place = groups.starts()[group]; place < groups.starts()[group + 1]; place++) {
          int column = column(k, level.groups().codes()[groups.order()[place]]);
          for (int a = 0; a < level.width() && seenBy[column] != group + 1; a++) {
            found[count++] = column + a;
          }
          seenBy[column] = group + 1;
        }
      }
      for (int j = 0; j < m; j++) {
        found[count++] = effects() + j;
      }
      patterns[group] = Arrays.copyOf(found, count);
      Arrays.sort(patterns[group]);
    }
    return patterns;
  }

  private void refuseIfTooLarge(long dense, List<RandomLevel> crossed) {
    long megabytes = (3 * dense * dense * Double.BYTES) >> 20;
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > 0.7 * available) {
      throw PanelException.of(
          "The %s effects of %s are crossed with %s and would take %s MB, and Java has %s MB in"
              + " all. Use a coarser grouping, or write outer:inner if the levels are meant to be"
              + " nested.",
          crossedEffects(),
          Names.list(crossed.stream().map(level -> level.groups().name()).toList()),
          inner.level.groups().name(),
          megabytes,
          available);
    }
  }
}
