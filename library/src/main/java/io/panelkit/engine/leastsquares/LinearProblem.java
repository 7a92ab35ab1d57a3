package io.panelkit.engine.leastsquares;

import io.panelkit.base.PanelException;
import io.panelkit.covariance.Influence;
import io.panelkit.covariance.StandardErrors;
import io.panelkit.engine.Residuals;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model and its estimator, with the sample and the equation in levels. It holds the data, so no
 * fit keeps one.
 *
 * @param variables the regressors in the table's order, then the excluded instruments
 */
public record LinearProblem(
    LinearEstimator estimator,
    ModelSpec model,
    Account account,
    Sample sample,
    List<Variable> variables,
    LinearEquation levels) {
  public static LinearProblem of(LinearEstimator estimator, ModelSpec model) {
    return of(
        estimator,
        model,
        estimator.account(model).effect() == UnitEffect.DIFFERENCED
            ? model.sampleForDifferences(List.of())
            : model.sample(List.of()));
  }

  /** The problem on a sample that has at least its variables. */
  public static LinearProblem of(LinearEstimator estimator, ModelSpec model, Sample sample) {
    List<Term> effects = model.effects();
    return estimator.sweeps(model)
        ? of(estimator, model, sample, List.of(), effects)
        : of(estimator, model, sample, effects, List.of());
  }

  /** The whole fit: solve, find the standard errors, write up. */
  public Estimation estimate() {
    Solution solution = solve();
    RegressionVariance variance = variance(solution, model.errors());
    return new LinearReport(this, solution, variance).write();
  }

  public Solution solve() {
    Solution solution = estimator.solve(levels, model);
    Regression regression = solution.regression;
    boolean removed = account.effect().isRemoved();
    if (regression.rank() == 0) {
      throw PanelException.of(
          "%s leaves nothing to estimate in %s. Add a regressor that varies%s.",
          estimator.call(), model.formula(), removed ? " within units" : "");
    }
    if (solution.residualDf() < 1) {
      if (sample.frame().isCrossSection() && removed) {
        sample.frame().requireTime(estimator.call());
      }
      throw removed && sample.units() == sample.rows()
          ? PanelException.of(
              "Each value of %s has a single complete row, and %s takes an effect from each, which"
                  + " leaves none to compare. Name the unit and the time, as in Panel.of(data,"
                  + " \"firm\", \"year\"), or use pooled().",
              sample.frame().unit(), estimator.call())
          : PanelException.of(
              "%s has %d %s for %d coefficients and effects, which leaves none to estimate the"
                  + " errors. Use fewer regressors, or more data.",
              estimator.call(),
              regression.rows(),
              regression.equation.layout().isCollapsed() ? "units" : "observations",
              regression.rank() + solution.absorbed());
    }
    return solution;
  }

  public RegressionVariance variance(Solution solution, StandardErrors errors) {
    Influence influence = new RegressionScores(this, solution, solution.regression).influence();
    if (errors.isResampled()) {
      influence = influence.with(RegressionRefits.of(this, solution));
    }
    return new RegressionVariance(solution.regression, errors.of(influence));
  }

  public Residuals residuals() {
    Solution solution = solve();
    return new Residuals(sample, solution.outcome.get(), solution.residuals());
  }

  /** Another estimator on the same rows; with a constant, if this one has no use for one. */
  public LinearProblem with(LinearEstimator other) {
    ModelSpec same = account.effect().isRemoved() ? model.withConstant() : model;
    return sample.borrowed().isEmpty() ? of(other, same, sample) : of(other, same);
  }

  /** The same problem with dummies in place of its absorbed factors. */
  public LinearProblem withDummies() {
    List<Term> effects =
        Stream.concat(model.absorbed().stream(), model.periods().stream()).toList();
    return of(estimator, model, sample, effects, List.of());
  }

  String title() {
    return model.titled(account.title());
  }

  /** A regression's coefficients in the formula's order, with the constant last. */
  Coefficients coefficients(RegressionVariance variance) {
    Regression regression = variance.regression();
    Map<String, String> labels = new LinkedHashMap<>();
    variables.forEach(x -> labels.put(x.name(), x.label()));
    List<String> kept = regression.regressors.stream().map(x -> x.name).toList();
    kept.stream()
        .filter(name -> !name.equals(Formula.CONSTANT))
        .forEach(name -> labels.putIfAbsent(name, name));
    if (model.formula().constant()) {
      labels.put(Formula.CONSTANT, Formula.CONSTANT);
    }
    labels.keySet().retainAll(new HashSet<>(kept));
    int[] order = labels.keySet().stream().mapToInt(kept::indexOf).toArray();
    double[][] covariance = variance.covariance();
    double[][] root = variance.root();
    return new Coefficients(
        List.copyOf(labels.keySet()),
        List.copyOf(labels.values()),
        Places.pick(regression.coefficients, order),
        IntStream.of(order)
            .mapToObj(j -> Places.pick(covariance[j], order))
            .toArray(double[][]::new),
        variance.df(),
        root.length == 0 ? root : Places.pick(root, order));
  }

  private static LinearProblem of(
      LinearEstimator estimator,
      ModelSpec model,
      Sample sample,
      List<Term> dummies,
      List<Term> absorbed) {
    Account account = estimator.account(model);
    Formula formula = model.formula();
    boolean removed = account.effect().isRemoved();
    boolean constant = estimator.sweeps(model) || (formula.constant() && !removed);
    List<Term> factors = dummies.stream().map(Term::asFactors).toList();
    List<Variable> regressors =
        sample.variables(
            new Formula(
                formula.outcome(),
                Stream.concat(formula.terms().stream(), factors.stream()).toList(),
                constant || removed));
    List<Variable> variables = new ArrayList<>(regressors);
    Set<String> names = regressors.stream().map(Variable::name).collect(Collectors.toSet());
    sample.variables(model.iv().instruments()).stream()
        .filter(z -> !names.contains(z.name()))
        .forEach(variables::add);
    List<Series> series =
        Parallel.byColumn(
            variables.size() + 1,
            sample.rows(),
            j ->
                Series.of(
                    j < variables.size() ? variables.get(j) : sample.variable(formula.outcome())));
    // Effects come first, so that a regressor which they span is dropped, and not one of them.
    List<Series> exogenous = new ArrayList<>(constant ? List.of(Series.constant()) : List.of());
    List<Series> endogenous = new ArrayList<>();
    int leading = exogenous.size();
    for (Series x : series.subList(0, regressors.size())) {
      if (model.iv().endogenous().contains(x.term)) {
        endogenous.add(x);
      } else {
        exogenous.add(factors.contains(x.term) ? leading++ : exogenous.size(), x);
      }
    }
    UnitRows layout = UnitRows.of(model, sample, absorbed);
    LinearEquation levels =
        new LinearEquation(
            layout,
            series.get(variables.size()),
            Stream.concat(exogenous.stream(), endogenous.stream()).toList(),
            Stream.concat(
                    exogenous.stream(),
                    series.subList(regressors.size(), variables.size()).stream())
                .toList());
    return new LinearProblem(estimator, model, account, sample, variables, levels);
  }
}
