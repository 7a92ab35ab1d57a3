package io.panelkit.engine.likelihood;

import io.panelkit.base.Dropped;
import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.FixedEffects;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Series;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Rows;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Places;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Coefficients;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * An outcome and its index η = x′b + offset, on the rows that an estimator has kept so far. Every
 * unit has a row. It holds the data, so no fit keeps one.
 *
 * @param origins each row's number in the sample
 * @param offset the log of each row's exposure; empty if there is none
 * @param regressors with any constant first. Of collinear ones the last is dropped
 * @param unitEffects whether each unit has a fixed effect, beside those of the layout's factors
 */
public record IndexEquation(
    NonlinearSpec spec,
    UnitRows layout,
    int[] origins,
    double[] y,
    double[] offset,
    List<Variable> regressors,
    boolean unitEffects,
    Losses losses) {
  private static final int GRAIN = 16_384;

  /** The model's equation on its whole sample. Period effects join any absorbed ones. */
  static IndexEquation of(NonlinearSpec spec, Sample sample, boolean unitEffects) {
    ModelSpec model = spec.model();
    boolean absorbs = !spec.family().isBinary() && (unitEffects || !model.absorbed().isEmpty());
    Formula formula = absorbs ? model.formula() : model.formulaWithDummies();
    List<Variable> columns =
        new ArrayList<>(
            sample.variables(
                new Formula(
                    formula.outcome(),
                    formula.terms(),
                    formula.constant() || unitEffects || absorbs)));
    // Effects come first, so that a regressor which they span is dropped, and not one of them.
    columns.sort(
        Comparator.comparing(
            x -> !(model.timeEffects() && x.term().equals(model.periodDummies()))));
    if (formula.constant() && !unitEffects) {
      columns.add(0, Variable.constant(sample.rows()));
    }
    return new IndexEquation(
        spec,
        UnitRows.of(model, sample, absorbs ? model.effects() : List.of()),
        Places.all(sample.rows()),
        sample.values(formula.outcome()),
        spec.exposure().map(column -> logExposure(sample, column)).orElse(new double[0]),
        List.copyOf(columns),
        unitEffects,
        Losses.NONE);
  }

  /** Whether a regressor is one of Mundlak's means, which no term of the formula makes. */
  public static boolean isUnitMean(Variable x) {
    return x.parts().isEmpty() && !x.isConstant();
  }

  public Family family() {
    return spec.family();
  }

  public int rows() {
    return y.length;
  }

  public double offset(int row) {
    return offset.length == 0 ? 0 : offset[row];
  }

  public List<String> names() {
    return regressors.stream().map(Variable::name).toList();
  }

  public boolean hasConstant() {
    return !regressors.isEmpty() && regressors.get(0).isConstant();
  }

  /** Whether any fixed effects are swept out, or conditioned out. */
  public boolean hasEffects() {
    return unitEffects || !layout.factors.isEmpty();
  }

  /** The sum of a unit's outcomes. */
  public double total(int unit) {
    return Products.sum(y, layout.starts[unit], layout.starts[unit + 1]);
  }

  /** For each unit, whether its binary outcome takes both values. */
  public boolean[] changes() {
    boolean[] changes = new boolean[layout.units()];
    for (int unit = 0; unit < changes.length; unit++) {
      changes[unit] = total(unit) > 0 && total(unit) < layout.size(unit);
    }
    return changes;
  }

  /** The weighted sum of a function of the rows. */
  public double sum(IntToDoubleFunction ofRow) {
    return Parallel.sum(
        rows(),
        GRAIN,
        (from, to) -> {
          double sum = 0;
          for (int row = from; row < to; row++) {
            sum += layout.weight(row) * ofRow.applyAsDouble(row);
          }
          return new double[] {sum};
        })[0];
  }

  /** The size of the outcome. Convergence is judged against it, so that its unit plays no part. */
  public double scale() {
    return family().isBinary() ? 1 : sum(row -> y[row]) / rows();
  }

  /** The part of the log likelihood that no parameter moves. */
  public double constant() {
    return family().isBinary() ? 0 : -sum(row -> Family.logFactorial(y[row]));
  }

  /** η for each row, without any effect. */
  public double[] index(Coefficients b) {
    double[] index = offset.length == 0 ? new double[rows()] : offset.clone();
    regressors.forEach(
        x -> Products.addScaled(index, b.values()[b.terms().indexOf(x.name())], x.values()));
    return index;
  }

  /** Each row's unit. */
  public int[] unitCodes() {
    int[] units = new int[rows()];
    IntStream.range(0, layout.units())
        .forEach(unit -> Arrays.fill(units, layout.starts[unit], layout.starts[unit + 1], unit));
    return units;
  }

  public IndexEquation with(List<Variable> others) {
    return new IndexEquation(spec, layout, origins, y, offset, others, unitEffects, losses);
  }

  IndexEquation with(Losses more) {
    return new IndexEquation(spec, layout, origins, y, offset, regressors, unitEffects, more);
  }

  /** The equation without some rows. They are counted, and so are the units that go with them. */
  public IndexEquation without(IntPredicate lost, String rowReason, String unitReason) {
    int[] kept = Places.where(rows(), lost.negate());
    if (kept.length == rows()) {
      return this;
    }
    int[] starts = Places.startsAmong(layout.starts, kept);
    int unitsLost =
        spec.model().frame().isCrossSection() ? 0 : layout.starts.length - starts.length;
    return on(starts, kept)
        .with(
            losses
                .and(Dropped.of(Dropped.Kind.ROWS, rowReason, rows() - kept.length))
                .and(Dropped.of(Dropped.Kind.UNITS, unitReason, unitsLost)));
  }

  /** The equation on some of its units. A unit that is repeated counts as a new one. */
  IndexEquation onUnits(int[] units) {
    int[] starts = new int[units.length + 1];
    for (int u = 0; u < units.length; u++) {
      starts[u + 1] = starts[u] + layout.size(units[u]);
    }
    return on(
        starts,
        IntStream.of(units)
            .flatMap(unit -> IntStream.range(layout.starts[unit], layout.starts[unit + 1]))
            .toArray());
  }

  /** The equation without the regressors that the effects and the earlier ones span. */
  public IndexEquation independent() {
    if (regressors.isEmpty()) {
      return this;
    }
    double[] zeros = new double[rows()];
    Regression regression =
        hasEffects()
            ? swept(zeros, layout.weights).regression()
            : Regression.of(linear(zeros, layout.weights));
    List<String> kept = Series.names(regression.regressors);
    Losses more = losses;
    for (Map.Entry<Series, List<Series>> lost : regression.carriers().entrySet()) {
      String name = lost.getKey().name;
      String reason =
          losses.separators().contains(name)
              ? "separating the outcome"
              : !regression.vanishes(lost.getKey())
                  ? "collinear"
                  : !layout.factors.isEmpty()
                      ? "absorbed by the effects"
                      : unitEffects ? "constant within units" : "constant in the sample";
      more =
          more.and(Dropped.of(Dropped.Kind.REGRESSORS, reason, List.of(name)))
              .carrying(name, Series.names(lost.getValue()));
    }
    return with(regressors.stream().filter(x -> kept.contains(x.name())).toList()).with(more);
  }

  /** The same, refused if no regressor is left. */
  public IndexEquation estimable() {
    IndexEquation equation = independent();
    if (equation.regressors.isEmpty()) {
      throw PanelException.of(
          "Nothing is left to estimate in %s. Add a regressor that varies%s.",
          spec.model().formula(), unitEffects ? " within units" : "");
    }
    return equation;
  }

  /** The regression of some values on the regressors and the effects, with weights of mean one. */
  FixedEffects swept(double[] values, double[] weights) {
    LinearEquation linear = linear(values, weights);
    return unitEffects ? FixedEffects.ofUnits(linear) : FixedEffects.ofFactors(linear);
  }

  /** With effects, the equation has a constant, which is their average. */
  private LinearEquation linear(double[] values, double[] weights) {
    List<Series> columns = new ArrayList<>();
    if (hasConstant() || hasEffects()) {
      columns.add(Series.constant());
    }
    List<Variable> slopes = regressors.stream().filter(x -> !x.isConstant()).toList();
    columns.addAll(Parallel.byColumn(slopes.size(), rows(), j -> Series.of(slopes.get(j))));
    return LinearEquation.of(
        new UnitRows(layout.starts, layout.periods, weights, layout.factors),
        Series.of(new Variable("the index", "the index", Variable.ONE, values)),
        columns);
  }

  private IndexEquation on(int[] starts, int[] rows) {
    return new IndexEquation(
        spec,
        layout.on(starts, rows),
        Places.pick(origins, rows),
        Places.pick(y, rows),
        Places.pick(offset, rows),
        Parallel.byColumn(regressors.size(), rows.length, j -> regressors.get(j).on(rows)),
        unitEffects,
        losses);
  }

  private static double[] logExposure(Sample sample, Expression column) {
    double[] exposure = sample.values(column);
    long bad = DoubleStream.of(exposure).filter(value -> value <= 0).count();
    if (bad > 0) {
      throw PanelException.of(
          "The exposure %s is zero or negative in %s. An exposure must be positive: leave those"
              + " rows out using where(…).",
          column.name(), Rows.counted(bad, "row"));
    }
    return DoubleStream.of(exposure).map(Math::log).toArray();
  }
}
