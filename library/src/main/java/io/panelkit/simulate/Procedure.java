package io.panelkit.simulate;

import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.Interval;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.WriteUp;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tech.tablesaw.api.Table;

/** What is applied to each simulated panel. Only a few numbers are kept, never the fit. */
sealed interface Procedure {
  String name();

  /** The outcome of one replication. It may throw. */
  Outcome apply(Table data, List<String> terms);

  /** One term's estimate in one replication. */
  record TermEstimate(double coef, double se, Interval interval, double pValue) {}

  /** An estimator's terms, or a test's p-value, or else why there is neither. */
  record Outcome(Map<String, TermEstimate> terms, double pValue, Optional<String> failure) {
    static Outcome failed(String reason) {
      return new Outcome(Map.of(), Double.NaN, Optional.of(reason));
    }
  }

  record Estimator(String name, Function<Table, ? extends Estimates> fit) implements Procedure {
    @Override
    public Outcome apply(Table data, List<String> terms) {
      Estimates estimates = WriteUp.waitingIn(() -> fit.apply(data));
      Coefficients all = Estimates.coefficientsOf(estimates);
      Map<String, TermEstimate> found = new HashMap<>();
      for (String term : terms) {
        int j = all.indexOf(term).orElse(-1);
        if (j >= 0 && !Double.isFinite(all.values()[j] + all.se(j))) {
          return Outcome.failed(
              "The estimate of " + term + " or its standard error is not finite.");
        } else if (j >= 0) {
          found.put(
              term,
              new TermEstimate(all.values()[j], all.se(j), all.interval(j, 0.95), all.pValue(j)));
        }
      }
      return found.isEmpty()
          ? Outcome.failed(Estimates.estimationOf(estimates).whyNo(terms.get(0)))
          : new Outcome(Map.copyOf(found), Double.NaN, Optional.empty());
    }
  }

  record Test(String name, Function<Table, HypothesisTest> test) implements Procedure {
    @Override
    public Outcome apply(Table data, List<String> terms) {
      HypothesisTest result = test.apply(data);
      return new Outcome(
          Map.of(), result.pValue(), result.reason().map(reason -> "Unavailable: " + reason + "."));
    }
  }
}
