package io.panelkit.explain;

import io.panelkit.base.Dropped;
import io.panelkit.base.WorkingCorrelation;
import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Document;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.mixed.Gee;
import io.panelkit.estimate.mixed.Mixed;
import io.panelkit.estimate.mixed.Mixed.Layer;
import io.panelkit.estimate.mixed.RandomTerm;
import io.panelkit.estimate.mixed.Swamy;
import io.panelkit.explain.Symbols.Symbol;
import io.panelkit.frame.Frame;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Explains a mixed model, GEE or Swamy's estimator from its specification. */
public final class MixedExplanation {
  private static final Symbol ERROR = new Symbol("\\varepsilon_{it}", "ε[it]");

  private MixedExplanation() {}

  public static Report of(Mixed fit) {
    ModelSpec spec = fit.spec().model();
    List<Symbol> summands = fixedPart(spec, fit.estimation());
    List<Block> distributions = new ArrayList<>();
    for (int k = 0; k < fit.layers().size(); k++) {
      Layer layer = fit.layers().get(k);
      Symbol group = Symbols.name(layer.term().name());
      String number = fit.layers().size() == 1 ? "" : Integer.toString(k + 1);
      String latex = number.isEmpty() ? "u" : "u^{(" + number + ")}";
      List<Symbol> effects = new ArrayList<>();
      if (layer.term().intercept()) {
        effects.add(new Symbol("", ""));
      }
      layer.term().slopes().stream()
          .map(slope -> Symbols.dated(slope, spec.frame()).after("\\,", " "))
          .forEach(effects::add);
      for (int a = 0; a < effects.size(); a++) {
        int index = a + (layer.term().intercept() ? 0 : 1);
        summands.add(
            group
                .after(latex + "_{" + index + ",", "u" + number + "[" + index + ",")
                .then("}", "]")
                .then(effects.get(a)));
      }
      distributions.addAll(
          distribution(
              layer, group.after(latex + "_{", "u" + number + "[").then("}", "]"), number));
    }
    summands.add(ERROR);
    List<Block> blocks = start(spec, summands);
    blocks.add(new Block.Heading("Assumptions"));
    blocks.addAll(distributions);
    blocks.add(new Block.Equation("\\varepsilon_{it} \\sim N(0, \\sigma^2)", "ε[it] ~ N(0, σ²)"));
    blocks.add(
        new Block.Paragraph(
            "Effects are independent across groups and levels, the errors are independent across"
                + " rows, and both are independent of the regressors in every row. If the effects"
                + " are correlated with a regressor, the coefficients are biased, and within() is"
                + " the remedy."));
    blocks.addAll(likelihood(fit));
    blocks.addAll(stata(fit));
    return Report.showing(new Document(fit.estimation().title(), blocks));
  }

  public static Report of(Gee fit) {
    ModelSpec spec = fit.spec();
    List<Symbol> summands = fixedPart(spec, fit.estimation());
    summands.add(ERROR);
    List<Block> blocks = start(spec, summands);
    blocks.add(new Block.Heading("Assumptions"));
    blocks.add(
        new Block.Paragraph(
            "Units are independent, and the error has mean zero given "
                + (fit.correlation() == WorkingCorrelation.INDEPENDENT
                    ? "its own row's regressors."
                    : "the regressors in all of its unit's rows.")
                + " No distribution is assumed. A wrong working correlation costs efficiency and"
                + " spoils model-based errors; the coefficients stay consistent, and so do"
                + " clustered errors. For two rows of a unit, it is"));
    Symbol entry =
        switch (fit.correlation()) {
          case INDEPENDENT -> new Symbol("0", "0");
          case EXCHANGEABLE -> new Symbol("\\alpha", "α");
          case AR1, AR1_ALL_PAIRS -> new Symbol("\\alpha^{|t-s|}", "α^|t−s|");
          case UNSTRUCTURED -> new Symbol("\\alpha_{ts}", "α[ts]");
        };
    blocks.add(
        entry.after("R_{ts} = ", "R[ts] = ").then(",\\quad t \\ne s", ", t ≠ s").displayed());
    blocks.add(new Block.Heading("Estimation"));
    blocks.add(
        new Block.Equation(
            "\\sum_i X_i' R_i^{-1} (y_i - X_i\\beta) = 0", "Σ X[i]′ R[i]⁻¹ (y[i] − X[i] β) = 0"));
    blocks.add(
        new Block.Paragraph(
            "The equations are solved for β, and R is estimated again from the residuals, until"
                + " nothing changes. The scale is the residuals' mean square."));
    StataScript stata = new StataScript(spec);
    List<String> options = constant(spec);
    options.add(
        switch (fit.correlation()) {
          case INDEPENDENT -> "corr(independent)";
          case EXCHANGEABLE -> "corr(exchangeable)";
          case AR1, AR1_ALL_PAIRS -> "corr(ar 1)";
          case UNSTRUCTURED -> "corr(unstructured)";
        });
    List<String> remarks = new ArrayList<>();
    if (!(spec.errors() instanceof Errors.Default)) {
      options.add("vce(robust)");
    }
    if (spec.errors() instanceof Errors.Clustered && !spec.clustersByUnit()) {
      remarks.add("This command clusters by unit, unlike the fit.");
    }
    if (fit.correlation() == WorkingCorrelation.AR1_ALL_PAIRS) {
      remarks.add("Stata estimates α from adjacent rows alone, so its figures differ.");
    } else if (fit.correlation() == WorkingCorrelation.AR1
        || fit.correlation() == WorkingCorrelation.UNSTRUCTURED) {
      remarks.add("On unbalanced panels Stata's figures may differ, and it omits units with gaps.");
    }
    blocks.addAll(
        stata.blocks(StataScript.withOptions("xtgee " + stata.model(), options), remarks));
    return Report.showing(new Document(fit.estimation().title(), blocks));
  }

