package io.panelkit.estimate.nonlinear;

import io.panelkit.base.Option;
import io.panelkit.base.WorkingCorrelation;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.engine.likelihood.Convergence;
import io.panelkit.engine.likelihood.Family;
import io.panelkit.engine.likelihood.IndexEquation;
import io.panelkit.engine.likelihood.Newton;
import io.panelkit.engine.likelihood.NonlinearEstimator;
import io.panelkit.engine.likelihood.NonlinearSpec;
import io.panelkit.engine.likelihood.Objective;
import io.panelkit.engine.likelihood.Optimum;
import io.panelkit.engine.likelihood.OrthogonalColumns;
import io.panelkit.engine.likelihood.PooledLikelihood;
import io.panelkit.estimate.mixed.Gee;
import io.panelkit.estimate.mixed.UnitPeriods;
import io.panelkit.estimate.mixed.WorkingMatrix;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.UnitEffect;
import java.util.Arrays;
import java.util.Set;

/**
 * Generalised estimating equations for a binary or count outcome (Liang and Zeger 1986). With v the
 * outcome's variance, r = (y − μ)/√v and D = xF′/√v, it solves ΣD′R⁻¹r = 0. The scale is one, as in
 * Stata.
 */
public record NonlinearGee(WorkingCorrelation correlation) implements NonlinearEstimator {
  @Override
  public String call() {
    return "gee()";
  }

  @Override
  public Set<Option> options() {
    return NonlinearEstimator.accepting();
  }

  @Override
  public boolean takesFractions() {
    return true;
  }

  @Override
  public Optimum solve(IndexEquation given) {
    Gee linear = new Gee(correlation);
    linear.requireTime(given.spec().model());
    PooledLikelihood.Start pooled = PooledLikelihood.maximise(given);
    Equations equations = new Equations(pooled.equation(), pooled.likelihood().basis, correlation);
    Convergence found = Newton.maximise(equations, pooled.convergence().point());
    double[] point =
        found.maximum(
            "Rows that the model predicts very badly can cause this. Choose a simpler working"
                + " correlation, or a pooled() fit with cluster().");
    Whitened last = equations.at(point);
    return new Optimum(
        pooled.equation(),
        found,
        Double.NaN,
        equations.basis.coefficients(point),
        equations.basis.toCoefficients(),
        SmallMatrices.inverse(last.information()),
        Optimum.Pieces.ofUnits(
            Arrays.copyOf(last.columns(), last.size()), last.columns()[last.size()]),
        findings -> linear.report(findings, last.working()));
  }

  @Override
  public Account account(NonlinearSpec spec) {
    String title = new Gee(correlation).title().replace("GEE", "GEE " + spec.family().noun());
    return Account.titled(title, UnitEffect.IGNORED)
        .in(Section.ASSUMPTIONS)
        .say(
            "This is the mean over the population, with any unit effect averaged out, and not that"
                + " of one unit. Unless the working correlation R is independent, the mean must"
                + " also hold given the regressors of the unit's other rows. A wrong R spoils"
                + " model-based errors, but not the coefficients or clustered errors.")
        .in(Section.ESTIMATION)
        .say(
            "There is no likelihood. With μ = F(η), and A the diagonal matrix of the outcomes'"
                + " variances, β solves")
        .show(
            "\\sum_i \\frac{\\partial \\mu_i'}{\\partial \\beta}\\,"
                + "\\big(A_i^{1/2} R_i A_i^{1/2}\\big)^{-1} (y_i - \\mu_i) = 0",
            "Σ (∂μ[i]/∂β)′ (A[i]^½ R[i] A[i]^½)⁻¹ (y[i] − μ[i]) = 0")
        .say("R is estimated again from the residuals at each step.")
        .inStata("xtgee", "");
  }

  /** The columns of D and then r, whitened by the working correlation, and their products. */
  private record Whitened(WorkingMatrix working, double[][] columns, double[][] products) {
    int size() {
      return columns.length - 1;
    }

    double[][] information() {
      return Places.block(products, Places.all(size()));
    }

    double[] score() {
      double[] score = new double[size()];
      Arrays.setAll(score, j -> Products.dot(columns[j], columns[size()]));
      return score;
    }
  }

  private record Equations(IndexEquation equation, OrthogonalColumns basis, WorkingCorrelation kind)
      implements Objective {
    @Override
    public Newton.Step stepFrom(double[] point) {
      Whitened white = at(point);
      return Newton.Step.of(point, 0, white.score(), white.information());
    }

    @Override
    public double value(double[] point) {
      return 0;
    }

    @Override
    public double scale() {
      return equation.scale();
    }

    Whitened at(double[] point) {
      Family family = equation.family();
      int k = basis.size();
      double[] index = basis.times(point);
      double[][] columns = new double[k + 1][equation.rows()];
      for (int row = 0; row < equation.rows(); row++) {
        double eta = index[row] + equation.offset(row);
        double deviation = Math.sqrt(Math.max(family.variance(eta), Double.MIN_NORMAL));
        double slope = family.slope(eta) / deviation;
        for (int j = 0; j < k; j++) {
          columns[j][row] = slope * basis.columns()[j][row];
        }
        columns[k][row] = family.residual(equation.y()[row], eta) / deviation;
      }
      UnitRows layout = equation.layout();
      UnitPeriods rows =
          new UnitPeriods(equation.spec().model().frame(), layout.starts, layout.periods);
      WorkingMatrix working = WorkingMatrix.estimate(kind, rows, columns[k]);
      double[][] products = working.whitenedProducts(layout.starts, columns);
      Products.mirror(products);
      return new Whitened(working, columns, products);
    }
  }
}
