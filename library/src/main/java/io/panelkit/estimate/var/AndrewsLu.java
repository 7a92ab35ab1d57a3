package io.panelkit.estimate.var;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmReport;
import io.panelkit.engine.gmm.GmmSolution;
import io.panelkit.estimate.var.VarSpec.Switch;
import io.panelkit.frame.Sample;
import io.panelkit.result.LagSelection;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Andrews and Lu's (2001) criteria: Hansen's statistic, less a reward for overidentification. */
public final class AndrewsLu {
  /** Their choice of Q, which must exceed 2. */
  private static final double HANNAN_QUINN = 2.1;

  private AndrewsLu() {}

  /** Every order is fitted on the same rows, with the same instruments. */
  public static LagSelection select(VarSpec given, int maxLags) {
    VarSpec spec =
        given.window().isPresent()
            ? given
            : given.with(new VarSpec.Lags(2, maxLags + 2L)).with(Switch.COLLAPSE);
    Sample sample = spec.sample(maxLags);
    List<LagSelection.Candidate> candidates = new ArrayList<>();
    Estimation fit = null;
    for (int lags = 1; lags <= maxLags; lags++) {
      GmmSolution solution = new GmmSolution(PanelVar.problem(spec.withLags(lags), sample));
      fit = GmmReport.of(solution).build();
      int df = solution.overidentifying();
      double j = df == 0 ? 0 : solution.hansen().statistic();
      if (Double.isNaN(j) || solution.instruments() > fit.units()) {
        throw PanelException.of(
            "Lag selection rests on Hansen's statistic, which needs fewer instruments (%s) than"
                + " units (%s). Use collapse(), a shorter window, or fewer lags.",
            solution.instruments(), fit.units());
      }
      double logUnits = Math.log(fit.units());
      candidates.add(
          new LagSelection.Candidate(
              lags,
              j,
              df,
              solution.hansen().pValue(),
              j - df * logUnits,
              j - 2.0 * df,
              j - HANNAN_QUINN * df * Math.log(logUnits)));
    }
    Estimation last = Objects.requireNonNull(fit);
    return new LagSelection(
        candidates,
        "Every order uses the same "
            + last.nobs()
            + " observations and "
            + Names.number(last.stats().getOrDefault("instruments", 0.0))
            + " instruments. The penalties count the "
            + last.units()
            + " units.");
  }
}
