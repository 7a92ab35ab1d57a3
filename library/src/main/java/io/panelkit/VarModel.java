package io.panelkit;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.engine.gmm.Instruments;
import io.panelkit.estimate.var.AndrewsLu;
import io.panelkit.estimate.var.LoveVar;
import io.panelkit.estimate.var.PanelVar;
import io.panelkit.estimate.var.VarSpec;
import io.panelkit.estimate.var.VarSpec.Switch;
import io.panelkit.result.LagSelection;

/**
 * A vector autoregression with unit effects. By default the effects are removed by forward
 * orthogonal deviations, and the model is just identified by the regressors' own levels.
 *
 * <pre>{@code
 * p.var("n", "k").lags(2).gmm().irf(10)
 * }</pre>
 */
@CheckReturnValue
public final class VarModel extends UnfinishedModel {
  private final VarSpec spec;

  VarModel(VarSpec spec) {
    this.spec = spec;
  }

  /** How many lags of every variable each equation has. The default is 1. */
  public VarModel lags(int lags) {
    return new VarModel(spec.withLags(Arguments.order("lags", lags, 1)));
  }

  /** Adds strictly exogenous regressors to every equation. */
  public VarModel exogenous(String... terms) {
    return new VarModel(spec.withExogenous(Arguments.terms(spec.frame(), terms).toList()));
  }

  /** Adds period dummies to every equation. */
  public VarModel timeEffects() {
    return new VarModel(spec.with(Switch.TIME_EFFECTS));
  }

  /** Removes the effects by first differences. */
  public VarModel differences() {
    return new VarModel(spec.with(Switch.DIFFERENCES));
  }

  /** Takes every variable's lags from {@code from} on as instruments, period by period. */
  public VarModel instrumentLags(int from) {
    return window(from, Instruments.OPEN);
  }

  /**
   * Takes a window of lags as instruments, period by period. As in dynamic GMM, 2 is the nearest
   * valid lag.
   */
  public VarModel instrumentLags(int from, int to) {
    return window(from, to);
  }

  /** Gives each lag one instrument column, in place of one for each lag and period. */
  public VarModel collapse() {
    return new VarModel(spec.with(Switch.COLLAPSE));
  }

  /**
   * Reweights all the equations jointly, with Windmeijer's errors. It matters only with spare
   * instruments.
   */
  public VarModel twoStep() {
    return new VarModel(spec.with(Switch.TWO_STEP));
  }

  /** Compares the orders 1 to {@code maxLags} by Andrews and Lu's criteria. */
  public LagSelection selectLags(int maxLags) {
    return AndrewsLu.select(spec, Arguments.order("selectLags", maxLags, 1));
  }

  /** Fits by GMM, with errors clustered by unit. */
  public VarFit gmm() {
    return new VarFit(spec, new PanelVar().fit(spec), () -> PanelVar.problem(spec));
  }

  /**
   * Fits as Love's original {@code pvar} program does. It is inconsistent in short panels: use it
   * only to replicate.
   */
  public VarFit love() {
    return new VarFit(spec, new LoveVar().fit(spec), null);
  }

  private VarModel window(int from, long to) {
    Arguments.window(from, to);
    if (from < 2) {
      throw PanelException.of(
          "Lag %s is correlated with the transformed shock. Lags are counted as in dynamic GMM, so"
              + " start at 2: it is what Stata's pvar calls lag 1 in orthogonal deviations.",
          from);
    }
    return new VarModel(spec.with(new VarSpec.Lags(from, to)));
  }

  @Override
  Report preview() {
    return preview(
        "A panel VAR", spec.model(), Names.list(spec.names()) + " on their own lags", spec.calls());
  }
}
