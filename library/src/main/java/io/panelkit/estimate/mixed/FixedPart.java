package io.panelkit.estimate.mixed;

import io.panelkit.base.Dropped;
import io.panelkit.base.PanelException;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Parallel;
import io.panelkit.result.model.Coefficients;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The regressors that every group shares, in an orthogonal basis, and the outcome's OLS residuals.
 * An estimator finds a shift from the OLS coordinates.
 */
final class FixedPart {
  final OrthogonalDesign basis;
  final double[] outcome;
  final double[] olsResiduals;
  private final List<Variable> given;
  private final double[] ols;

  FixedPart(ModelSpec spec, Sample sample) {
    this(spec, sample, List.of());
  }

  /** The model's regressors, followed by {@code more}. */
  FixedPart(ModelSpec spec, Sample sample, List<Variable> more) {
    Formula formula = spec.formulaWithDummies();
    given = new ArrayList<>(variables(sample, formula));
    given.addAll(more);
    given.forEach(x -> checkScale(x.name(), x.values()));
    basis = new OrthogonalDesign(given.stream().map(Variable::values).toList());
    outcome = sample.values(formula.outcome());
    checkScale(formula.outcome().name(), outcome);
    if (size() == 0) {
      throw new PanelException(
          "The model " + formula + " has no coefficient to estimate. Keep its constant.");
    }
    if (sample.rows() <= size()) {
      throw new PanelException(
          "The sample has "
              + sample.rows()
              + " rows, too few for the "
              + given.size()
              + " coefficients of "
              + formula
              + ". Use fewer regressors.");
    }
    olsResiduals = outcome.clone();
    ols = basis.sweep(olsResiduals);
    if (OrthogonalDesign.rootMeanSquare(olsResiduals) <= 1e-13 * OrthogonalDesign.rootMeanSquare(outcome)) {
      throw new PanelException(
          "The model "
              + formula
              + " fits every row exactly, so there is no variance to model. Check that the outcome"
              + " varies, and that no regressor is a copy of it.");
    }
  }

  private static void checkScale(String name, double[] values) {
    double size = OrthogonalDesign.rootMeanSquare(values);
    if (size > 1e120 || (size < 1e-120 && DoubleStream.of(values).anyMatch(x -> x != 0))) {
      throw new PanelException(
          "The values of %s are too %s for their squares to be summed. Rescale it."
              .formatted(name, size > 1 ? "large" : "small"));
    }
  }

  /** A formula's columns, with the constant first. */
  static List<Variable> variables(Sample sample, Formula formula) {
    return Stream.concat(
            formula.constant() ? Stream.of(Variable.constant(sample.rows())) : Stream.empty(),
            sample.variables(formula).stream())
        .toList();
  }

  /** The places of some variables in a table, where the constant comes last. */
  static int[] tableOrder(List<String> names) {
    int first = names.get(0).equals(Formula.CONSTANT) ? 1 : 0;
    return IntStream.range(0, names.size()).map(j -> (j + first) % names.size()).toArray();
  }

  int size() {
    return basis.size();
  }

  /** The regressors that have a coefficient, with the constant first. */
  List<Variable> variables() {
    return basis.kept().stream().map(given::get).toList();
  }

  /** y − Xβ. */
  double[] residuals(double[] shift) {
    return basis.less(olsResiduals, shift);
  }

  /** The coefficients of the user's variables, from a shift and its covariance. */
  Coefficients coefficients(double[] shift, double[][] covariance) {
    double[] coordinates = ols.clone();
    Parallel.addTo(coordinates, shift);
    return inTable(coordinates, covariance);
  }

  /** The coefficients of the user's variables, from coordinates and their covariance. */
  Coefficients inTable(double[] coordinates, double[][] covariance) {
    List<Variable> variables = variables();
    int[] order = tableOrder(variables.stream().map(Variable::name).toList());
    double[][] inverse = basis.toCoefficients();
    double[][] map = IntStream.of(order).mapToObj(j -> inverse[j]).toArray(double[][]::new);
    return Coefficients.of(
        IntStream.of(order).mapToObj(variables::get).toList(),
        SmallMatrices.times(map, coordinates),
        SmallMatrices.sandwich(map, covariance),
        Coefficients.LARGE_SAMPLE);
  }

  Dropped collinear() {
    return Dropped.of(
        Dropped.Kind.REGRESSORS,
        "collinear",
        IntStream.range(0, given.size())
            .filter(j -> !basis.kept().contains(j))
            .mapToObj(j -> given.get(j).name())
            .toList());
  }
}
