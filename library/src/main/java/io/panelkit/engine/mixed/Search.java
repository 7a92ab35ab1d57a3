package io.panelkit.engine.mixed;

import java.util.Arrays;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.util.FastMath;

/**
 * Finds the neighbourhood of a maximum with Powell's BOBYQA, or Brent's method for one parameter.
 * It works in asinh θ, which is linear near zero and logarithmic far from it.
 */
final class Search implements MultivariateFunction {
  private static final double FARTHEST = 25;
  private static final double CLOSE_ENOUGH = 0.02;

  private final Likelihood likelihood;
  private final VarianceParameters zero;
  private VarianceParameters best;
  private double lowest = Double.POSITIVE_INFINITY;

  private Search(Likelihood likelihood, VarianceParameters start) {
    this.likelihood = likelihood;
    zero = start.with(new double[start.size()]);
    best = start;
  }

  static VarianceParameters from(VarianceParameters start, Likelihood likelihood) {
    Search search = new Search(likelihood, start);
    int n = start.size();
    double[] x = new double[n];
    Arrays.setAll(x, k -> FastMath.asinh(start.values[k] / search.zero.scale(k)));
    try {
      if (n == 1) {
        new BrentOptimizer(1e-8, CLOSE_ENOUGH / 4)
            .optimize(
                new MaxEval(60),
                new UnivariateObjectiveFunction(only -> search.value(new double[] {only})),
                GoalType.MINIMIZE,
                new SearchInterval(0, Math.min(FARTHEST, 2 * x[0] + 4), x[0]));
      } else {
        new BOBYQAOptimizer(2 * n + 1, 0.6, CLOSE_ENOUGH)
            .optimize(
                new MaxEval(40 * n),
                new ObjectiveFunction(search),
                GoalType.MINIMIZE,
                new InitialGuess(x),
                SimpleBounds.unbounded(n));
      }
      return search.best;
    } catch (MathIllegalStateException outOfEvaluationsOrStalled) {
      // Newton's method goes on from the best point, and it alone judges convergence.
      return search.best;
    }
  }

  @Override
  public double value(double[] x) {
    double[] values = new double[x.length];
    Arrays.setAll(
        values, k -> zero.scale(k) * Math.sinh(Math.max(-FARTHEST, Math.min(FARTHEST, x[k]))));
    VarianceParameters trial = zero.with(values);
    double deviance = likelihood.at(trial.roots()).deviance();
    if (deviance < lowest) {
      lowest = deviance;
      best = trial;
    }
    return Math.min(deviance, 1e30);
  }
}
