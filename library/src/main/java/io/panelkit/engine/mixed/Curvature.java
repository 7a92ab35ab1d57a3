package io.panelkit.engine.mixed;

import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * The gradient and Hessian of the deviance by central differences, with steps long enough to rise
 * above rounding. Derivatives are per step: multiply a move by {@link #steps} to get θ.
 */
final class Curvature {
  private static final double STEP = 1e-3;
  private static final double GROWTH = 4;
  private static final int MOST_GROWTHS = 6;

  /** Below this eigenvalue of the Hessian's correlation form, differences cannot tell it from 0. */
  private static final double SINGULAR = 1e-5;

  final double[] steps;
  final double[] gradient;

  /** The gradient of log σ. */
  final double[] sigmaGradient;

  final double deviance;
  final double noise;
  private final double[][] hessian;
  private final boolean[] flat;

  /** The least second difference that still has five digits. */
  private final double resolution;

  /**
   * Where to go next.
   *
   * @param gain the fall in the deviance that the gradient promises
   * @param convex whether this is Newton's own step, at a positive definite Hessian
   */
  record Move(double[] change, double gain, boolean convex) {}

  Curvature(Likelihood likelihood, VarianceParameters at) {
    int n = at.size();
    steps = new double[n];
    gradient = new double[n];
    sigmaGradient = new double[n];
    hessian = new double[n][n];
    flat = new boolean[n];
    Likelihood.Value centre = likelihood.at(at.roots());
    deviance = centre.deviance();
    noise = centre.noise();
    resolution = 1e5 * noise;
    double[] second = new double[n];
    for (int k = 0; k < n; k++) {
      second[k] = along(likelihood, at, k);
      for (int j = 0; j < k; j++) {
        double both =
            moved(likelihood, at, 1, j, k).deviance()
                + moved(likelihood, at, -1, j, k).deviance()
                - 2 * deviance;
        hessian[j][k] = (both - second[j] - second[k]) / 2;
        hessian[k][j] = hessian[j][k];
      }
    }
  }

  boolean isFinite() {
    return Stream.of(hessian).flatMapToDouble(DoubleStream::of).allMatch(Double::isFinite);
  }

  /** Newton's step where the deviance is convex, and a bounded step downhill elsewhere. */
  Move move() {
    int n = steps.length;
    int[] all = Places.all(n);
    var eigen = new SimpleMatrix(correlationForm(all)).eig();
    double[] change = new double[n];
    double gain = 0;
    boolean convex = true;
    for (int e = 0; e < n; e++) {
      double[] direction = eigen.getEigenVector(e).getDDRM().getData();
      Arrays.setAll(direction, k -> direction[k] / root(k));
      double slope = Products.dot(direction, gradient);
      double value = eigen.getEigenvalue(e).getReal();
      double longest = 1 / (STEP * DoubleStream.of(direction).map(Math::abs).max().orElseThrow());
      double length =
          value < -SINGULAR
              ? longest
              : Math.min(longest, Math.abs(slope) / Math.max(value, SINGULAR));
      convex &= value > SINGULAR && length < longest;
      gain += length * Math.abs(slope);
      Products.addScaled(change, slope > 0 ? -length : length, direction);
    }
    return new Move(Products.product(change, steps), gain, convex);
  }

  /** Whether the likelihood does not depend on a parameter. */
  boolean isFlat(int k) {
    return flat[k];
  }

  /** The inverse of the observed information in some parameters, unless it is singular. */
  Optional<double[][]> covariance(int[] free) {
    double[][] form = correlationForm(free);
    if (IntStream.of(free).anyMatch(k -> flat[k])
        || !SmallMatrices.isPositiveDefinite(
            SmallMatrices.plus(form, -SINGULAR, SmallMatrices.identity(free.length)))) {
      return Optional.empty();
    }
    double[][] covariance = new double[steps.length][steps.length];
    double[][] inverse = free.length == 0 ? form : SmallMatrices.inverse(form);
    for (int a = 0; a < free.length; a++) {
      for (int b = 0; b < free.length; b++) {
        covariance[free[a]][free[b]] = 2 * inverse[a][b] / (root(free[a]) * root(free[b]));
      }
    }
    return Optional.of(covariance);
  }

  /** Takes the five-point differences along one parameter, and returns the plain second one. */
  private double along(Likelihood likelihood, VarianceParameters at, int k) {
    steps[k] = STEP * at.scale(k);
    for (int growths = 0; ; growths++, steps[k] *= GROWTH) {
      Likelihood.Value up = moved(likelihood, at, 1, k);
      Likelihood.Value down = moved(likelihood, at, -1, k);
      double second = up.deviance() + down.deviance() - 2 * deviance;
      flat[k] = Math.abs(second) < resolution;
      if (flat[k] && growths < MOST_GROWTHS) {
        continue;
      }
      Likelihood.Value farUp = moved(likelihood, at, 2, k);
      Likelihood.Value farDown = moved(likelihood, at, -2, k);
      double fourth = farUp.deviance() + farDown.deviance() - 2 * deviance - 4 * second;
      // A fourth difference far beyond what the step's length explains is rounding noise.
      double explained = 1e-3 + 100 * StrictMath.pow(steps[k] / at.scale(k), 2);
      if (Math.abs(fourth) > explained * Math.abs(second) && growths < 3) {
        continue;
      }
      gradient[k] =
          (8 * (up.deviance() - down.deviance()) - (farUp.deviance() - farDown.deviance())) / 12;
      sigmaGradient[k] =
          (8 * StrictMath.log(up.variance() / down.variance())
                  - StrictMath.log(farUp.variance() / farDown.variance()))
              / 24;
      hessian[k][k] = second - fourth / 12;
      return second;
    }
  }

  private Likelihood.Value moved(
      Likelihood likelihood, VarianceParameters at, int count, int... axes) {
    double[] values = at.values.clone();
    for (int k : axes) {
      values[k] += count * steps[k];
    }
    return likelihood.at(at.with(values).roots());
  }

  private double root(int k) {
    return Math.sqrt(Math.max(Math.abs(hessian[k][k]), resolution));
  }

  private double[][] correlationForm(int[] free) {
    double[][] form = new double[free.length][free.length];
    for (int a = 0; a < free.length; a++) {
      for (int b = 0; b < free.length; b++) {
        form[a][b] = hessian[free[a]][free[b]] / (root(free[a]) * root(free[b]));
      }
    }
    return form;
  }
}
