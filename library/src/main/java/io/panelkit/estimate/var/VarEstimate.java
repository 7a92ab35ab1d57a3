package io.panelkit.estimate.var;

import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Findings;
import java.util.List;
import java.util.Locale;

/**
 * A fitted VAR.
 *
 * @param sigma the covariance of the shocks
 */
public record VarEstimate(Estimation estimation, double[][] sigma, HypothesisTest hansen) {
  /** Finishes a result with what every VAR reports: its shocks' covariance and its largest root. */
  static VarEstimate of(VarSpec spec, Findings result, double[][] sigma, HypothesisTest hansen) {
    List<String> names = spec.names();
    for (int i = 0; i < names.size(); i++) {
      for (int j = 0; j < names.size(); j++) {
        result.stat("cov(" + names.get(i) + "," + names.get(j) + ")", sigma[i][j]);
      }
    }
    Coefficients coefficients = result.coefficients();
    double largest =
        new LagPolynomial(spec, coefficients).roots(coefficients.values())[0].getMagnitude();
    result.share("max_root", "Largest root", largest);
    if (largest >= 1) {
      result.warning(
          String.format(
              Locale.ROOT,
              "The VAR is explosive: its largest root has modulus %.3f. Shocks never die out, so"
                  + " impulse responses and variance shares have no usual meaning. Try time"
                  + " effects, other instruments, or differenced variables.",
              largest));
    }
    return new VarEstimate(result.build(), sigma, hansen);
  }
}
