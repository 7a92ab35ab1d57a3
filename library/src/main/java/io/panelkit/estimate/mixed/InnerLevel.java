package io.panelkit.estimate.mixed;

import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The level with the most groups, reduced once so that no evaluation touches the rows.
 *
 * <p>In each group Z = QR and C = Q′W, where W = [X y]. With the effects' relative covariance ΛΛ′
 * and LL′ = I + RΛΛ′R′, the group adds U′U to W′V⁻¹W, where U = L⁻¹C, beside the fixed
 * cross-products of W − QC. Nothing is subtracted, so large variances cost no digits.
 *
 * <p>Groups are held in batches, with one array for each matrix entry and one place in it for each
 * group. The JIT can then vectorise over groups, however few effects each has.
 */
final class InnerLevel {
  private static final int BATCH = 256;
  private static final int BATCHES_A_TASK = 8;

  final Level level;
  private final int q;
  private final int m;
  private final List<Batch> batches;
  private final double[][] within;

  /** The columns of Q, with the rows in the grouping's order. */
  private final double[][] directions;

  InnerLevel(Level level, double[][] w) {
    this.level = level;
    q = level.width();
    m = w.length;
    Grouping groups = level.groups();
    directions = new double[q][groups.codes.length];
    batches =
        IntStream.range(0, (groups.levels + BATCH - 1) / BATCH)
            .mapToObj(b -> new Batch(b * BATCH, Math.min(BATCH, groups.levels - b * BATCH)))
            .toList();
    within = sum(m, (batch, total) -> batch.reduce(w, total));
  }

  /** The cross-products of what is left of W within groups, in the lower triangle. */
  double[][] within() {
    return within;
  }

  /** Adds W′V⁻¹W to the lower triangle of {@code gram}, and returns log|V|. */
  double eliminate(double[][] root, double[][] gram) {
    double[][] between = sum(m + 1, (batch, total) -> total[m][0] += batch.eliminate(root, total));
    Products.addTo(gram, within);
    Products.addTo(gram, between);
    return between[m][0];
  }

  /** An entry of Q, at a place in the grouping's order. */
  double direction(int a, int place) {
    return directions[a][place];
  }

  double r(int group, int a, int b) {
    return batches.get(group / BATCH).r[a][b][group % BATCH];
  }

  /** An entry of L, as of the last elimination. */
  double l(int group, int a, int b) {
    return batches.get(group / BATCH).l[a][b][group % BATCH];
  }

  /** Copies row {@code a} of C to the end of {@code target}. */
  void copyC(int group, int a, double[] target) {
    copy(batches.get(group / BATCH).c[a], group % BATCH, target);
  }

  /** Copies row {@code a} of U, as of the last elimination, to the end of {@code target}. */
  void copyU(int group, int a, double[] target) {
    copy(batches.get(group / BATCH).u[a], group % BATCH, target);
  }

  private void copy(double[][] entries, int place, double[] target) {
    for (int j = 0; j < m; j++) {
      target[target.length - m + j] = entries[j][place];
    }
  }

  private double[][] sum(int rows, BiConsumer<Batch, double[][]> add) {
    return Parallel.sum(
        batches.size(),
        BATCHES_A_TASK,
        (from, to) -> {
          double[][] total = new double[rows][m];
          batches.subList(from, to).forEach(batch -> add.accept(batch, total));
          return total;
        },
        Products::addTo);
  }

  private final class Batch {
    private final int first;
    private final int size;
    private final double[][][] r;
    private final double[][][] c;
    private final double[][][] l;
    private final double[][][] u;
    private final double[][] spike;
    private final double[] cosine;
    private final double[] sine;

    Batch(int first, int size) {
      this.first = first;
      this.size = size;
      r = new double[q][q][size];
      c = new double[q][m][size];
      l = new double[q][q][size];
      u = new double[q][m][size];
      spike = new double[q][size];
      cosine = new double[size];
      sine = new double[size];
    }

    void reduce(double[][] w, double[][] gram) {
      int offset = level.groups().starts[first];
      int[] edges = new int[size + 1];
      Arrays.setAll(edges, g -> level.groups().starts[first + g] - offset);
      int rows = edges[size];
      double[][] z = new double[q][];
      for (int b = 0; b < q; b++) {
        z[b] = gather(level.column(b), offset, rows);
        // Twice, since a slope's variable may hardly vary within a group.
        for (int pass = 0; pass < 2; pass++) {
          for (int a = 0; a < b; a++) {
            project(z[a], z[b], edges, r[a][b]);
          }
        }
        normalise(z[b], b, edges);
        System.arraycopy(z[b], 0, directions[b], offset, rows);
      }
      double[][] rest = new double[m][];
      for (int j = 0; j < m; j++) {
        rest[j] = gather(w[j], offset, rows);
        for (int a = 0; a < q; a++) {
          project(z[a], rest[j], edges, c[a][j]);
        }
      }
      Products.addGram(rest, 0, rows, gram);
    }

