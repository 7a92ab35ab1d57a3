package io.panelkit.estimate.dynamic;

import io.panelkit.base.Convention;
import io.panelkit.base.Equation;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.GmmAccount;
import io.panelkit.engine.gmm.GmmEstimator;
import io.panelkit.engine.gmm.GmmOptions;
import io.panelkit.engine.gmm.GmmOptions.Weighting;
import io.panelkit.engine.gmm.GmmProblem;
import io.panelkit.engine.gmm.Instruments;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.engine.gmm.Instruments.Window;
import io.panelkit.engine.gmm.MomentSystem;
import io.panelkit.engine.gmm.MomentSystem.Nonlinear;
import io.panelkit.engine.gmm.MomentSystem.Weight;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.estimate.dynamic.DynamicSpec.Switch;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Difference GMM (Arellano and Bond 1991) and system GMM (Blundell and Bond 1998). */
public record ArellanoBond() implements GmmEstimator<DynamicSpec> {
  @Override
  public String call() {
    return "Dynamic GMM";
  }

  @Override
  public GmmProblem problem(DynamicSpec spec) {
    refuseContradictions(spec);
    return new Moments(spec).describe();
  }

  private static void refuseContradictions(DynamicSpec spec) {
    boolean nonlinear = spec.has(Switch.AHN_SCHMIDT);
    if (nonlinear && spec.has(Switch.SYSTEM)) {
      throw new PanelException(
          "The level moments of system() make those of ahnSchmidt() redundant. Keep one of them.");
    }
    if (nonlinear && spec.movingAverage() > 0) {
      throw new PanelException(
          "The moments of ahnSchmidt() need serially uncorrelated errors, which movingAverage(…)"
              + " denies. Keep one of them.");
    }
    if (spec.options().doublyCorrected()
        && (nonlinear || spec.options().weighting() == Weighting.CONTINUOUSLY_UPDATED)) {
      throw PanelException.of(
          "doublyCorrected() is for linear GMM, and cannot follow %s. Keep one of them.",
          nonlinear ? "ahnSchmidt()" : "continuouslyUpdated()");
    }
    if (spec.has(Switch.IDENTITY_WEIGHT) && spec.has(Switch.BLOCK_DIAGONAL_WEIGHT)) {
      throw new PanelException(
          "identityWeight() and blockDiagonalWeight() both set the first step's weight. Keep one"
              + " of them.");
    }
  }

  /** The moments of one specification. */
  private static final class Moments {
    private final DynamicSpec spec;
    private final ModelSpec model;
    private final Roles roles;
    private final Transform transform;
    private final Map<Term, Optional<Equation>> declared = new LinkedHashMap<>();
    private final boolean levelMoments;
    private final Convention convention;

    Moments(DynamicSpec spec) {
      this.spec = spec;
      this.model = spec.lagged();
      this.roles = new Roles(spec);
      this.transform = spec.transform();
      this.convention = spec.convention();
      model.iv().instruments().forEach(term -> declared.put(term, Optional.empty()));
      for (Assumption.Instrument instrument : NamedInstruments.plain(spec)) {
        if (declared.getOrDefault(instrument.term(), Optional.empty()).isPresent()
            && !spec.has(Switch.NAMED_INSTRUMENTS_ONLY)) {
          throw PanelException.of(
              "instruments(…) places %s twice. Name it once, with Equation.BOTH for both"
                  + " equations.",
              instrument.term().name());
        }
        declared.merge(instrument.term(), instrument.equation(), (a, b) -> a.or(() -> b));
      }
      this.levelMoments =
          spec.has(Switch.SYSTEM)
              || !spec.all(Assumption.Uncorrelated.class).isEmpty()
              || NamedInstruments.enterLevels(spec)
              || (convention == Convention.XTDPDGMM
                  && model.timeEffects()
                  && !isNamed(model.periodDummies()));
    }

