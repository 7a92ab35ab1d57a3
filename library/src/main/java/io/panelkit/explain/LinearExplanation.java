package io.panelkit.explain;

import io.panelkit.base.Names;
import io.panelkit.engine.leastsquares.LinearEstimator;
import io.panelkit.formula.Term;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.Estimation;
import io.panelkit.result.model.Symbol;
import io.panelkit.result.model.Symbols;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.ModelSpec;
import java.util.List;

/** Completes a linear estimator's account with what holds for all of them. */
public final class LinearExplanation {
  private LinearExplanation() {}

  public static Explanation of(LinearEstimator estimator, ModelSpec model, Estimation fit) {
    Account account = estimator.account(model).in(Section.MODEL);
    if (account.effect() != UnitEffect.IGNORED) {
      account
          .plus(new Symbol("u_i", "u[i]"))
          .say(
              "The unit effect u is whatever stays the same within a unit and is not among the"
                  + " regressors.");
    }
    account.plus(Symbols.ERROR).say("Below, y is the outcome and x holds the regressors.");
    model
        .weights()
        .ifPresent(
            column ->
                account
                    .in(Section.TRANSFORMATION)
                    .say("Every mean and sum is weighted by " + column.name() + "."));
    assumptions(account.in(Section.ASSUMPTIONS), model);
    moments(account.in(Section.MOMENTS), fit);
    return new Explanation(account, model, fit);
  }

  private static void assumptions(Account account, ModelSpec model) {
    List<Account.Passage> own = account.take();
    String z = model.ifInstrumented("z", "x");
    String subject = model.ifInstrumented("instruments", "regressors");
    if (!model.iv().isEmpty()) {
      account.say(
          "The instruments z are %s and every regressor but %2$s. After the transformation they must still predict %2$s."
              .formatted(Term.list(model.iv().instruments()), Term.list(model.iv().endogenous())));
    }
    if (account.effect() == UnitEffect.IGNORED) {
      account
          .show("E[" + z + "_{it}\\,e_{it}] = 0", "E[" + z + "[it] e[it]] = 0")
          .say(
              "The "
                  + subject
                  + " are uncorrelated with the error of the same row, including any unit effect in"
                  + " it.");
      return;
    }
    account
        .show(
            "E[e_{it} \\mid %1$s_{i1}, \\ldots, %1$s_{iT}, u_i] = 0".formatted(z),
            "E[e[it] | %1$s[i1], …, %1$s[iT], u[i]] = 0".formatted(z))
        .say(
            "Strict exogeneity: the error is unrelated to the "
                + subject
                + " of every period, so today's shock cannot move their later values.");
    own.forEach(account::add);
    if (own.isEmpty()) {
      account.say(
          account.effect().isRemoved()
              ? "The effect u may be correlated with the regressors in any way."
              : "The effect u is uncorrelated with the " + subject + ". hausman() tests this.");
    }
  }

  private static void moments(Account account, Estimation fit) {
    List<Account.Passage> own = account.take();
    boolean instrumented = fit.stats().containsKey("instruments");
    if (own.stream().noneMatch(Account.Display.class::isInstance)) {
      account.show(Symbols.orthogonality(instrumented ? "z" : "x", "it"));
    }
    own.forEach(account::add);
    if (instrumented && own.stream().noneMatch(Account.Sentence.class::isInstance)) {
      account.say("z holds the instruments, transformed as the regressors are.");
    }
    account.say(
        instrumented
            ? "A tilde marks a transformed variable. There are "
                + Names.number(fit.stat("instruments"))
                + " conditions, which two-stage least squares combines."
            : "A tilde marks a transformed variable. There is one condition for each coefficient,"
                + " and least squares on the transformed rows solves them.");
  }
}
