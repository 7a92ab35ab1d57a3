package io.panelkit.estimate.mixed;

import io.panelkit.base.PanelException;
import io.panelkit.base.SwamyRule;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.Resampling;
import io.panelkit.estimate.mixed.UnitRegressions.Unit;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Swamy's (1970) random coefficients: the units' OLS estimates, weighted by (Σ + Vᵢ)⁻¹. */
public final class Swamy {
  private final ModelSpec spec;
  private final SwamyRule rule;
  private final boolean corrected;
  private final double[][] sigma;
  private final Mean mean;
  private final HypothesisTest constancy;
  private final Estimation estimation;

  /** A weighted mean of the units' coefficients, with its covariance. */
  private record Mean(double[] value, double[][] covariance) {}

  public Swamy(ModelSpec spec, SwamyRule rule) {
    spec.refuse("swamy()", ModelSpec.Option.values());
    Errors errors = spec.errors();
    if (!(errors instanceof Errors.Default
        || errors instanceof Errors.Bootstrap
        || errors instanceof Errors.Jackknife)) {
      throw new PanelException(
          "swamy() cannot be combined with "
              + errors.option()
              + ": its errors already rest on the spread over units. Remove it, or use"
              + " bootstrap(…) or jackknife().");
    }
    this.spec = spec;
    this.rule = rule;
    UnitRegressions ols = new UnitRegressions(spec);
    corrected = corrected(ols.units).isPresent();
    sigma = sigma(ols.units);
    mean = weighted(ols.units, sigma).orElseThrow(Swamy::singular);
    constancy = constancy(ols.units);
    estimation = describe(ols);
  }

  public ModelSpec spec() {
    return spec;
  }

  public Estimation estimation() {
    return estimation;
  }

  /** Whether Σ had the mean sampling covariance taken off. */
  public boolean isCorrected() {
    return corrected;
  }

  /** The test that all units share their coefficients. */
  public HypothesisTest constancy() {
    return constancy;
  }

  /** Each unit's best linear predictor, with the errors of Poi (2003). */
  public List<GroupEffect> unitCoefficients() {
    UnitRegressions ols = new UnitRegressions(spec);
    double[][] map = ols.basis.toCoefficients();
    List<String> names = ols.variables.stream().map(Variable::name).toList();
    List<GroupEffect> all = new ArrayList<>();
    for (Unit unit : ols.units) {
      double[][] own =
          SmallMatrices.sandwich(reliance(unit), SmallMatrices.plus(unit.covariance(), -1, mean.covariance()));
      double[][] covariance = SmallMatrices.sandwich(map, SmallMatrices.plus(mean.covariance(), 1, own));
      double[] values = SmallMatrices.times(map, predictor(unit));
      for (int j : FixedPart.tableOrder(names)) {
        all.add(
            new GroupEffect(
                spec.frame().unit(),
                ols.sample.unitLabel(unit.number()),
                ols.sample.indexRow(ols.sample.unitStarts()[unit.number()]),
                names.get(j),
                values[j],
                Math.sqrt(covariance[j][j])));
      }
    }
    return all;
  }

  /** The residuals at the mean coefficients, for the units that were used. */
  public Residuals fitted() {
    UnitRegressions ols = new UnitRegressions(spec);
    double[] all = ols.basis.less(ols.outcome, mean.value());
    double[] residuals = new double[all.length];
    Arrays.fill(residuals, Double.NaN);
    int[] starts = ols.sample.unitStarts();
    for (Unit unit : ols.units) {
      int from = starts[unit.number()];
      System.arraycopy(all, from, residuals, from, starts[unit.number() + 1] - from);
    }
    return new Residuals(ols.sample, ols.outcome, residuals);
  }

  /** Σ(Σ + Vᵢ)⁻¹, the weight of a unit's own estimate in its predictor. */
  private double[][] reliance(Unit unit) {
    return SmallMatrices.times(sigma, SmallMatrices.inverse(SmallMatrices.plus(sigma, 1, unit.covariance())));
  }

  private double[] predictor(Unit unit) {
    double[] predictor = SmallMatrices.times(reliance(unit), gap(unit, mean.value()));
    Parallel.addTo(predictor, mean.value());
    return predictor;
  }

  private double[][] sigma(List<Unit> units) {
    return corrected(units).orElseGet(() -> spread(units));
  }

  private Optional<double[][]> corrected(List<Unit> units) {
    double[][] difference = spread(units);
    for (Unit unit : units) {
      difference = SmallMatrices.plus(difference, -1.0 / units.size(), unit.covariance());
    }
    return Optional.of(difference)
        .filter(matrix -> rule == SwamyRule.PLM && SmallMatrices.isPositiveDefinite(matrix));
  }

  private static double[][] spread(List<Unit> units) {
    double[] centre = new double[units.get(0).coordinates().length];
    units.forEach(unit -> Products.addScaled(centre, 1.0 / units.size(), unit.coordinates()));
    double[][] gaps = units.stream().map(unit -> gap(unit, centre)).toArray(double[][]::new);
    return SmallMatrices.scaled(1.0 / (units.size() - 1), SmallMatrices.square(SmallMatrices.transpose(gaps)));
  }

