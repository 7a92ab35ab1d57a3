package io.panelkit.estimate.mixed;

import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.FixedPart;
import io.panelkit.frame.Partition;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Rounding;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Linearised;
import io.panelkit.spec.ModelSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Mundlak's test: do the groups' means of the regressors add anything to the model? */
final class GroupMeans {
  private static final String NAME = "Mundlak";

  /** No formula can give a term this prefix. */
  private static final String PREFIX = "`mean ";

  private GroupMeans() {}

  /** The test, with {@code refit} estimating the wider model. */
  static HypothesisTest test(
      ModelSpec spec, Sample sample, Partition groups, Function<FixedPart, Coefficients> refit) {
    String hypothesis = "the effects of " + groups.name() + " are uncorrelated with the regressors";
    List<Variable> means =
        sample.variables(spec.formulaWithDummies()).stream()
            .flatMap(variable -> mean(variable, groups).stream())
            .toList();
    try {
      Coefficients wider = refit.apply(new FixedPart(spec, sample, means));
      List<Linearised> added =
          IntStream.range(0, wider.size())
              .filter(j -> wider.terms().get(j).startsWith(PREFIX))
              .mapToObj(wider::coefficient)
              .toList();
      return added.isEmpty()
          ? HypothesisTest.unavailable(
              NAME, hypothesis, "no regressor varies both within and between groups")
          : wider.wald(NAME, hypothesis, added, 0);
    } catch (PanelException e) {
      return HypothesisTest.unavailable(
          NAME, hypothesis, "the model with group means cannot be fitted. " + e.getMessage());
    }
  }

  /** A variable's group means, unless they are rounding noise about zero. */
  private static Optional<Variable> mean(Variable variable, Partition groups) {
    double[] sums = groups.sums(variable.values());
    double[] means =
        IntStream.of(groups.codes()).mapToDouble(g -> sums[g] / groups.size(g)).toArray();
    double range =
        DoubleStream.of(means).max().orElseThrow() - DoubleStream.of(means).min().orElseThrow();
    String name = PREFIX + variable.name();
    return range > 1e-12 * Rounding.rootMeanSquare(variable.values())
        ? Optional.of(new Variable(name, name, variable.term(), means))
        : Optional.empty();
  }
}
