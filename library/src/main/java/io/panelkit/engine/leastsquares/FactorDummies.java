package io.panelkit.engine.leastsquares;

import io.panelkit.frame.Factor;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The dummies D of a layout's factors, numbered one factor after another, and their products after
 * demeaning, and any detrending, by group (M).
 */
final class FactorDummies {
  private final UnitRows groups;
  private final int[][] codes;
  private final int[] first;
  private final double[] masses;
  private final double[] trend;

  FactorDummies(UnitRows groups, UnitTrends trends) {
    trend = trends.direction;
    this.groups = groups;
    codes = groups.factors.stream().map(Factor::codes).toArray(int[][]::new);
    first = new int[codes.length + 1];
    for (int f = 0; f < codes.length; f++) {
      first[f + 1] = first[f] + groups.factors.get(f).levels();
    }
    masses = new double[count()];
    for (int f = 0; f < codes.length; f++) {
      for (int row = 0; row < codes[f].length; row++) {
        masses[first[f] + codes[f][row]] += groups.weight(row);
      }
    }
  }

  int count() {
    return first[codes.length];
  }

  /** The total weight of each level. */
  double[] masses() {
    return masses;
  }

  double[][] split(double[] effects) {
    return IntStream.range(0, codes.length)
        .mapToObj(f -> Arrays.copyOfRange(effects, first[f], first[f + 1]))
        .toArray(double[][]::new);
  }

  /** Adds D′x to {@code totals}, and gives x′x, for a series with parts by row and by group. */
  double addTotals(Series x, double[] totals) {
    double[] values = groups.values(x.withRows(x.perRow));
    double squares = 0;
    for (int f = 0; f < codes.length; f++) {
      squares = addTotals(values, x.lessByUnit, codes[f], first[f], totals);
    }
    return squares;
  }

  private double addTotals(
      double[] values, double[] lessByGroup, int[] code, int base, double[] totals) {
    int[] starts = groups.starts;
    double squares = 0;
    for (int row = 0, group = 0; row < values.length; row++) {
      while (row == starts[group + 1]) {
        group++;
      }
      double value = values[row] - lessByGroup[group];
      double weighted = groups.weight(row) * value;
      totals[base + code[row]] += weighted;
      squares += weighted * value;
    }
    return squares;
  }

  /** Adds each group's mean of Da to {@code target}. */
  void addMeans(double[] effects, double[] target) {
    for (int f = 0; f < codes.length; f++) {
      int[] code = codes[f];
      int base = first[f];
      for (int group = 0; group < target.length; group++) {
        double total = 0;
        for (int row = groups.starts[group]; row < groups.starts[group + 1]; row++) {
          total += groups.weight(row) * effects[base + code[row]];
        }
        target[group] += total / groups.mass(group);
      }
    }
  }

  /** D′MDa. It takes a block of whole groups at a time, so that each factor has a long loop. */
  double[] times(double[] effects) {
    double[] image = new double[count()];
    double[] values = {};
    int[] starts = groups.starts;
    for (int from = 0, to = 0; from < groups.units(); from = to) {
      int top = starts[from];
      while (to < groups.units() && starts[to] - top < UnitRows.BLOCK) {
        to++;
      }
      int height = starts[to] - top;
      values = values.length < height ? new double[height] : values;
      gather(effects, top, height, values);
      for (int group = from; group < to; group++) {
        weighDeviations(values, top, starts[group], starts[group + 1]);
      }
      scatter(values, top, height, image);
    }
    return image;
  }

  /** D′MD. */
  double[][] schurComplement() {
    if (count() == 0) {
      return new double[0][];
    }
    boolean dense =
        trend.length == 0 && count() <= 64 && count() * (long) groups.units() <= 4L * groups.rows();
    double[][] product =
        Parallel.sum(
            groups.units(),
            8 * groups.unitGrain(),
            dense ? this::denseBetween : this::sparseBetween,
            Products::addTo);
    Products.mirror(product);
    for (int level = 0; level < count(); level++) {
      double[] line = product[level];
      Arrays.setAll(line, other -> -line[other]);
      line[level] += masses[level];
    }
    for (int f = 0; f < codes.length; f++) {
      for (int other = 0; other < codes.length; other++) {
        for (int row = 0; other != f && row < groups.rows(); row++) {
          product[first[f] + codes[f][row]][first[other] + codes[other][row]] += groups.weight(row);
        }
      }
    }
    return product;
  }

