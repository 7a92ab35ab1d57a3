package io.panelkit.estimate.linear;

import io.panelkit.base.Option;
import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.ErrorComponents;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Series;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Baltagi's random-effects 2SLS, whose instruments are both deviations and means. */
public record Ec2sls() implements LinearEstimator {
  @Override
  public String call() {
    return "ec2sls()";
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.IV, Option.BY_PERIOD);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    RandomEffects gls = RandomEffects.usualFor(model);
    UnitRows layout = levels.layout();
    double[][] deviations = levels.deviations().compress();
    ErrorComponents components = ComponentMoments.of(gls.method(), levels, deviations);
    LinearEquation transformed = levels.quasiDeviations(components.theta(layout));
    // As in xtivreg, both 1 and 1 − θᵢ are instruments.
    List<Series> instruments =
        new ArrayList<>(transformed.regressors().subList(0, levels.hasConstant() ? 1 : 0));
    levels.instruments().stream()
        .filter(z -> !z.isConstant())
        .map(layout::deviations)
        .forEach(instruments::add);
    levels.instruments().stream().map(layout::meanOf).forEach(instruments::add);
    return Solution.of(levels, Regression.of(transformed.withInstruments(instruments)))
        .withRandomEffects(components)
        .reporting(gls.statistics(deviations));
  }

  @Override
  public Account account(ModelSpec model) {
    if (model.iv().isEmpty()) {
      throw new PanelException(
          "ec2sls() needs instruments. Add iv(\"x ~ z\"), or use randomEffects().");
    }
    return RandomEffects.quasiDemeaning("Random effects (EC2SLS)", UnitEffect.RANDOM)
        .in(Section.MOMENTS)
        .say("z holds each instrument's deviation from its unit's mean, and that mean.")
        .inStata("xtivreg", "re ec2sls");
  }
}
