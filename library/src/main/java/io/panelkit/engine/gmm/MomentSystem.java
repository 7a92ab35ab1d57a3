package io.panelkit.engine.gmm;

import io.panelkit.formula.Expression;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * The moment conditions E[Zᵢ′eᵢ] = 0, as data. Each unit's rows are stacked by equation. Several
 * outcomes share the regressors and the instruments, as in a VAR.
 *
 * @param corrections known measurement error in regressors that instrument themselves
 * @param nonlinear the moments that are added to those
 */
public record MomentSystem(
    Sample sample,
    List<Variable> outcomes,
    List<Variable> regressors,
    List<Transform> equations,
    List<Instruments> instruments,
    Weight weight,
    List<Correction> corrections,
    Nonlinear nonlinear) {
  /** From this many periods on, the within estimator's bias of order 1/T matters little. */
  private static final int LONG = 30;

  /** H in the first step's weight (ΣZᵢ′HZᵢ)⁻¹; M is the transformation's matrix. */
  public enum Weight {
    /** H = I: two-stage least squares. */
    IDENTITY,
    /** H = [MM′ 0; 0 I]. */
    BLOCK_DIAGONAL,
    /** H = [MM′ M; M′ I]. */
    FULL
  }

  /** Ahn and Schmidt's moments: none, one for each period, or their sum. */
  public enum Nonlinear {
    NONE,
    BY_PERIOD,
    COLLAPSED
  }

  /**
   * Adds {@code byUnit[i]} times a regressor's coefficient to unit i's score for that regressor.
   */
  public record Correction(Variable regressor, double[] byUnit) {}

  /** Linear moments, with no measurement error. */
  public MomentSystem(
      Sample sample,
      List<Variable> outcomes,
      List<Variable> regressors,
      List<Transform> equations,
      List<Instruments> instruments,
      Weight weight) {
    this(sample, outcomes, regressors, equations, instruments, weight, List.of(), Nonlinear.NONE);
  }

  /** The moments of one outcome. */
  public static MomentSystem of(
      Sample sample,
      Expression outcome,
      List<Variable> regressors,
      List<Transform> equations,
      List<? extends Instruments> instruments,
      Weight weight) {
    return new MomentSystem(
        sample,
        List.of(sample.variable(outcome)),
        List.copyOf(regressors),
        equations,
        List.copyOf(instruments),
        weight);
  }

  public MomentSystem withInstruments(List<Instruments> others) {
    return new MomentSystem(
        sample, outcomes, regressors, equations, others, weight, corrections, nonlinear);
  }

  public MomentSystem withOutcome(Variable alone) {
    return explaining(alone, regressors);
  }

  /** The linear moments of another regression, with the same rows and instruments. */
  MomentSystem explaining(Variable outcome, List<Variable> others) {
    return new MomentSystem(sample, List.of(outcome), others, equations, instruments, weight);
  }

  public MomentSystem with(Nonlinear added) {
    return new MomentSystem(
        sample, outcomes, regressors, equations, instruments, weight, corrections, added);
  }

  public MomentSystem withCorrections(List<Correction> others) {
    return new MomentSystem(
        sample, outcomes, regressors, equations, instruments, weight, others, nonlinear);
  }

  public boolean isLinear() {
    return nonlinear == Nonlinear.NONE;
  }

  public Transform first() {
    return equations.get(0);
  }

  /** The equation whose residuals estimate σ². Under h(1), xtabond2 takes a system's levels. */
  Transform varianceEquation() {
    return weight == Weight.IDENTITY && !removesEffect() ? Transform.LEVELS : first();
  }

  public List<Instruments.Window> windows() {
    List<Instruments.Window> windows = new ArrayList<>();
    for (Instruments block : instruments) {
      if (block instanceof Instruments.Window window) {
        windows.add(window);
      }
    }
    return windows;
  }

  /**
   * The equations that identify the slopes. One that is instrumented by the constant alone, beside
   * another, only recovers the constant, as in xtabond.
   */
  public List<Transform> informative() {
    return equations.size() == 1
        ? equations
        : equations.stream()
            .filter(
                equation ->
                    equation == first()
                        || instruments.stream()
                            .anyMatch(block -> block.enters(equation) && !block.groups().isEmpty()))
            .toList();
  }

  /** Whether the slopes rest on variation within units alone. */
  public boolean removesEffect() {
    return Collections.disjoint(informative(), List.of(Transform.LEVELS, Transform.MEANS));
  }

  /** Whether removing the unit effect leaves nothing of a variable but rounding noise. */
  public static boolean isTimeInvariant(Sample sample, Variable variable) {
    return SystemColumns.isTimeInvariant(variable.values(), sample.unitStarts());
  }

  /** How to have fewer instruments, as advice that ends a message. */
  public String fewerInstruments() {
    boolean collapsed = windows().stream().allMatch(Instruments.Window::collapsed);
    int periods = sample.rows() / sample.units();
    if (periods < LONG) {
      return collapsed
          ? "Use a shorter window of lags, such as instrumentLags(name, 2, 4)."
          : "Use collapse(), or a shorter window of lags, such as instrumentLags(name, 2, 4).";
    }
    return "With about %s periods a unit, the bias of within() is small: use that. Otherwise use both collapse() and a window such as instrumentLags(name, 2, 4)."
        .formatted(periods);
  }

  /**
   * The rows of the sample that an equation leaves out: those that serve only to be differenced
   * against, and those that lack an undifferenced instrument.
   */
  public BitSet leftOut(Transform equation) {
    BitSet rows = (BitSet) sample.borrowed().clone();
    for (Instruments block : instruments) {
      if (block instanceof Instruments.Standard one && one.isSuppliedIn(equation)) {
        rows.or(one.supplied().orElseThrow().lacking());
      }
    }
    return rows;
  }

  /** How many rows each unit of the sample has in an equation. */
  public int[] rowsByUnit(Transform equation) {
    BitSet leftOut = leftOut(equation);
    if (equation == Transform.DIFFERENCES && leftOut.isEmpty()) {
      return sample.changesByUnit().clone();
    }
    int[] starts = sample.unitStarts();
    int[] rows = new int[sample.units()];
    for (int unit = 0; unit < rows.length; unit++) {
      rows[unit] = rows(equation, starts[unit], starts[unit + 1], leftOut);
    }
    return rows;
  }

  public int rows(Transform equation) {
    int total = 0;
    for (int rows : rowsByUnit(equation)) {
      total += rows;
    }
    return total;
  }

  private int rows(Transform equation, int first, int end, BitSet leftOut) {
    return switch (equation) {
      case LEVELS -> end - first - (leftOut.isEmpty() ? 0 : leftOut.get(first, end).cardinality());
      case MEANS -> 1;
      case DEVIATIONS -> end - first - 1;
      case DIFFERENCES -> {
        int rows = 0;
        for (int row = first + 1; row < end; row++) {
          rows += sample.follows(row) && !leftOut.get(row) ? 1 : 0;
        }
        yield rows;
      }
    };
  }
}
