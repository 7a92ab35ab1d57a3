package io.panelkit.simulate;

import io.panelkit.base.Internal;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How one estimator of one coefficient did, over the replications in which it succeeded.
 *
 * @param truth the true coefficient
 * @param replications the replications that gave an estimate
 * @param mean the mean estimate
 * @param median the median estimate, which is the safer guide when tails are heavy
 * @param sd the standard deviation of the estimates
 * @param meanSe the mean of the reported standard errors, to hold against {@code sd}
 * @param rmse the root mean squared error
 * @param coverage the share of 95% intervals that hold the truth; one less this is the test's size
 * @param rejectionRate the share of replications that reject a zero coefficient at 5%
 */
public record Performance(
    double truth,
    int replications,
    double mean,
    double median,
    double sd,
    double meanSe,
    double rmse,
    double coverage,
    double rejectionRate) {
  @Internal
  public Performance {}

  static final double LEVEL = 0.05;

  static Performance of(double truth, List<Procedure.TermEstimate> draws) {
    double[] coefs = draws.stream().mapToDouble(Procedure.TermEstimate::coef).toArray();
    return new Performance(
        truth,
        coefs.length,
        StatUtils.mean(coefs),
        StatUtils.percentile(coefs, 50),
        coefs.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(coefs)),
        average(draws, Procedure.TermEstimate::se),
        Math.sqrt(average(draws, draw -> (draw.coef() - truth) * (draw.coef() - truth))),
        average(draws, draw -> draw.interval().contains(truth) ? 1 : 0),
        average(draws, draw -> draw.pValue() < LEVEL ? 1 : 0));
  }

  /** The mean estimate less the truth. */
  public double bias() {
    return mean - truth;
  }

  /** The simulation's own standard error of {@link #bias()}. */
  public double biasSe() {
    return sd / Math.sqrt(replications);
  }

  private static double average(
      List<Procedure.TermEstimate> draws, ToDoubleFunction<Procedure.TermEstimate> value) {
    return draws.stream().mapToDouble(value).average().orElse(Double.NaN);
  }
}
