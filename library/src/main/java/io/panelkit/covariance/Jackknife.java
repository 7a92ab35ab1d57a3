package io.panelkit.covariance;

import io.panelkit.base.Option;
import java.util.Set;

/** The spread of refits that each lack one unit. */
public record Jackknife() implements StandardErrors {
  @Override
  public String option() {
    return "jackknife()";
  }

  @Override
  public Set<Option> needs() {
    return Set.of(Option.RESAMPLING);
  }

  @Override
  public Variance of(Influence fit) {
    Refits refits = fit.refits().orElseThrow();
    Replicates replicates = Replicates.of("Jackknife", fit, refits.units(), refits.without());
    int used = replicates.used();
    return new Variance(
        replicates.spread((used - 1.0) / used),
        used - 1,
        replicates.account(
            fit,
            "Jackknife",
            "Jackknife standard errors from " + used + " refits, each without one unit."));
  }
}
