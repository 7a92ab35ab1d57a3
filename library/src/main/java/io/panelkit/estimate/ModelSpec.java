package io.panelkit.estimate;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Instrumenting;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import io.panelkit.frame.Sample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A model and the options that its estimators share.
 *
 * @param absorbed further factors whose effects are swept out
 * @param weights analytic weights
 */
public record ModelSpec(
    Frame frame,
    Formula formula,
    Instrumenting iv,
    boolean timeEffects,
    List<Expression> absorbed,
    Optional<Expression> weights,
    Errors errors) {
  /** An option that an estimator may not support. */
  public enum Option {
    IV,
    TIME_EFFECTS,
    ABSORB,
    WEIGHTS
  }

  public static ModelSpec of(Frame frame, Formula formula) {
    return new ModelSpec(
        frame,
        formula,
        Instrumenting.NONE,
        false,
        List.of(),
        Optional.empty(),
        new Errors.Default());
  }

  public ModelSpec withFormula(Formula newFormula) {
    return new ModelSpec(frame, newFormula, iv, timeEffects, absorbed, weights, errors);
  }

  public ModelSpec withIv(Instrumenting newIv) {
    return new ModelSpec(frame, formula, newIv, timeEffects, absorbed, weights, errors);
  }

  public ModelSpec withTimeEffects() {
    frame.requireTime("timeEffects()");
    return new ModelSpec(frame, formula, iv, true, absorbed, weights, errors);
  }

  public ModelSpec withAbsorbed(List<Expression> factors) {
    return new ModelSpec(frame, formula, iv, timeEffects, List.copyOf(factors), weights, errors);
  }

  /** The model with the user's weights, on the rows whose weight is not zero. */
  public ModelSpec weighting(Expression column) {
    if (weights.isPresent() && !weights.get().equals(column)) {
      throw new PanelException(
          "weights(…) is given both "
              + weights.get().name()
              + " and "
              + column.name()
              + ". Keep one of them.");
    }
    double[] values = frame.values(column);
    boolean zeros = false;
    BitSet rows = frame.selected();
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      if (values[row] < 0) {
        throw new PanelException(
            "The weight "
                + column.name()
                + " is "
                + Names.number(values[row])
                + " in row "
                + (frame.index().tableRow(row) + 1)
                + ". Weights cannot be negative: correct it, or leave such rows out using"
                + " where(…).");
      }
      zeros |= values[row] == 0;
    }
    Frame weighted = zeros ? frame.where("`" + column.name() + "` > 0") : frame;
    return new ModelSpec(weighted, formula, iv, timeEffects, absorbed, Optional.of(column), errors);
  }

  public ModelSpec withErrors(Errors newErrors) {
    return new ModelSpec(frame, formula, iv, timeEffects, absorbed, weights, newErrors);
  }

  /** The model with the user's choice of errors. A second, different choice is refused. */
  public ModelSpec choosing(Errors chosen) {
    if (!(errors instanceof Errors.Default) && !errors.equals(chosen)) {
      throw new PanelException(
          errors.option()
              + " and "
              + chosen.option()
              + " both set the standard errors. Keep one of them.");
    }
    return withErrors(chosen);
  }

  /** The term whose columns are the period dummies. */
  public Term periodDummies() {
    return Term.factor(frame.column(frame.requireTime("timeEffects()")));
  }

  /** The formula, followed by period dummies if the model has time effects. */
  public Formula formulaWithDummies() {
    return timeEffects
        ? new Formula(
            formula.outcome(),
            Stream.concat(formula.terms().stream(), Stream.of(periodDummies())).toList(),
            formula.constant())
        : formula;
  }

  /** The rows that have everything that the model and its options use, and {@code more}. */
  public Sample sample(Collection<Term> more) {
    List<Term> needed = new ArrayList<>(formula.terms());
    needed.addAll(iv.instruments());
    absorbed.forEach(factor -> needed.add(Term.factor(factor)));
    weights.ifPresent(column -> needed.add(Term.of(column)));
    if (errors instanceof Errors.Clustered clusters && !clustersByUnit()) {
      clusters.by().forEach(column -> needed.add(Term.factor(column)));
    }
    needed.addAll(more);
    return Sample.of(frame, formula.outcome(), needed);
  }

  /** Whether the errors are Stata's clustered ones, by the panel's unit alone. */
  public boolean clustersByUnit() {
    return errors instanceof Errors.Clustered clusters
        && clusters.by().equals(List.of(new Expression.Reference(frame.unit())));
  }

  /** Refuses the model if it uses any of these options, which {@code estimator} lacks. */
  public void refuse(String estimator, Option... unsupported) {
    for (Option option : unsupported) {
      String used =
          switch (option) {
            case IV -> iv.isEmpty() ? "" : "iv(…)";
            case TIME_EFFECTS -> timeEffects ? "timeEffects()" : "";
            case ABSORB -> absorbed.isEmpty() ? "" : "absorb(…)";
            case WEIGHTS -> weights.isEmpty() ? "" : "weights(…)";
          };
      if (!used.isEmpty()) {
        throw new PanelException(
            estimator
                + " cannot be combined with "
                + used
                + ". Remove it"
                + (option == Option.ABSORB
                    ? ", and put i.factor in the formula."
                    : ", or choose another estimator."));
      }
    }
  }
}
