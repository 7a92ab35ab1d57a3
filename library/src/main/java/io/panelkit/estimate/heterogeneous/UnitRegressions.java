package io.panelkit.estimate.heterogeneous;

import io.panelkit.base.Dropped;
import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.FixedPart;
import io.panelkit.engine.leastsquares.OrthogonalDesign;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Rounding;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** OLS on each unit's own rows, in the coordinates of the pooled basis. */
final class UnitRegressions {
  final Sample sample;
  final FixedPart pooled;
  final OrthogonalDesign basis;
  final List<Variable> variables;
  final double[] outcome;
  final List<Unit> units = new ArrayList<>();
  final List<Dropped> dropped = new ArrayList<>();

  /** One unit's coefficients and their sampling covariance, which is zero if it fits exactly. */
  record Unit(int number, double[] coordinates, double[][] covariance) {}

  UnitRegressions(ModelSpec spec) {
    sample = spec.sample(List.of());
    pooled = new FixedPart(spec, sample);
    basis = pooled.basis;
    variables = pooled.variables();
    outcome = pooled.outcome;
    dropped.add(pooled.collinear());
    int k = basis.size();
    int[] starts = sample.unitStarts();
    List<String> brief = new ArrayList<>();
    List<String> collinear = new ArrayList<>();
    Set<String> culprits = new LinkedHashSet<>();
    int lost = 0;
    double[][] toPooled = basis.toCoordinates();
    double[] precision =
        variables.stream()
            .mapToDouble(x -> x.noise() / Rounding.rootMeanSquare(x.values()))
            .toArray();
    for (int unit = 0; unit < sample.units(); unit++) {
      int from = starts[unit];
      int to = starts[unit + 1];
      if (to - from <= k) {
        brief.add(sample.unitLabel(unit));
        lost += to - from;
        continue;
      }
      List<double[]> columns =
          variables.stream().map(x -> Arrays.copyOfRange(x.values(), from, to)).toList();
      OrthogonalDesign own =
          new OrthogonalDesign(
              columns,
              IntStream.range(0, k)
                  .mapToDouble(j -> precision[j] * Rounding.rootMeanSquare(columns.get(j)))
                  .toArray());
      if (own.size() == k) {
        units.add(regress(unit, own, Arrays.copyOfRange(outcome, from, to), toPooled));
      } else {
        collinear.add(sample.unitLabel(unit));
        lost += to - from;
        IntStream.range(0, k)
            .filter(j -> !own.kept().contains(j))
            .forEach(j -> culprits.add(variables.get(j).name()));
      }
    }
    List<Dropped> unusable =
        Stream.of(
                Dropped.of(Dropped.Kind.UNITS, "with fewer than " + (k + 1) + " rows", brief),
                Dropped.of(
                    Dropped.Kind.UNITS,
                    "with no independent variation in " + String.join(" or ", culprits),
                    collinear))
            .filter(some -> some.count() > 0)
            .toList();
    if (units.size() < 2) {
      throw PanelException.of(
          "swamy() runs a regression on each unit and needs two or more, but has %s. %s",
          units.size(),
          unusable.isEmpty()
              ? "Widen the sample."
              : "Left out: "
                  + unusable.stream().map(Dropped::toString).collect(Collectors.joining("; "))
                  + ". Use fewer regressors, all of which vary within units, or fit mixed().");
    }
    if (units.stream().allMatch(unit -> unit.covariance()[0][0] == 0)) {
      throw new PanelException(
          ("Within each %s, the model %s fits exactly, so swamy() has no variance to weight by."
                  + " Check that the outcome varies within units, and that no regressor is a copy"
                  + " of it.")
              .formatted(sample.frame().unit(), spec.formula()));
    }
    dropped.addAll(unusable);
    dropped.add(Dropped.of(Dropped.Kind.ROWS, "of those units", lost));
  }

  private static Unit regress(int number, OrthogonalDesign own, double[] y, double[][] toPooled) {
    double size = Rounding.rootMeanSquare(y);
    double[] coordinates = own.sweep(y);
    double spread = Rounding.rootMeanSquare(y);
    double variance = spread > 1e-14 * size ? spread * spread / (y.length - own.size()) : 0;
    double[][] map = SmallMatrices.times(toPooled, own.toCoefficients());
    return new Unit(
        number,
        SmallMatrices.times(map, coordinates),
        SmallMatrices.scaled(variance, SmallMatrices.square(map)));
  }
}
