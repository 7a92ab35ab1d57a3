package io.panelkit.estimate.dynamic;

import io.panelkit.base.Convention;
import io.panelkit.base.Names;
import io.panelkit.engine.gmm.GmmOptions;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.formula.Expression;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A dynamic model and its options.
 *
 * @param movingAverage the order q of the errors' moving average
 */
public record DynamicSpec(
    ModelSpec model,
    int lags,
    int movingAverage,
    List<Assumption> assumptions,
    Set<Switch> switches,
    Convention convention,
    GmmOptions options)
    implements Specification {
  /** An option that is on or off. */
  public enum Switch {
    SYSTEM,
    ORTHOGONAL,
    COLLAPSE,
    NAMED_INSTRUMENTS_ONLY,
    BLOCK_DIAGONAL_WEIGHT,
    IDENTITY_WEIGHT,
    AHN_SCHMIDT
  }

  public static DynamicSpec of(ModelSpec model) {
    model.frame().requireTime("dynamic()");
    return new DynamicSpec(model, 1, 0, List.of(), Set.of(), Convention.STATA, GmmOptions.ONE_STEP);
  }

  public DynamicSpec withModel(ModelSpec other) {
    return new DynamicSpec(other, lags, movingAverage, assumptions, switches, convention, options);
  }

  public DynamicSpec withOrders(int newLags, int newMovingAverage) {
    return new DynamicSpec(
        model, newLags, newMovingAverage, assumptions, switches, convention, options);
  }

  public DynamicSpec assuming(Stream<? extends Assumption> more) {
    // A repeat moves to the end, since a variable's last window is the one that counts.
    List<Assumption> all = new ArrayList<>(assumptions);
    more.forEachOrdered(
        one -> {
          if (one instanceof Assumption.Lags) {
            all.remove(one);
          }
          all.add(one);
        });
    return new DynamicSpec(
        model,
        lags,
        movingAverage,
        all.stream().distinct().toList(),
        switches,
        convention,
        options);
  }

  public DynamicSpec with(Switch option) {
    return new DynamicSpec(
        model,
        lags,
        movingAverage,
        assumptions,
        Stream.concat(switches.stream(), Stream.of(option)).collect(Collectors.toUnmodifiableSet()),
        convention,
        options);
  }

  public DynamicSpec with(Convention other) {
    return new DynamicSpec(model, lags, movingAverage, assumptions, switches, other, options);
  }

  public DynamicSpec with(GmmOptions other) {
    return new DynamicSpec(model, lags, movingAverage, assumptions, switches, convention, other);
  }

  public boolean has(Switch option) {
    return switches.contains(option);
  }

  /** Whether a variable's windows have one column for each lag. */
  public boolean collapses(Expression variable) {
    return has(Switch.COLLAPSE) || assumptions.contains(new Assumption.Collapsed(variable));
  }

  public <A extends Assumption> List<A> all(Class<A> kind) {
    List<A> found = new ArrayList<>();
    for (Assumption one : assumptions) {
      if (kind.isInstance(one)) {
        found.add(kind.cast(one));
      }
    }
    return found;
  }

  /** The model with the outcome's lags among its regressors. */
  public ModelSpec lagged() {
    return model.withFormula(model.formula().withLags(lags));
  }

  public Transform transform() {
    return has(Switch.ORTHOGONAL) ? Transform.DEVIATIONS : Transform.DIFFERENCES;
  }

  /** The options in use, as the user would write them. */
  public List<String> calls() {
    List<String> calls = new ArrayList<>(List.of("lags(" + lags + ")"));
    assumptions.stream().map(Assumption::call).forEach(calls::add);
    calls.addAll(movingAverage == 0 ? List.of() : List.of("movingAverage(" + movingAverage + ")"));
    switches.stream().sorted().map(Names::call).forEach(calls::add);
    calls.addAll(options.calls(GmmOptions.Weighting.ONE_STEP));
    calls.addAll(
        convention == Convention.STATA ? List.of() : List.of("convention(" + convention + ")"));
    return calls;
  }

  /** The options in use that only GMM with many instruments has, as the user wrote them. */
  public List<String> gmmOnlyOptions() {
    List<String> used = new ArrayList<>(switches.stream().sorted().map(Names::call).toList());
    if (options.weighting() != GmmOptions.Weighting.ONE_STEP) {
      used.add(Names.call(options.weighting()));
    }
    if (options.doublyCorrected()) {
      used.add("doublyCorrected()");
    }
    for (Assumption assumption : assumptions) {
      if (assumption instanceof Assumption.Lags || assumption instanceof Assumption.EquationLags) {
        used.add("instrumentLags(…)");
      } else if (assumption instanceof Assumption.Collapsed) {
        used.add("collapse(…)");
      } else if (assumption instanceof Assumption.Uncorrelated) {
        used.add("uncorrelated(…)");
      } else if (assumption instanceof Assumption.Instrument one && one.isRuled()) {
        used.add("instruments(…) with an InstrumentRule");
      }
    }
    return used.stream().distinct().toList();
  }
}
