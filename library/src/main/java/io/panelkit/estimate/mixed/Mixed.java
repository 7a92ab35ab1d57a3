package io.panelkit.estimate.mixed;

import io.panelkit.base.Option;
import io.panelkit.engine.Estimator;
import io.panelkit.engine.mixed.Maximum;
import io.panelkit.frame.Frame;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Account.Section;
import io.panelkit.result.model.Symbol;
import io.panelkit.result.model.Symbols;
import io.panelkit.result.model.UnitEffect;
import io.panelkit.spec.MixedSpec;
import io.panelkit.spec.RandomTerm;
import java.util.Set;

/** A linear mixed model, by ML or REML. */
public record Mixed() implements Estimator<MixedSpec, MixedSolution> {
  @Override
  public String call() {
    return "mixed()";
  }

  @Override
  public Set<Option> options() {
    return Set.of(Option.TIME_EFFECTS, Option.CLUSTERS);
  }

  @Override
  public MixedSolution estimate(MixedSpec spec) {
    return MixedSolution.fit(spec, Maximum::of);
  }

  public static Account account(MixedSolution fit) {
    Account account =
        Account.titled(fit.estimation().title(), UnitEffect.RANDOM).in(Section.ASSUMPTIONS);
    for (int k = 0; k < fit.layers().size(); k++) {
      addLevel(
          account,
          fit.spec().model().frame(),
          fit.layers().get(k),
          fit.layers().size() == 1 ? "" : Integer.toString(k + 1));
    }
    account
        .plus(Symbols.ERROR)
        .show("e_{it} \\sim N(0, \\sigma^2)", "e[it] ~ N(0, σ²)")
        .say(
            "Effects are independent across groups and levels, the errors are independent across"
                + " rows, and both are independent of the regressors in every row. If the effects"
                + " are correlated with a regressor, the coefficients are biased, and within() is"
                + " the remedy.")
        .in(Section.ESTIMATION)
        .say(
            "With Z the columns that the effects multiply and G their covariance, the outcome has"
                + " the covariance V = ZGZ′ + σ²I. Given V, β is the GLS estimate, with residuals e"
                + " = y − Xβ. The variances minimise");
    return fit.spec().restricted()
        ? account
            .show(
                "-2\\log L = \\log|V| + \\log|X'V^{-1}X| + e'V^{-1}e + (N-K)\\log 2\\pi",
                "−2 log L = log|V| + log|X′V⁻¹X| + e′V⁻¹e + (N − K) log 2π")
            .say(
                "REML allows for the K coefficients estimated. Its likelihoods compare only between"
                    + " models with the same regressors.")
        : account
            .show(
                "-2\\log L = \\log|V| + e'V^{-1}e + N\\log 2\\pi",
                "−2 log L = log|V| + e′V⁻¹e + N log 2π")
            .say("ML understates the variances when groups are few; reml() corrects that.");
  }

  /** Adds a level's effects to the equation, and states their distribution. */
  private static void addLevel(
      Account account, Frame frame, MixedSolution.Layer layer, String number) {
    RandomTerm term = layer.term();
    Symbol group = Symbols.name(term.name());
    String latex = number.isEmpty() ? "u" : "u^{(" + number + ")}";
    for (int a = term.intercept() ? 0 : 1; a <= term.slopes().size(); a++) {
      Symbol effect =
          group.after(latex + "_{" + a + ",", "u" + number + "[" + a + ",").then("}", "]");
      account.plus(
          a == 0
              ? effect
              : effect.then("\\,", " ").then(Symbols.dated(term.slopes().get(a - 1), frame)));
    }
    String structure =
        switch (term.covariance()) {
          case UNSTRUCTURED -> "their own variances and correlations";
          case INDEPENDENT -> "their own variances, and uncorrelated";
          case EXCHANGEABLE -> "one variance and one correlation";
          case IDENTITY -> "one variance, and uncorrelated";
        };
    int size = layer.effects().size();
    account
        .say(
            "Each of the %s groups of %s has %s."
                .formatted(
                    layer.groups(),
                    term.name(),
                    size == 1 ? "one random effect" : size + " random effects, with " + structure))
        .show(
            group
                .after(latex + "_{", "u" + number + "[")
                .then("} \\sim N(0, \\Sigma_{" + number + "})", "] ~ N(0, Σ" + number + ")"));
  }
}