    private double[] gather(double[] column, int offset, int rows) {
      int[] order = level.groups().order;
      double[] values = new double[rows];
      for (int row = 0; row < rows; row++) {
        values[row] = column[order[offset + row]];
      }
      return values;
    }

    private void project(double[] direction, double[] column, int[] edges, double[] along) {
      for (int g = 0; g < size; g++) {
        int end = edges[g + 1];
        double dot = 0;
        for (int row = edges[g]; row < end; row++) {
          dot += direction[row] * column[row];
        }
        for (int row = edges[g]; row < end; row++) {
          column[row] -= dot * direction[row];
        }
        along[g] += dot;
      }
    }

    /** A column that a group's earlier columns span becomes zero, as does its row of R. */
    private void normalise(double[] column, int b, int[] edges) {
      for (int g = 0; g < size; g++) {
        double own = Products.dot(column, column, edges[g], edges[g + 1]);
        double spanned = 0;
        for (int a = 0; a < b; a++) {
          spanned += r[a][b][g] * r[a][b][g];
        }
        r[b][b][g] = own > 1e-24 * spanned ? Math.sqrt(own) : 0;
        double scale = r[b][b][g] > 0 ? 1 / r[b][b][g] : 0;
        for (int row = edges[g]; row < edges[g + 1]; row++) {
          column[row] *= scale;
        }
      }
    }

    double eliminate(double[][] root, double[][] gram) {
      for (int a = 0; a < q; a++) {
        for (int b = 0; b <= a; b++) {
          Arrays.fill(l[a][b], a == b ? 1 : 0);
        }
      }
      for (int b = 0; b < q; b++) {
        for (int a = 0; a < q; a++) {
          Arrays.fill(spike[a], 0);
          for (int k = a; k < q; k++) {
            Products.addScaled(spike[a], root[k][b], r[a][k]);
          }
        }
        rotateIn();
      }
      double logDeterminant = 0;
      for (int a = 0; a < q; a++) {
        solveRow(a);
        Products.addGram(u[a], 0, size, gram);
        logDeterminant += 2 * sumOfLogs(l[a][a]);
      }
      return logDeterminant;
    }

    /** Adds the spike's outer product to LL′, by Givens rotations. */
    private void rotateIn() {
      for (int a = 0; a < q; a++) {
        if (a + 1 < q) {
          System.arraycopy(l[a][a], 0, cosine, 0, size);
        }
        hypotenuse(l[a][a], spike[a]);
        if (a + 1 < q) {
          angles(cosine, sine, spike[a], l[a][a]);
        }
        for (int k = a + 1; k < q; k++) {
          rotate(l[k][a], spike[k], cosine, sine);
        }
      }
    }

    private void solveRow(int a) {
      double[] reciprocal = cosine;
      reciprocals(reciprocal, l[a][a]);
      for (int j = 0; j < m; j++) {
        double[] rest = c[a][j];
        for (int k = 0; k < a; k++) {
          lessProduct(u[a][j], rest, l[a][k], u[k][j]);
          rest = u[a][j];
        }
        product(u[a][j], rest, reciprocal);
      }
    }
  }

  private static void hypotenuse(double[] x, double[] y) {
    for (int g = 0; g < x.length; g++) {
      x[g] = Math.sqrt(x[g] * x[g] + y[g] * y[g]);
    }
  }

  private static void angles(double[] cosine, double[] sine, double[] opposite, double[] length) {
    for (int g = 0; g < cosine.length; g++) {
      double reciprocal = 1 / length[g];
      cosine[g] *= reciprocal;
      sine[g] = opposite[g] * reciprocal;
    }
  }

  private static void rotate(double[] x, double[] y, double[] cosine, double[] sine) {
    for (int g = 0; g < x.length; g++) {
      double oldX = x[g];
      double oldY = y[g];
      x[g] = cosine[g] * oldX + sine[g] * oldY;
      y[g] = cosine[g] * oldY - sine[g] * oldX;
    }
  }

  private static void reciprocals(double[] target, double[] x) {
    for (int g = 0; g < target.length; g++) {
      target[g] = 1 / x[g];
    }
  }

  private static void lessProduct(double[] target, double[] from, double[] x, double[] y) {
    for (int g = 0; g < target.length; g++) {
      target[g] = from[g] - x[g] * y[g];
    }
  }

  private static void product(double[] target, double[] x, double[] y) {
    for (int g = 0; g < target.length; g++) {
      target[g] = x[g] * y[g];
    }
  }

  /** Every value is at least one. A logarithm costs far more than a product. */
  private static double sumOfLogs(double[] values) {
    double sum = 0;
    double product = 1;
    for (double value : values) {
      product *= value;
      if (product > 1e200) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }
}
