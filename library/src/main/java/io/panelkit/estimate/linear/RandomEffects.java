package io.panelkit.estimate.linear;

import io.panelkit.base.Names;
import io.panelkit.base.Option;
import io.panelkit.base.VarianceComponents;
import io.panelkit.engine.leastsquares.ErrorComponents;
import io.panelkit.engine.leastsquares.FitStatistics;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Feasible GLS: least squares on x − θᵢx̄ᵢ. With instruments it is G2SLS. */
public record RandomEffects(VarianceComponents method) implements LinearEstimator {
  @Override
  public String call() {
    return "randomEffects()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.IV, Option.BY_PERIOD);
  }

  /** With the variance components that Stata uses for a model. */
  public static RandomEffects usualFor(ModelSpec model) {
    return new RandomEffects(
        model.iv().isEmpty() ? VarianceComponents.HARMONIC : VarianceComponents.SWAMY_ARORA);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    UnitRows layout = levels.layout();
    double[][] deviations = levels.deviations().compress();
    ErrorComponents components = ComponentMoments.of(method, levels, deviations);
    double[] theta = components.theta(layout);
    // x − θx̄ = (x − x̄) + (1 − θ)x̄, and the two parts are orthogonal.
    double[][] means =
        levels
            .unitMeans(unit -> layout.size(unit) * (1 - theta[unit]) * (1 - theta[unit]))
            .compress();
    Regression gls =
        Regression.of(
            levels.quasiDeviations(theta), LinearEquation.stack(List.of(deviations, means)));
    return Solution.of(levels, gls).withRandomEffects(components).reporting(statistics(deviations));
  }

  @Override
  public Account account(ModelSpec model) {
    Account account =
        quasiDemeaning(
            model.ifInstrumented("Random effects (G2SLS)", "Random effects (GLS)"),
            UnitEffect.RANDOM);
    String option =
        (model.iv().isEmpty()
                ? Map.of(VarianceComponents.HARMONIC, "", VarianceComponents.SWAMY_ARORA, "sa")
                : Map.of(VarianceComponents.SWAMY_ARORA, "", VarianceComponents.UNADJUSTED, "nosa"))
            .get(method);
    return option == null
        ? account
        : account.inStata(model.ifInstrumented("xtivreg", "xtreg"), "re " + option);
  }

  Consumer<FitStatistics> statistics(double[][] deviations) {
    return fit ->
        fit.correlations(deviations)
            .components()
            .residualDeviation("rmse")
            .note("Variance components: " + componentsInWords() + ".");
  }

  static Account quasiDemeaning(String title, UnitEffect effect) {
    return Account.titled(title, effect)
        .in(Section.TRANSFORMATION)
        .show(
            "\\tilde{x}_{it} = x_{it} - \\theta_i \\bar{x}_i, \\qquad \\theta_i = 1 -"
                + " \\frac{\\sigma_e}{\\sqrt{T_i \\sigma_u^2 + \\sigma_e^2}}",
            "x~[it] = x[it] − θ[i] mean(x)[i],  θ[i] = 1 − σ_e / √(T[i] σ_u² + σ_e²)")
        .say(
            fit ->
                Stream.of("theta_min", "theta_max")
                    .map(name -> Names.decimals(fit.stat(name), 3))
                    .distinct()
                    .collect(
                        Collectors.joining(
                            " to ",
                            "Subtracting a share θ of each unit's mean makes the errors"
                                + " uncorrelated. A θ of 0 gives pooled least squares and 1 gives"
                                + " within; here it is ",
                            ".")));
  }

  private String componentsInWords() {
    return switch (method) {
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
