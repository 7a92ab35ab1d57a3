package io.panelkit.estimate.linear;

import io.panelkit.base.Option;
import io.panelkit.engine.Prediction;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Series;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Symbol;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** Random effects with the units' means of the regressors added (Mundlak 1978). */
public record Mundlak() implements LinearEstimator {
  /** The hypothesis that the means have no coefficients. */
  public static final String UNCORRELATED = "the effects are uncorrelated with the regressors";

  @Override
  public String call() {
    return "mundlak()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.BY_PERIOD);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    Solution solution = RandomEffects.usualFor(model).solve(withMeans(levels), model);
    List<Series> means = means(levels, solution);
    return solution
        .testing(x -> !means.contains(x))
        .alsoReporting(
            fit ->
                fit.result().test("mundlak", fit.variance().wald("Mundlak", UNCORRELATED, means)));
  }

  @Override
  public Table predict(ModelSpec model, Coefficients coefficients, Table rows) {
    return Prediction.withMeans(model, coefficients, rows);
  }

  @Override
  public Account account(ModelSpec model) {
    return RandomEffects.quasiDemeaning(
            "Correlated random effects (Mundlak)", UnitEffect.CORRELATED_RANDOM)
        .plus(new Symbol("\\bar{x}_i'\\pi", "mean(x)[i]′π"))
        .in(Section.ASSUMPTIONS)
        .say(
            "The effect may be correlated with the regressors through their means. Random effects"
                + " are the case π = 0.")
        .inStata("xtreg", "cre");
  }

  /**
   * The equation with the means added. That of a regressor which is constant within units drops
   * out.
   */
  public static LinearEquation withMeans(LinearEquation levels) {
    Stream<Series> means =
        levels.regressors().stream().filter(x -> !x.isConstant()).map(levels.layout()::meanOf);
    return LinearEquation.of(
        levels.layout(),
        levels.outcome(),
        Stream.concat(levels.regressors().stream(), means).toList());
  }

  /** The means that have a coefficient in a solution of {@code levels}. */
  public static List<Series> means(LinearEquation levels, Solution solution) {
    List<Series> all = solution.regression().equation.regressors();
    return all.stream()
        .skip(levels.regressors().size())
        .filter(solution.regression().regressors::contains)
        .toList();
  }
}