  public static Report of(Swamy fit) {
    ModelSpec spec = fit.spec();
    List<Symbol> summands = new ArrayList<>();
    if (spec.formula().constant()) {
      summands.add(new Symbol("\\beta_{0i}", "β0[i]"));
    }
    List<Symbol> regressors = regressors(spec, fit.estimation());
    for (int j = 1; j <= regressors.size(); j++) {
      summands.add(regressors.get(j - 1).after("\\beta_{" + j + "i}\\,", "β" + j + "[i] "));
    }
    summands.add(ERROR);
    List<Block> blocks = start(spec, summands);
    blocks.add(new Block.Heading("Assumptions"));
    blocks.add(
        new Block.Equation(
            "\\beta_i \\sim (\\beta, \\Sigma), \\qquad \\varepsilon_{it} \\sim (0, \\sigma_i^2)",
            "β[i] ~ (β, Σ),  ε[it] ~ (0, σ[i]²)"));
    blocks.add(
        new Block.Paragraph(
            "Each unit draws its own coefficients, independently of its regressors. Its errors are"
                + " serially uncorrelated, with a variance of their own, and have mean zero given"
                + " the regressors in all of its rows."));
    blocks.add(new Block.Heading("Estimation"));
    blocks.add(
        new Block.Equation(
            "\\hat\\beta = \\Big(\\sum_i W_i\\Big)^{-1} \\sum_i W_i b_i, \\qquad W_i ="
                + " (\\hat\\Sigma + V_i)^{-1}",
            "β = (sum W[i])⁻¹ sum W[i] b[i],  W[i] = (Σ + V[i])⁻¹"));
    blocks.add(
        new Block.Paragraph(
            "Here b is a unit's OLS estimate and V its covariance. Σ is the sample covariance of b"
                + " over units"
                + (fit.isCorrected() ? ", less the mean of V." : ".")));
    StataScript stata = new StataScript(spec);
    List<String> options = constant(spec);
    options.addAll(stata.errors());
    blocks.addAll(
        stata.blocks(
            StataScript.withOptions("xtrc " + stata.model(), options),
            fit.isCorrected()
                ? List.of("Stata does not take off the mean of V, so its figures differ.")
                : List.of()));
    return Report.showing(new Document(fit.estimation().title(), blocks));
  }

  private static List<Block> start(ModelSpec spec, List<Symbol> summands) {
    Frame frame = spec.frame();
    return new ArrayList<>(
        List.of(
            new Block.Heading("Model"),
            Symbols.equation(Symbols.dated(spec.formula().outcome()), summands),
            new Block.Paragraph(
                "Here i is "
                    + frame.unit()
                    + ", and t "
                    + frame.time().map(time -> "is " + time).orElse("counts its rows")
                    + ".")));
  }

  private static List<Symbol> fixedPart(ModelSpec spec, Estimation estimation) {
    List<Symbol> summands = new ArrayList<>();
    if (spec.formula().constant()) {
      summands.add(new Symbol("\\beta_0", "β0"));
    }
    summands.addAll(Symbols.weighted(regressors(spec, estimation)));
    if (spec.timeEffects()) {
      summands.add(new Symbol("\\delta_t", "δ[t]"));
    }
    return summands;
  }

  /** The formula's terms, without those that were dropped. */
  private static List<Symbol> regressors(ModelSpec spec, Estimation estimation) {
    Set<String> dropped =
        estimation.dropped().stream()
            .filter(some -> some.kind() == Dropped.Kind.REGRESSORS)
            .flatMap(some -> some.names().stream())
            .collect(Collectors.toSet());
    return spec.formula().terms().stream()
        .filter(term -> !dropped.contains(term.name()))
        .map(term -> Symbols.dated(term, spec.frame()))
        .toList();
  }

