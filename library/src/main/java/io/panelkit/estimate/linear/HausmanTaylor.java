package io.panelkit.estimate.linear;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Random effects when some regressors are correlated with the effect (Hausman and Taylor 1981).
 * Deviations from the units' means instrument what varies over time, and the means of the exogenous
 * regressors instrument what does not.
 */
final class HausmanTaylor implements RandomSolution {
  private final LinearEquation levels;
  private final Set<String> correlated;
  private final List<Series> varying;
  private final ErrorComponents components;
  private final Regression regression;

  HausmanTaylor(LinearEquation levels, Method method, Set<String> correlated) {
    this.levels = levels;
    this.correlated = correlated;
    UnitRows layout = levels.layout();
    Regression within = ErrorComponents.within(levels, levels.deviations().compress());
    varying =
        levels.regressors().stream()
            .filter(x -> !within.auxiliary(x, List.of()).isExact())
            .toList();
    List<Series> exogenous =
        levels.regressors().stream().filter(x -> !correlated.contains(x.name)).toList();
    List<Series> instruments = new ArrayList<>(varying.stream().map(layout::deviations).toList());
    exogenous.forEach(x -> instruments.add(RandomEffects.mean(layout, x)));
    for (Series x : varying) {
      if (method == Method.BREUSCH_MIZON_SCHMIDT
          || (method == Method.AMEMIYA_MACURDY && exogenous.contains(x))) {
        instruments.addAll(byPeriod(x));
      }
    }
    try {
      double error = within.residualSquares() / (layout.rows() - layout.units());
      double between = effectsRegression(within, exogenous).residualSquares() / layout.rows();
      components = new ErrorComponents(between - error * ErrorComponents.meanInverseSize(layout), error);
      regression =
          Regression.of(
              levels.quasiDeviations(components.theta(layout)).withInstruments(instruments));
    } catch (PanelException e) {
      throw new PanelException(
          method.call()
              + " is not identified. Each correlated regressor that the within fit drops ("
              + names(x -> correlated.contains(x.name) && !within.regressors.contains(x))
              + ") needs an exogenous one that varies over time and whose mean varies between"
              + " units. Those that vary over time are: "
              + names(x -> !correlated.contains(x.name) && varying.contains(x))
              + ". Add one, or name fewer as correlated.",
          e);
    }
  }

  @Override
  public LinearEquation levels() {
    return levels;
  }

  @Override
  public ErrorComponents components() {
    return components;
  }

  @Override
  public Regression regression() {
    return regression;
  }

  @Override
  public void describe(Estimation.Builder result, RegressionVariance variance) {
    components.describe(result, levels.layout());
    result.note(
        "Varying over time: exogenous "
            + names(x -> varying.contains(x) && !correlated.contains(x.name))
            + "; correlated with the effect "
            + names(x -> varying.contains(x) && correlated.contains(x.name))
            + ". Constant over time: exogenous "
            + names(x -> !varying.contains(x) && !correlated.contains(x.name))
            + "; correlated with the effect "
            + names(x -> !varying.contains(x) && correlated.contains(x.name))
            + ".");
  }

  /** 2SLS of the within fit's effects on what they hold of each regressor that it dropped. */
  private Regression effectsRegression(Regression within, List<Series> exogenous) {
    UnitRows layout = levels.layout();
    Function<Series, Series> effects =
        x ->
            x.byUnit(
                x.name,
                within
                    .auxiliary(x, within.regressors)
                    .meanResiduals(LinearEquation.of(layout, x, within.regressors)));
    List<Series> dropped =
        levels.regressors().stream()
            .filter(x -> !within.regressors.contains(x))
            .map(effects)
            .toList();
    return Regression.of(new LinearEquation(layout, effects.apply(levels.outcome()), dropped, exogenous));
  }

  /** For each period, the unit's deviation from its mean then, or zero if it is absent. */
  private List<Series> byPeriod(Series x) {
    UnitRows layout = levels.layout();
    double[] deviations = layout.values(layout.deviations(x));
    Map<Integer, double[]> values = new TreeMap<>();
    for (int unit = 0; unit < layout.units(); unit++) {
      for (int row = layout.starts[unit]; row < layout.starts[unit + 1]; row++) {
        values.computeIfAbsent(layout.periods[row], period -> new double[layout.units()])[unit] =
            deviations[row];
      }
    }
    return values.values().stream().map(column -> x.byUnit(x.name, column)).toList();
  }

  private String names(Predicate<Series> wanted) {
    List<String> names = levels.regressors().stream().filter(wanted).map(x -> x.name).toList();
    return names.isEmpty() ? "none" : Names.list(names);
  }
}
