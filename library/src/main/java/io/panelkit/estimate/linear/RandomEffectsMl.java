package io.panelkit.estimate.linear;

import io.panelkit.base.Option;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.Set;

/** Random effects by Gaussian maximum likelihood. */
public record RandomEffectsMl() implements LinearEstimator {
  @Override
  public String call() {
    return "randomEffectsMl()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.BY_PERIOD);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    return new ProfileLikelihood(levels).solution();
  }

  @Override
  public Account account(ModelSpec model) {
    return RandomEffects.quasiDemeaning("Random effects (maximum likelihood)", UnitEffect.RANDOM)
        .say("The variances maximise the Gaussian likelihood.")
        .inStata("xtreg", model.formula().constant() ? "mle" : "mle noconstant");
  }
}