  /**
   * A bound on the parameters that the factors add, which is exact for one factor and no trends.
   * Two sets of effects have a redundancy for each connected set that they form (Abowd, Creecy and
   * Kramarz 2002). Each factor is paired with the groups or another factor, in the tree of pairs
   * that finds the most.
   */
  int rankBound() {
    int[] group = new int[groups.rows()];
    for (int g = 0; g < groups.units(); g++) {
      Arrays.fill(group, groups.starts[g], groups.starts[g + 1], g);
    }
    Map<Integer, Integer> redundant = new TreeMap<>();
    IntStream.range(0, codes.length)
        .forEach(f -> redundant.put(f, connectedSets(f, group, groups.units())));
    int rank = count();
    while (!redundant.isEmpty()) {
      int next = Collections.max(redundant.entrySet(), Map.Entry.comparingByValue()).getKey();
      rank -= Objects.requireNonNull(redundant.remove(next));
      redundant.replaceAll(
          (f, sets) ->
              Math.max(sets, connectedSets(f, codes[next], first[next + 1] - first[next])));
    }
    return rank;
  }

  /** The number of a factor's first level. */
  int first(int factor) {
    return first[factor];
  }

  /** Writes Da for the block of rows that starts at {@code top}. */
  private void gather(double[] effects, int top, int height, double[] values) {
    Arrays.fill(values, 0, height, 0);
    for (int f = 0; f < codes.length; f++) {
      int[] code = codes[f];
      int base = first[f];
      for (int r = 0; r < height; r++) {
        values[r] += effects[base + code[top + r]];
      }
    }
  }

  /** Adds D′v for such a block. */
  private void scatter(double[] values, int top, int height, double[] totals) {
    for (int f = 0; f < codes.length; f++) {
      int[] code = codes[f];
      int base = first[f];
      for (int r = 0; r < height; r++) {
        totals[base + code[top + r]] += values[r];
      }
    }
  }

  /** Replaces v by Mv in one group's rows of such a block. */
  private void weighDeviations(double[] values, int top, int start, int end) {
    double mass = 0;
    double mean = 0;
    double slope = 0;
    for (int row = start; row < end; row++) {
      double weighted = groups.weight(row) * values[row - top];
      mass += groups.weight(row);
      mean += weighted;
      slope += trend.length == 0 ? 0 : weighted * trend[row];
    }
    mean /= mass;
    for (int row = start; row < end; row++) {
      values[row - top] =
          groups.weight(row)
              * (values[row - top] - mean - (trend.length == 0 ? 0 : slope * trend[row]));
    }
  }

  /** D′(I − M)D over some groups, when most groups have most levels. */
  private double[][] denseBetween(int from, int to) {
    double[][] product = new double[count()][count()];
    double[][] block = new double[count()][Math.min(UnitRows.BLOCK, to - from)];
    for (int top = from; top < to; top += UnitRows.BLOCK) {
      int height = Math.min(UnitRows.BLOCK, to - top);
      for (int g = 0; g < height; g++) {
        double scale = 1 / Math.sqrt(groups.mass(top + g));
        for (int f = 0; f < codes.length; f++) {
          for (int row = groups.starts[top + g]; row < groups.starts[top + g + 1]; row++) {
            block[first[f] + codes[f][row]][g] += groups.weight(row) * scale;
          }
        }
      }
      Products.addGram(block, 0, height, product);
      Stream.of(block).forEach(column -> Arrays.fill(column, 0));
    }
    return product;
  }

  /** The same, visiting only the levels that a group has. */
  private double[][] sparseBetween(int from, int to) {
    double[][] product = new double[count()][count()];
    double[] mass = new double[count()];
    double[] moment = new double[count()];
    int[] present = new int[count()];
    for (int group = from; group < to; group++) {
      int found = 0;
      for (int row = groups.starts[group]; row < groups.starts[group + 1]; row++) {
        double weight = groups.weight(row);
        for (int f = 0; f < codes.length; f++) {
          int level = first[f] + codes[f][row];
          if (mass[level] == 0) {
            present[found++] = level;
          }
          mass[level] += weight;
          moment[level] += trend.length == 0 ? 0 : weight * trend[row];
        }
      }
      double total = groups.mass(group);
      for (int a = 0; a < found; a++) {
        double[] line = product[present[a]];
        double share = mass[present[a]] / total;
        for (int b = 0; b < found; b++) {
          line[present[b]] += share * mass[present[b]] + moment[present[a]] * moment[present[b]];
        }
      }
      for (int a = 0; a < found; a++) {
        mass[present[a]] = 0;
        moment[present[a]] = 0;
      }
    }
    return product;
  }

  private int connectedSets(int factor, int[] other, int otherLevels) {
    int sets = first[factor + 1] - first[factor];
    int[] parent = Places.all(sets);
    int[] seenWith = new int[otherLevels];
    Arrays.fill(seenWith, -1);
    for (int row = 0; row < other.length; row++) {
      int root = root(parent, codes[factor][row]);
      int earlier = seenWith[other[row]] < 0 ? root : root(parent, seenWith[other[row]]);
      if (earlier != root) {
        parent[root] = earlier;
        sets--;
      }
      seenWith[other[row]] = earlier;
    }
    return sets;
  }

  private static int root(int[] parent, int level) {
    int node = level;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }
}
