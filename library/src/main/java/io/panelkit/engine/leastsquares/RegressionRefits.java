package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.covariance.Refits;
import java.util.stream.IntStream;

/** A linear estimator on other units. Estimates are in the coordinates of the full fit. */
final class RegressionRefits {
  private final LinearProblem problem;
  private final Solution solution;
  private final int[] units;

  private RegressionRefits(LinearProblem problem, Solution solution) {
    this.problem = problem;
    this.solution = solution;
    UnitRows layout = solution.regression.equation.layout();
    units = IntStream.range(0, layout.units()).filter(unit -> layout.size(unit) > 0).toArray();
  }

  static Refits of(LinearProblem problem, Solution solution) {
    RegressionRefits refits = new RegressionRefits(problem, solution);
    int[] units = refits.units;
    // Taking out a unit must leave the other units' transformed rows as they were.
    boolean updatable =
        !solution.reweighted
            && !solution.regression.equation.isInstrumented()
            && problem.levels().layout().factors.isEmpty();
    return updatable
        ? new Refits(
            units.length, refits::on, unit -> JackknifeUpdate.change(solution, units[unit]))
        : Refits.of(units.length, refits::on);
  }

  private double[] on(int[] draw) {
    LinearEquation drawn = problem.levels().onUnits(UnitRows.pick(units, draw));
    Regression again = problem.estimator().solve(drawn, problem.model()).regression;
    if (!Series.names(again.regressors).equals(Series.names(solution.regression.regressors))) {
      throw new PanelException(JackknifeUpdate.TOO_FEW);
    }
    return solution.regression.basis.times(again.coefficients);
  }
}
