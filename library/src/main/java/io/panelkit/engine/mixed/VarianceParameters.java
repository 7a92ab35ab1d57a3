package io.panelkit.engine.mixed;

import io.panelkit.base.Covariance;
import io.panelkit.numeric.SmallMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Variance parameters θ, in which every root is linear: Λ = Σ θₖBₖ. They need no bounds. The
 * likelihood is even in each column of Λ, so a variance of zero is an ordinary smooth maximum.
 */
public final class VarianceParameters {
  /**
   * One parameter.
   *
   * @param direction Bₖ in the level's basis
   * @param original Bₖ for the user's variables
   * @param row the parameter on the diagonal in its row of an unstructured root; otherwise itself
   * @param column the same for its column
   */
  public record Axis(int level, double[][] direction, double[][] original, int row, int column) {}

  public final List<RandomLevel> levels;
  public final List<Axis> axes;
  public final double[] values;

  /** For each level, the θ below which its effects are lost in the noise of a group's mean. */
  private final double[] floors;

  private VarianceParameters(
      List<RandomLevel> levels, List<Axis> axes, double[] values, double[] floors) {
    this.levels = levels;
    this.axes = axes;
    this.values = values;
    this.floors = floors;
  }

  /** The model with no random effects. */
  public static VarianceParameters zero(List<RandomLevel> levels) {
    List<Axis> axes = new ArrayList<>();
    for (int k = 0; k < levels.size(); k++) {
      RandomLevel level = levels.get(k);
      if (level.covariance() == Covariance.UNSTRUCTURED) {
        addTriangle(axes, k, level, SmallMatrices.identity(level.width()));
      } else {
        for (double[][] pattern : patterns(level)) {
          double[][] direction = SmallMatrices.times(level.basis().toCoordinates(), pattern);
          double scale = 1 / new SimpleMatrix(direction).normF();
          axes.add(
              new Axis(
                  k,
                  SmallMatrices.scaled(scale, direction),
                  SmallMatrices.scaled(scale, pattern),
                  axes.size(),
                  axes.size()));
        }
      }
    }
    return new VarianceParameters(
        levels,
        axes,
        new double[axes.size()],
        levels.stream()
            .mapToDouble(level -> StrictMath.pow(level.groups().typicalSize(), -0.5))
            .toArray());
  }

  public int size() {
    return values.length;
  }

  public VarianceParameters with(double[] newValues) {
    return new VarianceParameters(levels, axes, newValues, floors);
  }

  /** Whether a parameter is a standard deviation along some direction. */
  public boolean isSpread(int k) {
    return axes.get(k).row() == k;
  }

  /** The distance over which the likelihood changes its shape along a parameter. */
  public double scale(int k) {
    return Math.hypot(values[axes.get(k).row()], floors[axes.get(k).level()]);
  }

  /** These parameters with no variance along the direction of a spread. */
  public VarianceParameters without(int spread) {
    return with(
        IntStream.range(0, size())
            .mapToDouble(k -> axes.get(k).column() == spread ? 0 : values[k])
            .toArray());
  }

  /** Whether a level's covariance is singular. */
  public boolean isOnBoundary(int level) {
    return IntStream.range(0, size())
        .anyMatch(k -> axes.get(k).level() == level && isSpread(k) && values[k] == 0);
  }

  /** Each level's Λ in its basis. */
  public double[][][] roots() {
    return combine(Axis::direction);
  }

  /** Each level's Λ for the user's variables. */
  public double[][][] originalRoots() {
    return combine(Axis::original);
  }

  /**
   * The same covariances, with each unstructured root diagonal in its principal axes, largest
   * first. A Cholesky factor with a small leading entry would leave the rest nearly unidentified.
   */
  public VarianceParameters alongPrincipalAxes() {
    List<Axis> turned = new ArrayList<>();
    double[] newValues = values.clone();
    double[][][] roots = roots();
    for (int k = 0; k < levels.size(); k++) {
      RandomLevel level = levels.get(k);
      int first = turned.size();
      if (level.covariance() == Covariance.UNSTRUCTURED) {
        var svd = new SimpleMatrix(roots[k]).svd();
        addTriangle(turned, k, level, svd.getU().toArray2());
        for (int j = first, a = 0; j < turned.size(); j++) {
          newValues[j] = isSpread(j) ? svd.getSingleValue(a++) : 0;
        }
      } else {
        turned.addAll(axes.subList(first, first + level.parameters()));
      }
    }
    return new VarianceParameters(levels, turned, newValues, floors);
  }

  private double[][][] combine(Function<Axis, double[][]> matrix) {
    double[][][] roots = new double[levels.size()][][];
    Arrays.setAll(roots, k -> new double[levels.get(k).width()][levels.get(k).width()]);
    for (int k = 0; k < size(); k++) {
      int level = axes.get(k).level();
      roots[level] = SmallMatrices.plus(roots[level], values[k], matrix.apply(axes.get(k)));
    }
    return roots;
  }

  private static void addTriangle(List<Axis> axes, int k, RandomLevel level, double[][] rotation) {
    int first = axes.size();
    int q = level.width();
    double[][] toOriginal = level.basis().toCoefficients();
    IntUnaryOperator diagonal = a -> first + a * (a + 3) / 2;
    for (int a = 0; a < q; a++) {
      for (int b = 0; b <= a; b++) {
        double[][] direction = new double[q][q];
        for (int i = 0; i < q; i++) {
          direction[i][b] = rotation[i][a];
        }
        axes.add(
            new Axis(
                k,
                direction,
                SmallMatrices.times(toOriginal, direction),
                diagonal.applyAsInt(a),
                diagonal.applyAsInt(b)));
      }
    }
  }

  /** The projections on the eigenspaces of a structured covariance. */
  private static List<double[][]> patterns(RandomLevel level) {
    int q = level.width();
    List<double[][]> patterns = new ArrayList<>();
    if (level.covariance() == Covariance.IDENTITY) {
      patterns.add(SmallMatrices.identity(q));
    } else if (level.covariance() == Covariance.EXCHANGEABLE) {
      double[][] mean = SimpleMatrix.filled(q, q, 1.0 / q).toArray2();
      patterns.add(mean);
      patterns.add(SmallMatrices.plus(SmallMatrices.identity(q), -1, mean));
    } else {
      for (int a = 0; a < q; a++) {
        patterns.add(new double[q][q]);
        patterns.get(a)[a][a] = 1;
      }
    }
    return patterns;
  }
}
