package io.panelkit.estimate.linear;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Parallel;
import io.panelkit.result.model.Coefficients;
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
 * A specification with its sample and its equation in levels. It holds the data, so no fit keeps
 * one.
 *
 * @param variables the regressors in the table's order, then the excluded instruments
 */
record LinearProblem(StaticSpec spec, Sample sample, List<Variable> variables, LinearEquation levels) {
  static LinearProblem of(StaticSpec spec) {
    return of(spec, spec.model().sample(List.of()));
  }

  /** The problem on a sample that has at least its variables. */
  static LinearProblem of(StaticSpec spec, Sample sample) {
    ModelSpec model = spec.model();
    List<Expression> effects = new ArrayList<>();
    if (model.timeEffects()) {
      effects.add(model.periodDummies().atoms().get(0).expression());
    }
    model.absorbed().stream().filter(factor -> !effects.contains(factor)).forEach(effects::add);
    return spec.sweeps()
        ? of(spec, sample, List.of(), effects)
        : of(spec, sample, effects, List.of());
  }

  /** The same problem with dummies in place of its absorbed factors. */
  LinearProblem withDummies() {
    List<Expression> effects = new ArrayList<>(spec.model().absorbed());
    if (spec.model().timeEffects()) {
      effects.add(spec.model().periodDummies().atoms().get(0).expression());
    }
    return of(spec, sample, effects, List.of());
  }

  private static LinearProblem of(
      StaticSpec spec, Sample sample, List<Expression> dummies, List<Expression> absorbed) {
    ModelSpec model = spec.model();
    Method method = spec.method();
    method.check(model);
    Formula formula = model.formula();
    List<Term> effects = dummies.stream().map(Term::factor).toList();
    boolean spanned = formula.constant() || method.removesEffects() || spec.sweeps();
    List<Variable> regressors =
        sample.variables(
            new Formula(
                formula.outcome(),
                Stream.concat(formula.terms().stream(), effects.stream()).toList(),
                spanned));
    List<Variable> variables = new ArrayList<>(regressors);
    Set<String> names = regressors.stream().map(Variable::name).collect(Collectors.toSet());
    sample.variables(model.iv().instruments()).stream()
        .filter(z -> !names.contains(z.name()))
        .forEach(variables::add);
    List<Series> series =
        Parallel.map(
            variables.size() + 1,
            j ->
                j < variables.size()
                    ? Series.of(variables.get(j).name(), variables.get(j).values())
                    : Series.of(formula.outcome().name(), sample.values(formula.outcome())));
    // Effects come first, so that a regressor which they span is dropped, and not one of them.
    List<Series> exogenous = new ArrayList<>();
    List<Series> endogenous = new ArrayList<>();
    int leading = 0;
    if (spec.sweeps() || (formula.constant() && !method.removesEffects())) {
      exogenous.add(leading++, Series.constant());
    }
    for (int j = 0; j < regressors.size(); j++) {
      Term term = regressors.get(j).term();
      if (model.iv().endogenous().contains(term)) {
        endogenous.add(series.get(j));
      } else {
        exogenous.add(effects.contains(term) ? leading++ : exogenous.size(), series.get(j));
      }
    }
    UnitRows layout =
        new UnitRows(
            sample.unitStarts(),
            sample.periods(),
            model
                .weights()
                .map(column -> UnitRows.withMeanOne(sample.values(column)))
                .orElse(Series.NONE),
            absorbed.stream().map(sample::factor).toList());
    LinearEquation levels =
        new LinearEquation(
            layout,
            series.get(variables.size()),
            Stream.concat(exogenous.stream(), endogenous.stream()).toList(),
            Stream.concat(
                    exogenous.stream(),
                    series.subList(regressors.size(), variables.size()).stream())
                .toList());
    return new LinearProblem(spec, sample, variables, levels);
  }

  Solution solve() {
    Solution solution = solve(levels);
    Regression regression = solution.regression();
    if (regression.rank() == 0) {
      throw new PanelException(
          spec.method().call()
              + " leaves nothing to estimate in "
              + spec.model().formula()
              + ". Add a regressor that varies"
              + (spec.method().removesEffects() ? " within units." : "."));
    }
    if (solution.residualDf() < 1) {
      if (spec.method().removesEffects() && sample.units() == sample.rows()) {
        throw new PanelException(
            ("Each value of %s has a single complete row, and %s takes an effect from each, which"
                    + " leaves none to compare. Name the unit and the time, as in Panel.of(data,"
                    + " \"firm\", \"year\"), or use pooled().")
                .formatted(sample.frame().unit(), spec.method().call()));
      }
      throw new PanelException(
          spec.method().call()
              + " has "
              + regression.rows()
              + (spec.method() == Method.BETWEEN ? " units" : " observations")
              + " for "
              + (regression.rank() + solution.absorbed())
              + " coefficients and effects, which leaves none to estimate the errors. Use fewer"
              + " regressors, or more data.");
    }
    return solution;
  }

  /** The estimator on this problem's equation, or on a resample of it. */
  Solution solve(LinearEquation equation) {
    return switch (spec.method()) {
      case POOLED -> spec.sweeps() ? new Within(equation, spec) : new Pooled(equation);
      case WITHIN, LSDV -> new Within(equation, spec);
      case BETWEEN -> new Between(equation);
      case DIFFERENCES, DIFFERENCES_WITH_CONSTANT ->
          new Differences(equation, sample.index().timeline(), spec.method());
      case ORTHOGONAL -> Contrasts.orthogonal(equation);
      case KIEFER -> Contrasts.kiefer(equation, sample.index().timeline().periods());
      case RANDOM, EC2SLS, MUNDLAK -> new RandomEffects(equation, spec);
      case RANDOM_ML -> new RandomEffectsMl(equation);
      case HAUSMAN_TAYLOR, AMEMIYA_MACURDY, BREUSCH_MIZON_SCHMIDT ->
          new HausmanTaylor(
              equation,
              spec.method(),
              variables.stream()
                  .filter(x -> spec.correlated().contains(x.term()))
                  .map(Variable::name)
                  .collect(Collectors.toSet()));
    };
  }

  /** The covariance that the options ask for, with the distribution that Stata uses. */
  RegressionVariance variance(Solution solution) {
    Errors errors = spec.model().errors();
    RegressionVariance variance = new Covariances(this, solution, solution.regression()).of(errors);
    return spec.method().isLargeSample(spec.model()) && !(errors instanceof Errors.Jackknife)
        ? variance.withDf(Coefficients.LARGE_SAMPLE)
        : variance;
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
    if (spec.model().formula().constant()) {
      labels.put(Formula.CONSTANT, Formula.CONSTANT);
    }
    labels.keySet().retainAll(new HashSet<>(kept));
    int[] order = labels.keySet().stream().mapToInt(kept::indexOf).toArray();
    double[][] covariance = variance.covariance();
    double[][] root = variance.root();
    return new Coefficients(
        List.copyOf(labels.keySet()),
        List.copyOf(labels.values()),
        UnitRows.pick(regression.coefficients, order),
        IntStream.of(order)
            .mapToObj(j -> UnitRows.pick(covariance[j], order))
            .toArray(double[][]::new),
        variance.df(),
        root.length == 0
            ? root
            : IntStream.of(order).mapToObj(j -> root[j]).toArray(double[][]::new));
  }
}