    GmmProblem describe() {
      Sample sample =
          transform == Transform.DIFFERENCES && convention == Convention.XTABOND2
              ? model.sampleForDifferences(declared.keySet())
              : model.sample(declared.keySet());
      boolean constant =
          model.formula().constant() && (levelMoments || convention != Convention.XTABOND2);
      Formula formula = model.formulaWithDummies();
      List<Variable> regressors =
          new ArrayList<>(
              levelMoments ? sample.variables(formula) : sample.variables(formula.terms()));
      List<Instruments> instruments = new ArrayList<>(windows());
      regressors.forEach(regressor -> instruments.addAll(ownInstruments(regressor)));
      List<Term> outside = new ArrayList<>(declared.keySet());
      outside.removeAll(formula.terms());
      for (Variable variable : sample.variables(outside)) {
        instruments.add(new Standard(variable, equationsOf(variable.term())));
      }
      instruments.addAll(NamedInstruments.secondPlaces(spec, instruments));
      instruments.addAll(new RuledInstruments(spec, sample).columns(regressors));
      if (constant) {
        Variable one = Variable.constant(sample.rows());
        regressors.add(one);
        instruments.add(Standard.of(one, Transform.LEVELS));
      }
      List<Transform> equations =
          levelMoments || constant ? List.of(transform, Transform.LEVELS) : List.of(transform);
      MomentSystem system =
          MomentSystem.of(sample, formula.outcome(), regressors, equations, instruments, weight())
              .with(nonlinear());
      return new GmmProblem(model, system, options(), account(system));
    }

    private GmmAccount account(MomentSystem system) {
      GmmAccount account =
          new GmmAccount(title())
              .showingSerialCorrelation(spec.movingAverage() + 2)
              .withoutSargan(
                  spec.movingAverage() > 0
                      ? "it needs serially uncorrelated errors"
                      : system.isLinear()
                          ? ""
                          : "the first step's weight does not suit nonlinear moments")
              .assuming(() -> assumptions(system))
              .remarking(() -> ConventionNotes.of(spec, system), () -> warnings(system));
      return convention == Convention.XTDPDGMM ? account.countingLevels() : account;
    }

    /** Nonlinear moments have no efficient first step, and so take two unless told otherwise. */
    private GmmOptions options() {
      GmmOptions options = spec.options();
      if (spec.has(Switch.AHN_SCHMIDT) && options.weighting() == Weighting.ONE_STEP) {
        options = options.with(Weighting.TWO_STEP);
      }
      return convention == Convention.STATA ? options.countingCoefficients() : options;
    }

    private Nonlinear nonlinear() {
      if (!spec.has(Switch.AHN_SCHMIDT)) {
        return Nonlinear.NONE;
      }
      return spec.has(Switch.COLLAPSE) ? Nonlinear.COLLAPSED : Nonlinear.BY_PERIOD;
    }

    /**
     * Lags a to b for the transformed rows; in a system, the change at lag a − 1 for the level
     * rows.
     */
    private List<Window> windows() {
      List<Window> transformed = new ArrayList<>();
      List<Window> levels = new ArrayList<>();
      for (Roles.Lagged one : roles.lagged()) {
        Expression variable = one.variable();
        String group = Window.group(variable);
        double[] series = model.frame().values(variable);
        transformed.add(
            new Window(
                variable, series, transform, one.from(), one.to(), one.collapsed(), Set.of(group)));
        if (one.uncorrelated() || spec.has(Switch.SYSTEM)) {
          Expression instrument = one.uncorrelated() ? variable : variable.difference();
          double[] values = one.uncorrelated() ? series : model.frame().shift(series, 0, 1);
          levels.add(
              new Window(
                  instrument,
                  values,
                  Transform.LEVELS,
                  one.from() - 1,
                  one.from() - 1,
                  one.collapsed(),
                  Set.of(group, Instruments.LEVEL)));
        }
      }
      transformed.addAll(levels);
      transformed.addAll(NamedInstruments.windows(spec));
      return transformed;
    }

    private Weight weight() {
      if (spec.has(Switch.IDENTITY_WEIGHT)) {
        return Weight.IDENTITY;
      }
      return levelMoments
              && convention != Convention.STATA
              && !spec.has(Switch.BLOCK_DIAGONAL_WEIGHT)
          ? Weight.FULL
          : Weight.BLOCK_DIAGONAL;
    }