  private static List<Block> distribution(Layer layer, Symbol effect, String number) {
    String meaning =
        layer.effects().size() == 1
            ? "one random effect."
            : layer.effects().size()
                + " random effects, with "
                + switch (layer.term().covariance()) {
                  case UNSTRUCTURED -> "their own variances and correlations.";
                  case INDEPENDENT -> "their own variances, and uncorrelated.";
                  case EXCHANGEABLE -> "one variance and one correlation.";
                  case IDENTITY -> "one variance, and uncorrelated.";
                };
    return List.of(
        new Block.Paragraph(
            "Each of the "
                + layer.groups()
                + " groups of "
                + layer.term().name()
                + " has "
                + meaning),
        effect
            .then(
                " \\sim N(0, \\Sigma" + (number.isEmpty() ? "" : "_{" + number + "}") + ")",
                " ~ N(0, Σ" + number + ")")
            .displayed());
  }

  private static List<Block> likelihood(Mixed fit) {
    boolean restricted = fit.spec().restricted();
    return List.of(
        new Block.Heading("Estimation"),
        new Block.Paragraph(
            "With Z the columns that the effects multiply and G their covariance, the outcome has"
                + " the covariance V = ZGZ′ + σ²I. Given V, β is the GLS estimate, with residuals"
                + " e = y − Xβ. The variances minimise"),
        restricted
            ? new Block.Equation(
                "-2\\log L = \\log|V| + \\log|X'V^{-1}X| + e'V^{-1}e + (N-K)\\log 2\\pi",
                "−2 log L = log|V| + log|X′V⁻¹X| + e′V⁻¹e + (N − K) log 2π")
            : new Block.Equation(
                "-2\\log L = \\log|V| + e'V^{-1}e + N\\log 2\\pi",
                "−2 log L = log|V| + e′V⁻¹e + N log 2π"),
        new Block.Paragraph(
            restricted
                ? "REML allows for the K coefficients estimated. Its likelihoods compare only"
                    + " between models with the same regressors."
                : "ML understates the variances when groups are few; reml() corrects that."));
  }

  /** Stata nests each equation in the one before, and takes a crossed factor as _all: R.name. */
  private static List<Block> stata(Mixed fit) {
    ModelSpec spec = fit.spec().model();
    List<Layer> layers = fit.layers();
    List<Integer> finestFirst =
        IntStream.range(0, layers.size())
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(k -> layers.get(k).term().slopes().isEmpty())
                    .thenComparing(k -> -layers.get(k).groups()))
            .toList();
    List<Integer> chain = new ArrayList<>();
    for (int k : finestFirst) {
      if (chain.stream()
          .allMatch(
              j -> layers.get(j).nestedIn().contains(k) || layers.get(k).nestedIn().contains(j))) {
        chain.add(k);
      }
    }
    StataScript stata = new StataScript(spec);
    List<String> equations = new ArrayList<>();
    equations.add(StataScript.withOptions("mixed " + stata.model(), constant(spec)));
    for (int k : finestFirst) {
      RandomTerm term = layers.get(k).term();
      if (!chain.contains(k)) {
        if (!term.slopes().isEmpty()) {
          return List.of(
              new Block.Note("Stata's mixed has no direct form for slopes at two crossed levels."));
        }
        equations.add("_all: R." + stata.group(term.group()));
      }
    }
    chain.sort(Comparator.comparingInt(k -> layers.get(k).groups()));
    List<String> options = new ArrayList<>();
    String last = "";
    for (int k : chain) {
      if (!last.isEmpty()) {
        equations.add(StataScript.withOptions(last, options));
      }
      RandomTerm term = layers.get(k).term();
      last =
          stata.group(term.group())
              + ":"
              + term.slopes().stream()
                  .map(slope -> " " + stata.term(slope))
                  .collect(Collectors.joining());
      options = new ArrayList<>(term.intercept() ? List.of() : List.of("noconstant"));
      if (layers.get(k).effects().size() > 1) {
        options.add("covariance(" + term.covariance().name().toLowerCase(Locale.ROOT) + ")");
      }
    }
    options.add(fit.spec().restricted() ? "reml" : "mle");
    options.addAll(stata.errors());
    options.add("stddeviations");
    equations.add(StataScript.withOptions(last, options));
    return stata.blocks(
        String.join(" || ", equations),
        spec.errors() instanceof Errors.Default
            ? List.of()
            : List.of(
                fit.spec().restricted()
                    ? "Stata does not allow these errors with REML."
                    : "Stata also clusters the errors of the variance parameters."));
  }

  private static List<String> constant(ModelSpec spec) {
    return new ArrayList<>(spec.formula().constant() ? List.of() : List.of("noconstant"));
  }
}
