package io.panelkit.covariance;

import io.panelkit.base.Option;
import io.panelkit.base.PanelException;
import java.util.Set;
import java.util.SplittableRandom;

/** The spread of refits on units drawn with replacement. */
public record Bootstrap(int replications, long seed) implements StandardErrors {
  public Bootstrap {
    if (replications < 2 || replications > 1_000_000) {
      throw PanelException.of(
          "The bootstrap has %d replications. Ask for 2 to 1,000,000; 500 is usual.", replications);
    }
  }

  @Override
  public String option() {
    return "bootstrap(" + replications + ", " + seed + ")";
  }

  @Override
  public Set<Option> needs() {
    return Set.of(Option.RESAMPLING);
  }

  @Override
  public Variance of(Influence fit) {
    Refits refits = fit.refits().orElseThrow();
    int units = refits.units();
    long[] seeds = new SplittableRandom(seed).longs(replications).toArray();
    Replicates replicates =
        Replicates.of(
            "Bootstrap",
            fit,
            replications,
            r ->
                refits
                    .on()
                    .apply(
                        new SplittableRandom(seeds[r]).ints(units, 0, units).sorted().toArray()));
    int used = replicates.used();
    return new Variance(
        replicates.spread(1 / (used - 1.0)),
        Variance.LARGE_SAMPLE,
        replicates.account(
            fit,
            "Bootstrap",
            "Bootstrap standard errors from "
                + used
                + " draws of whole units, seed "
                + seed
                + "."));
  }
}