  private static double[] gap(Unit unit, double[] centre) {
    double[] gap = unit.coordinates().clone();
    Products.addScaled(gap, -1, centre);
    return gap;
  }

  /** The mean with the weights (Σ + Vᵢ)⁻¹, unless one of them does not exist. */
  private static Optional<Mean> weighted(List<Unit> units, double[][] sigma) {
    double[][] precision = new double[sigma.length][sigma.length];
    double[] sum = new double[sigma.length];
    for (Unit unit : units) {
      double[][] total = SmallMatrices.plus(sigma, 1, unit.covariance());
      boolean exact = unit.covariance()[0][0] == 0;
      if (exact
          ? Cholesky.pivoted(total).rank() < total.length
          : !SmallMatrices.isPositiveDefinite(total)) {
        return Optional.empty();
      }
      double[][] weight = SmallMatrices.inverse(total);
      Products.addTo(precision, weight);
      Parallel.addTo(sum, SmallMatrices.times(weight, unit.coordinates()));
    }
    double[][] covariance = SmallMatrices.inverse(precision);
    return Optional.of(new Mean(SmallMatrices.times(covariance, sum), covariance));
  }

  private static PanelException singular() {
    return new PanelException(
        "Swamy's weights do not exist: a unit's regression fits exactly or is nearly collinear, and"
            + " the units' coefficients do not vary in every direction. Use fewer regressors, or"
            + " fit mixed().");
  }

  private static HypothesisTest constancy(List<Unit> units) {
    String name = "Constancy";
    String hypothesis = "all units have the same coefficients";
    int k = units.get(0).coordinates().length;
    Optional<Mean> common = weighted(units, new double[k][k]);
    if (common.isEmpty()) {
      return HypothesisTest.unavailable(name, hypothesis, "a unit's regression fits exactly");
    }
    double statistic = 0;
    for (Unit unit : units) {
      double[] gap = gap(unit, common.get().value());
      statistic += Products.dot(gap, SmallMatrices.times(SmallMatrices.inverse(unit.covariance()), gap));
    }
    return HypothesisTest.chiSquared(name, hypothesis, statistic, k * (units.size() - 1));
  }

  private Optional<Resampling.Spread> resampled(List<Unit> units) {
    Function<int[], double[]> refit =
        draw -> {
          List<Unit> drawn = IntStream.of(draw).mapToObj(units::get).toList();
          return weighted(drawn, sigma(drawn)).orElseThrow(Swamy::singular).value();
        };
    if (spec.errors() instanceof Errors.Bootstrap bootstrap) {
      return Optional.of(Resampling.bootstrap(units.size(), bootstrap, refit));
    }
    return spec.errors() instanceof Errors.Jackknife
        ? Optional.of(Resampling.jackknife(units.size(), refit))
        : Optional.empty();
  }

  private Estimation describe(UnitRegressions ols) {
    Optional<Resampling.Spread> refits = resampled(ols.units);
    Coefficients coefficients =
        ols.pooled.inTable(
            mean.value(), refits.map(Resampling.Spread::covariance).orElse(mean.covariance()));
    if (spec.errors() instanceof Errors.Jackknife) {
      coefficients = coefficients.withCovariance(coefficients.covariance(), ols.units.size() - 1);
    }
    int[] starts = ols.sample.unitStarts();
    Estimation.Builder result =
        Estimation.of(
                "Swamy's random coefficients",
                spec.formula().outcome().name(),
                ols.sample,
                coefficients)
            .rowsPerUnit(
                ols.units.size(),
                u -> starts[ols.units.get(u).number() + 1] - starts[ols.units.get(u).number()])
            .test("constancy", constancy)
            .note(
                "The coefficients' covariance over units is that of their OLS estimates"
                    + (rule == SwamyRule.STATA
                        ? ", with no correction for sampling error, as in Stata's xtrc."
                        : corrected
                            ? ", less their mean sampling covariance, as in plm."
                            : ". Taking off their mean sampling covariance would leave it"
                                + " indefinite, so that is not done, as in plm."));
    ols.dropped.forEach(result::dropped);
    Coefficients spread = ols.pooled.inTable(mean.value(), sigma);
    List<List<Cell>> rows = new ArrayList<>();
    for (int j = 0; j < spread.size(); j++) {
      String name = spec.frame().unit() + ":sd(" + spread.terms().get(j) + ")";
      result.stat(name, spread.se(j));
      rows.add(List.of(Cell.text(name), Cell.estimate(spread.se(j))));
    }
    result.section(Block.Grid.of("", List.of("Spread over units", "Estimate"), rows));
    refits.ifPresent(
        done ->
            result.note(
                "Errors are from "
                    + spec.errors().option()
                    + ": "
                    + done.used()
                    + " refits over units"
                    + (done.failed() > 0
                        ? ", leaving out " + done.failed() + " that failed."
                        : ".")));
    return result.build();
  }
}
