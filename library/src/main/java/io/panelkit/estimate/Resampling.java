package io.panelkit.estimate;

import io.panelkit.base.PanelException;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The panel bootstrap and jackknife, for any estimator that can be refitted on a list of units. */
public final class Resampling {
  private Resampling() {}

  /**
   * A covariance from refits.
   *
   * @param failed the refits that could not estimate every coefficient, and were left out
   */
  public record Spread(double[][] covariance, int used, int failed) {}

  /**
   * The covariance of {@code refit} over draws of units with replacement. A refit receives its
   * units in ascending order, with repeats, and throws a {@link PanelException} if it fails.
   */
  public static Spread bootstrap(
      int units, Errors.Bootstrap options, Function<int[], double[]> refit) {
    long[] seeds = new SplittableRandom(options.seed()).longs(options.replications()).toArray();
    return spread(
        "Bootstrap",
        seeds.length,
        r -> new SplittableRandom(seeds[r]).ints(units, 0, units).sorted().toArray(),
        refit,
        used -> 1 / (used - 1));
  }

  /** The covariance of {@code refit} over samples that each lack one unit. */
  public static Spread jackknife(int units, Function<int[], double[]> refit) {
    return spread(
        "Jackknife",
        units,
        r -> IntStream.range(0, units).filter(unit -> unit != r).toArray(),
        refit,
        used -> (used - 1) / used);
  }

  /** The same for an estimator that can take one unit out by itself, given that unit's number. */
  public static Spread jackknifeByUpdating(int units, IntFunction<double[]> without) {
    return spread(
        "Jackknife",
        units,
        r -> new int[] {r},
        left -> without.apply(left[0]),
        used -> (used - 1) / used);
  }

  private static Spread spread(
      String name,
      int count,
      IntFunction<int[]> draw,
      Function<int[], double[]> refit,
      DoubleUnaryOperator factor) {
    String[] failures = new String[count];
    List<double[]> estimates;
    try (Progress progress = Progress.start(name, count)) {
      estimates =
          Parallel.map(
                  count,
                  r -> {
                    try {
                      return refit.apply(draw.apply(r));
                    } catch (PanelException e) {
                      failures[r] = e.getMessage();
                      return new double[0];
                    } finally {
                      progress.advance(1);
                    }
                  })
              .stream()
              .filter(estimate -> estimate.length > 0)
              .toList();
    }
    int used = estimates.size();
    if (used < 2 || used < count / 2) {
      String first =
          Stream.of(failures)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse("There are too few units.");
      throw new PanelException(
          name
              + " errors are unavailable: only "
              + used
              + " of "
              + count
              + " refits succeeded. "
              + first
              + " Choose other standard errors.");
    }
    double[][] deviations = new double[estimates.get(0).length][used];
    for (int j = 0; j < deviations.length; j++) {
      int term = j;
      double mean =
          estimates.stream().mapToDouble(estimate -> estimate[term]).average().orElseThrow();
      double scale = Math.sqrt(factor.applyAsDouble(used));
      Arrays.setAll(deviations[j], r -> scale * (estimates.get(r)[term] - mean));
    }
    double[][] covariance = new double[deviations.length][deviations.length];
    Products.addGram(deviations, 0, used, covariance);
    Products.mirror(covariance);
    return new Spread(covariance, used, count - used);
  }
}
