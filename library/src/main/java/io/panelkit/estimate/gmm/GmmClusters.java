package io.panelkit.estimate.gmm;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Expression;
import io.panelkit.frame.Sample;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The independent groups that GMM's scores are summed over: units, or wider clusters of them.
 *
 * @param ofUnit each unit's cluster; null when the clusters are the units
 * @param count the clusters that inform the slopes
 */
record GmmClusters(String name, int @Nullable [] ofUnit, int count) {
  static GmmClusters of(GmmProblem problem) {
    ModelSpec spec = problem.spec();
    MomentSystem system = problem.system();
    Sample sample = system.sample();
    Errors errors = spec.errors();
    refuseIfSenseless(errors, problem.options());
    Transform counted = system.removesEffect() ? system.equations().get(0) : Transform.LEVELS;
    IntStream observed =
        IntStream.range(0, sample.units()).filter(unit -> system.rows(counted, unit) > 0);
    if (!(errors instanceof Errors.Clustered clustered) || spec.clustersByUnit()) {
      return new GmmClusters(spec.frame().unit(), null, (int) observed.count());
    }
    Expression column = clustered.by().get(0);
    int[] codes = sample.factor(column).codes();
    int[] starts = sample.unitStarts();
    for (int unit = 0; unit < sample.units(); unit++) {
      for (int row = starts[unit] + 1; row < starts[unit + 1]; row++) {
        if (codes[row] != codes[row - 1]) {
          throw new PanelException(
              "GMM needs each unit inside one cluster, and unit "
                  + sample.unitLabel(unit)
                  + " has several values of "
                  + column.name()
                  + ". Cluster by a column that is constant within units.");
        }
      }
    }
    int[] ofUnit = IntStream.range(0, sample.units()).map(unit -> codes[starts[unit]]).toArray();
    return new GmmClusters(
        column.name(), ofUnit, (int) observed.map(unit -> ofUnit[unit]).distinct().count());
  }

  private static void refuseIfSenseless(Errors errors, GmmOptions options) {
    if (errors instanceof Errors.DriscollKraay
        || (errors instanceof Errors.Clustered clustered && clustered.by().size() > 1)) {
      throw new PanelException(
          "GMM sums its moments over independent units, and cannot use "
              + errors.option()
              + ". Use cluster(column), or add timeEffects() for shocks that units share.");
    }
    boolean resampled = errors instanceof Errors.Bootstrap || errors instanceof Errors.Jackknife;
    boolean hac = options.weighting() == GmmOptions.Weighting.HAC;
    // After two steps, classical() drops Windmeijer's correction and still clusters the weight.
    boolean homoskedastic =
        options.classical() && options.weighting() == GmmOptions.Weighting.ONE_STEP;
    if ((!(errors instanceof Errors.Default) && (hac || homoskedastic))
        || (resampled && (options.classical() || options.small()))) {
      throw new PanelException(
          errors.option()
              + " and "
              + (hac ? "hac()" : options.classical() ? "classical()" : "small()")
              + " both set the standard errors. Keep one of them.");
    }
  }
}
