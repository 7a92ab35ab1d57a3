package io.panelkit.estimate.linear;

import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Feasible GLS: least squares on x − θᵢx̄ᵢ. With instruments it is G2SLS, or Baltagi's EC2SLS. */
final class RandomEffects implements RandomSolution {
  private final StaticSpec spec;
  private final int ownRegressors;
  private final LinearEquation levels;
  private final double[][] deviations;
  private final ErrorComponents components;
  private final Regression regression;

  RandomEffects(LinearEquation equation, StaticSpec spec) {
    this.spec = spec;
    ownRegressors = equation.regressors().size();
    levels = spec.method() == Method.MUNDLAK ? withMeans(equation) : equation;
    UnitRows layout = levels.layout();
    deviations = levels.deviations().compress();
    components = ErrorComponents.of(spec.components(), levels, deviations);
    double[] theta = components.theta(layout);
    LinearEquation transformed = levels.quasiDeviations(theta);
    if (spec.method() == Method.EC2SLS) {
      regression =
          Regression.of(transformed.withInstruments(errorComponentInstruments(transformed)));
    } else {
      // x − θx̄ = (x − x̄) + (1 − θ)x̄, and the two parts are orthogonal.
      double[][] means =
          levels
              .means(unit -> layout.size(unit) * (1 - theta[unit]) * (1 - theta[unit]))
              .compress();
      regression = Regression.of(transformed, LinearEquation.stack(List.of(deviations, means)));
    }
  }

  /** Mundlak's (1978) equation. The mean of a regressor that is constant within units drops out. */
  static LinearEquation withMeans(LinearEquation levels) {
    Stream<Series> means =
        levels.regressors().stream()
            .filter(x -> !x.isConstant())
            .map(x -> mean(levels.layout(), x));
    return LinearEquation.of(
        levels.layout(),
        levels.outcome(),
        Stream.concat(levels.regressors().stream(), means).toList());
  }

  static Series mean(UnitRows layout, Series series) {
    return series.byUnit(meanOf(series.name), layout.means(series));
  }

  static String meanOf(String name) {
    return "mean(" + name + ")";
  }

  @Override
  public LinearEquation levels() {
    return levels;
  }

  @Override
  public ErrorComponents components() {
    return components;
  }

  @Override
  public Regression regression() {
    return regression;
  }

  @Override
  public List<Series> slopes() {
    return RandomSolution.super.slopes().stream().filter(x -> !isMean(x)).toList();
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    FitStatistics.correlations(
        result, levels, regression.meanIndex(levels), FitStatistics.within(regression, deviations));
    components.describe(result, levels.layout());
    result
        .stat("rmse", Math.sqrt(residualVariance()))
        .note("Variance components: " + componentsInWords() + ".");
    if (spec.method() == Method.MUNDLAK) {
      result.test("mundlak", meansTest("Mundlak", variance));
    }
  }

  /** The Wald test that Mundlak's means have no coefficients. */
  HypothesisTest meansTest(String name, RegressionVariance variance) {
    return variance.wald(
        name,
        HausmanTest.UNCORRELATED,
        regression.regressors.stream().filter(this::isMean).toList());
  }

  private boolean isMean(Series regressor) {
    return regression.equation.regressors().indexOf(regressor) >= ownRegressors;
  }

  /** Deviations and means of the instruments, with both 1 and 1 − θᵢ, as in xtivreg. */
  private List<Series> errorComponentInstruments(LinearEquation transformed) {
    UnitRows layout = levels.layout();
    List<Series> instruments =
        new ArrayList<>(transformed.regressors().subList(0, levels.hasConstant() ? 1 : 0));
    levels.instruments().stream()
        .filter(z -> !z.isConstant())
        .map(layout::deviations)
        .forEach(instruments::add);
    levels.instruments().stream().map(z -> mean(layout, z)).forEach(instruments::add);
    return instruments;
  }

  private String componentsInWords() {
    return switch (spec.components()) {
      case HARMONIC -> "Swamy–Arora, with the harmonic mean of the units' sizes";
      case SWAMY_ARORA -> "Swamy–Arora, with Stata's small-sample adjustment";
      case BALTAGI_CHANG -> "Baltagi–Chang";
      case UNADJUSTED -> "Swamy–Arora, with no corrections for degrees of freedom";
      case WALLACE_HUSSAIN -> "Wallace–Hussain";
      case AMEMIYA -> "Amemiya";
      case NERLOVE -> "Nerlove";
    };
  }
}
