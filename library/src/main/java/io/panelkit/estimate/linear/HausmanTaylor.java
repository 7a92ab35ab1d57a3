package io.panelkit.estimate.linear;

import io.panelkit.base.Names;
import io.panelkit.base.Option;
import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.ErrorComponents;
import io.panelkit.engine.leastsquares.LinearEquation;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.engine.leastsquares.Regression;
import io.panelkit.engine.leastsquares.Series;
import io.panelkit.engine.leastsquares.Solution;
import io.panelkit.engine.leastsquares.UnitRows;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.LinkedHashSet;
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
public record HausmanTaylor(Variant variant, List<Term> correlated) implements LinearEstimator {
  /** The estimator, and two extensions that assume more and so have more instruments. */
  public enum Variant {
    HAUSMAN_TAYLOR(
        "hausmanTaylor(…)", "Hausman–Taylor", "", ", and the means of the uncorrelated ones"),
    AMEMIYA_MACURDY(
        "amemiyaMacurdy(…)",
        "Amemiya–MaCurdy",
        " The others are uncorrelated with it in each period, and not only on average.",
        ", and the uncorrelated ones' values in each period"),
    BREUSCH_MIZON_SCHMIDT(
        "breuschMizonSchmidt(…)",
        "Breusch–Mizon–Schmidt",
        " The others are uncorrelated with it in each period, and not only on average. The"
            + " correlation of those named is the same in every period.",
        " in each period, and the means of the uncorrelated ones");

    private final String call;
    private final String title;
    private final String assumption;
    private final String instruments;

    Variant(String call, String title, String assumption, String instruments) {
      this.call = call;
      this.title = title;
      this.assumption = assumption;
      this.instruments = instruments;
    }
  }

  /**
   * Marks as correlated with the effect each term that has one of these names or is built from one.
   */
  public static HausmanTaylor of(Variant variant, ModelSpec model, List<String> names) {
    Frame frame = model.frame();
    List<Term> terms = model.formula().terms();
    Set<Term> marked = new LinkedHashSet<>();
    for (String name : names) {
      boolean isTerm =
          !frame.names().contains(name)
              && terms.stream().anyMatch(term -> term.name().equals(name));
      List<Term> matches =
          terms.stream()
              .filter(
                  term -> isTerm ? term.name().equals(name) : model.uses(term, frame.column(name)))
              .toList();
      if (matches.isEmpty()) {
        throw PanelException.of(
            "%s names %s, which is in no regressor of %s. Add it to the formula, or leave it out.",
            variant.call, name, model.formula());
      }
      marked.addAll(matches);
    }
    if (marked.isEmpty()) {
      throw PanelException.of(
          "%s needs the variables that are correlated with the effect. Name them, or use"
              + " randomEffects().",
          variant.call);
    }
    return new HausmanTaylor(variant, List.copyOf(marked));
  }

  @Override
  public String call() {
    return variant.call;
  }

  @Override
  public Set<Option> options() {
    return LinearEstimator.accepting(Option.BY_PERIOD);
  }

  @Override
  public Solution solve(LinearEquation levels, ModelSpec model) {
    UnitRows layout = levels.layout();
    Regression within = ComponentMoments.within(levels, levels.deviations().compress());
    List<Series> varying =
        levels.regressors().stream()
            .filter(x -> !within.auxiliary(x, List.of()).isExact())
            .toList();
    List<Series> exogenous =
        levels.regressors().stream().filter(x -> !correlated.contains(x.term)).toList();
    List<Series> instruments = new ArrayList<>(varying.stream().map(layout::deviations).toList());
    exogenous.forEach(x -> instruments.add(layout.meanOf(x)));
    for (Series x : varying) {
      if (variant == Variant.BREUSCH_MIZON_SCHMIDT
          || (variant == Variant.AMEMIYA_MACURDY && exogenous.contains(x))) {
        instruments.addAll(byPeriod(layout, x));
      }
    }
    List<Series> fixed = levels.regressors().stream().filter(x -> !varying.contains(x)).toList();
    try {
      double error = within.residualSquares() / (layout.rows() - layout.units());
      double between =
          effectsRegression(levels, within, exogenous).residualSquares() / layout.rows();
      ErrorComponents components =
          new ErrorComponents(between - error * layout.meanInverseSize(), error);
      Regression gls =
          Regression.of(
              levels.quasiDeviations(components.theta(layout)).withInstruments(instruments));
      return Solution.of(levels, gls)
          .withRandomEffects(components)
          .reporting(
              fit ->
                  fit.components()
                      .note(
                          "Varying over time: "
                              + roles(varying)
                              + ". Constant over time: "
                              + roles(fixed)
                              + "."));
    } catch (PanelException e) {
      throw new PanelException(
          "%s is not identified. Each correlated regressor that the within fit drops (%s) needs an exogenous one that varies over time and whose mean varies between units. Those that vary over time are: %s. Add one, or name fewer as correlated."
              .formatted(
                  call(),
                  names(
                      levels.regressors(),
                      x -> !exogenous.contains(x) && !within.regressors.contains(x)),
                  names(varying, exogenous::contains)),
          e);
    }
  }

  @Override
  public Account account(ModelSpec model) {
    if (variant != Variant.HAUSMAN_TAYLOR) {
      model.frame().requireTime(call());
    }
    model.requireConstant(call());
    Account account =
        RandomEffects.quasiDemeaning(variant.title, UnitEffect.CORRELATED_RANDOM)
            .in(Section.ASSUMPTIONS)
            .say(
                "The effect u may be correlated with "
                    + Term.list(correlated)
                    + ", and with no other regressor."
                    + variant.assumption)
            .in(Section.MOMENTS)
            .say(
                "z holds every regressor's deviation from its unit's mean"
                    + variant.instruments
                    + ".");
    return variant == Variant.BREUSCH_MIZON_SCHMIDT
        ? account
        : account.inStata(
            new Account.Command(
                "xthtaylor",
                variant == Variant.HAUSMAN_TAYLOR ? "" : "amacurdy",
                Map.of("endog", correlated),
                List.of()));
  }

  /** 2SLS of the within fit's effects on what they hold of each regressor that it dropped. */
  private static Regression effectsRegression(
      LinearEquation levels, Regression within, List<Series> exogenous) {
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
    return Regression.of(
        new LinearEquation(layout, effects.apply(levels.outcome()), dropped, exogenous));
  }

  /** For each period, the unit's deviation from its mean then, or zero if it is absent. */
  private static List<Series> byPeriod(UnitRows layout, Series x) {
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

  private String roles(List<Series> columns) {
    Predicate<Series> named = x -> correlated.contains(x.term);
    return "exogenous "
        + names(columns, named.negate())
        + "; correlated with the effect "
        + names(columns, named);
  }

  private static String names(List<Series> columns, Predicate<Series> wanted) {
    List<String> names = Series.names(columns.stream().filter(wanted).toList());
    return names.isEmpty() ? "none" : Names.list(names);
  }
}
