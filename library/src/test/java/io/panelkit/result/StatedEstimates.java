package io.panelkit.result;

import io.panelkit.covariance.ErrorAccount;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Omissions;
import io.panelkit.result.model.Setup;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Results with stated coefficients, for testing what is built on results. */
public final class StatedEstimates {
  private StatedEstimates() {}

  /** Large-sample estimates on 120 rows of 30 units, with independent errors. */
  public static Estimates of(
      String title,
      List<String> terms,
      double[] coefs,
      double[] errors,
      Map<String, Double> stats,
      String... warnings) {
    return of(title, terms, coefs, errors, stats, Setup.UNKNOWN, warnings);
  }

  /** Coefficients of 1, 2, 3 and so on, from a fit that was set up in this way. */
  public static Estimates of(Setup setup, String... terms) {
    double[] coefs = IntStream.rangeClosed(1, terms.length).asDoubleStream().toArray();
    return of("Stated", List.of(terms), coefs, coefs, Map.of(), setup);
  }

  private static Estimates of(
      String title,
      List<String> terms,
      double[] coefs,
      double[] errors,
      Map<String, Double> stats,
      Setup setup,
      String... warnings) {
    double[][] covariance = new double[coefs.length][coefs.length];
    IntStream.range(0, coefs.length).forEach(j -> covariance[j][j] = errors[j] * errors[j]);
    Coefficients all = new Coefficients(terms, terms, coefs, covariance, Coefficients.LARGE_SAMPLE);
    return new Estimates(
        new Estimation(
            title,
            "y",
            all,
            120,
            30,
            stats,
            all.slopesAreZero(0),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(warnings),
            List.of(),
            setup,
            ErrorAccount.UNKNOWN,
            Omissions.NONE));
  }
}
