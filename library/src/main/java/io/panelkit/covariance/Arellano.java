package io.panelkit.covariance;

import io.panelkit.base.Option;
import io.panelkit.frame.Partition;
import java.util.Set;

/** Clustered by unit, with no small-sample factor (Arellano 1987). */
public record Arellano() implements StandardErrors {
  @Override
  public String option() {
    return "arellano()";
  }

  @Override
  public Set<Option> needs() {
    return Set.of(Option.CLUSTERS);
  }

  @Override
  public Variance of(Influence fit) {
    Scores scores = fit.scores().orElseThrow();
    Partition units = Partition.units(fit.sample());
    ErrorAccount account =
        ErrorAccount.clustered(
            "Arellano, by " + units.name(),
            "Arellano's standard errors: clustered by "
                + units.name()
                + ", with no small-sample factor.",
            units.name(),
            Clustered.count(fit, units),
            Set.of(ErrorAccount.Dependence.WITHIN_UNITS));
    double[][] middle = scores.squares(units);
    return new Variance(scores.sandwich(middle), Variance.LARGE_SAMPLE, middle, account);
  }
}