    /** Whether instruments(…) names a term, which then instruments only as it says. */
    private boolean isNamed(Term term) {
      return spec.all(Assumption.Instrument.class).stream()
          .anyMatch(one -> one.term().equals(term));
    }

    private List<Standard> ownInstruments(Variable regressor) {
      Term term = regressor.term();
      if (declared.containsKey(term)) {
        return List.of(new Standard(regressor, equationsOf(term)));
      }
      if (isNamed(term)) {
        return List.of();
      }
      if (model.timeEffects() && term.equals(model.periodDummies())) {
        // In a system the level rows' dummies imply the transformed rows', as in published
        // examples.
        return List.of(Standard.of(regressor, levelMoments ? Transform.LEVELS : transform));
      }
      if (!roles.isExogenous(term)) {
        return List.of();
      }
      return roles.isUncorrelated(term)
          ? List.of(Standard.of(regressor, transform), Standard.of(regressor, Transform.LEVELS))
          : List.of(new Standard(regressor, equationsOf(term)));
    }

    private Set<Transform> equationsOf(Term term) {
      Equation usual =
          spec.has(Switch.SYSTEM) && convention == Convention.XTABOND2
              ? Equation.BOTH
              : Equation.TRANSFORMED;
      return NamedInstruments.rowsOf(
          spec, declared.getOrDefault(term, Optional.empty()).orElse(usual));
    }

    private String title() {
      String name =
          spec.has(Switch.SYSTEM)
              ? "Blundell–Bond system GMM"
              : spec.has(Switch.AHN_SCHMIDT)
                  ? "Ahn–Schmidt GMM"
                  : levelMoments
                      ? "Arellano–Bond GMM with moments in levels"
                      : "Arellano–Bond difference GMM";
      return transform == Transform.DEVIATIONS ? name + " in orthogonal deviations" : name;
    }

    private List<String> assumptions(MomentSystem system) {
      List<String> sentences = new ArrayList<>(roles.inWords());
      if (spec.has(Switch.SYSTEM)) {
        sentences.add(
            "Changes in the instrumenting variables are uncorrelated with ηᵢ: units start near"
                + " their long-run paths, or away from them at random.");
      }
      if (!system.isLinear()) {
        sentences.add(
            "The changes in the errors are uncorrelated with ηᵢ. Unlike system GMM, this does not"
                + " need units to start near their long-run paths.");
      }
      Set<String> inLevels = new LinkedHashSet<>();
      for (Instruments block : system.instruments()) {
        if (block instanceof Standard one
            && one.enters(Transform.LEVELS)
            && !one.variable().isConstant()) {
          inLevels.add(one.variable().term().name());
        }
      }
      roles.lagged().stream()
          .filter(Roles.Lagged::uncorrelated)
          .forEach(one -> inLevels.add(one.variable().name()));
      if (!inLevels.isEmpty()) {
        sentences.add(
            "Instruments in levels, and so uncorrelated with ηᵢ too: "
                + Names.list(inLevels)
                + ".");
      }
      return sentences;
    }

    private List<String> warnings(MomentSystem system) {
      List<String> warnings = new ArrayList<>(roles.warnings());
      List<String> unsupported = new ArrayList<>();
      for (Instruments block : system.instruments()) {
        if (levelMoments
            && block instanceof Standard one
            && !one.enters(Transform.LEVELS)
            && !roles.isUncorrelated(one.variable().term())
            && system.regressors().contains(one.variable())
            && MomentSystem.isTimeInvariant(system.sample(), one.variable())) {
          unsupported.add(one.variable().name());
        }
      }
      if (!unsupported.isEmpty()) {
        warnings.add(
            "Constant within units, with no instrument of their own, and so barely identified: "
                + Names.list(unsupported)
                + ". If they are uncorrelated with the unit effect, say so with uncorrelated(…).");
      }
      if (levelMoments && spec.options().isHomoskedastic()) {
        warnings.add(
            "Classical errors ignore the unit effect in the level equation, and are valid only if"
                + " there is none. Prefer the default robust errors.");
      }
      return warnings;
    }
  }
}
