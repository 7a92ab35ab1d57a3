package io.panelkit.explain;

import io.panelkit.base.Dropped;
import io.panelkit.base.Names;
import io.panelkit.display.Report;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Document;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.linear.Method;
import io.panelkit.estimate.linear.StaticSpec;
import io.panelkit.explain.Symbols.Symbol;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The static model that was estimated, built from its specification. */
public final class StaticExplanation {
  private final StaticSpec spec;
  private final ModelSpec model;
  private final Method method;
  private final Estimation fit;
  private final List<Block> blocks = new ArrayList<>();

  private StaticExplanation(StaticSpec spec, Estimation fit) {
    this.spec = spec;
    this.model = spec.model();
    this.method = spec.method();
    this.fit = fit;
  }

  public static Report of(StaticSpec spec, Estimation fit) {
    StaticExplanation explanation = new StaticExplanation(spec, fit);
    explanation.equation();
    explanation.transformation();
    explanation.assumptions();
    explanation.moments();
    explanation.blocks.addAll(StaticCommand.of(spec));
    return Report.showing(new Document(spec.title() + ", explained", explanation.blocks));
  }

  private void equation() {
    Set<String> dropped =
        fit.dropped().stream()
            .filter(d -> d.kind() == Dropped.Kind.REGRESSORS)
            .flatMap(d -> d.names().stream())
            .collect(Collectors.toSet());
    List<Symbol> summands = new ArrayList<>();
    if (fit.coefficients().terms().contains(Formula.CONSTANT)) {
      summands.add(
          method.differences() ? new Symbol("\\alpha\\,t", "α t") : new Symbol("\\alpha", "α"));
    }
    summands.addAll(
        Symbols.weighted(
            model.formula().terms().stream()
                .filter(term -> !dropped.contains(term.name()))
                .map(term -> Symbols.dated(term, model.frame()))
                .toList()));
    if (method == Method.MUNDLAK) {
      summands.add(new Symbol("\\bar{x}_i'\\pi", "mean(x)[i]′π"));
    }
    if (model.timeEffects()) {
      summands.add(new Symbol("\\lambda_t", "λ[t]"));
    }
    model
        .absorbed()
        .forEach(
            factor -> summands.add(Symbols.dated(factor).after("\\delta(", "δ(").then(")", ")")));
    if (method != Method.POOLED) {
      summands.add(new Symbol("u_i", "u[i]"));
    }
    summands.add(new Symbol("e_{it}", "e[it]"));
    blocks.add(new Block.Heading("Model"));
    blocks.add(Symbols.equation(Symbols.dated(model.formula().outcome()), summands));
    say(
        "The units i are given by "
            + model.frame().unit()
            + ", and t runs over "
            + model.frame().time().map(time -> "the periods in " + time).orElse("a unit's rows")
            + "."
            + (method == Method.POOLED
                ? ""
                : " The unit effect u is whatever stays the same within a unit and is not among the"
                    + " regressors.")
            + (model.timeEffects() ? " λ is an effect for each period." : "")
            + (model.absorbed().isEmpty() ? "" : " δ is an effect for each level of its factor.")
            + " Below, y is the outcome and x holds the regressors.");
    fit.dropped().stream()
        .filter(d -> d.kind() == Dropped.Kind.REGRESSORS)
        .forEach(d -> say("Not estimated: " + d + "."));
  }

  private void transformation() {
    blocks.add(new Block.Heading("Transformation"));
    boolean more = spec.absorbsPeriods() || !model.absorbed().isEmpty();
    switch (method) {
      case POOLED ->
          say(
              more
                  ? "The absorbed effects are projected out of every variable. There is no unit"
                      + " effect."
                  : "None: every row is used as it is, and any unit effect stays in the error.");
      case WITHIN, LSDV -> {
        show("\\tilde{x}_{it} = x_{it} - \\bar{x}_i", "x~[it] = x[it] − mean(x)[i]");
        say(
            "Subtracting each unit's mean removes u, and with it anything that is constant within"
                + " units. The slopes are those of a regression with a dummy for each unit."
                + (more
                    ? " The other effects are then projected out exactly, which subtracting their"
                        + " means would do only in a balanced panel."
                    : ""));
      }
      case BETWEEN -> {
        show("\\tilde{x}_i = \\bar{x}_i = \\frac{1}{T_i}\\sum_t x_{it}", "x~[i] = mean(x)[i]");
        say(
            "Each unit becomes one row, however many it had. All variation within units is"
                + " discarded, and u stays in the error.");
      }
      case DIFFERENCES, DIFFERENCES_WITH_CONSTANT -> {
        show("\\tilde{x}_{it} = x_{it} - x_{i,t-1}", "x~[it] = x[it] − x[i,t-1]");
        say(
            "Differencing removes u. Only consecutive periods are differenced, so a row after a gap"
                + " is lost, as is each unit's first.");
      }
      case ORTHOGONAL -> {
        show(
            "\\tilde{x}_{it} = \\sqrt{\\frac{m}{m+1}}\\Big(x_{it} - \\frac{1}{m}\\sum_{s>t}"
                + " x_{is}\\Big)",
            "x~[it] = √(m/(m + 1)) (x[it] − mean of the m later rows)");
        say(
            "Subtracting the mean of a unit's m later rows removes u, and leaves uncorrelated"
                + " errors uncorrelated.");
      }
      case KIEFER -> {
        show("\\tilde{x}_i = (A_i \\Omega A_i')^{-1/2} A_i x_i", "x~[i] = (A Ω A′)^(-1/2) A x[i]");
        say(
            "A takes contrasts of a unit's rows, which removes u. Ω is the errors' covariance over"
                + " time, estimated from the within residuals.");
      }
      default -> {
        show(
            "\\tilde{x}_{it} = x_{it} - \\theta_i \\bar{x}_i, \\qquad \\theta_i = 1 -"
                + " \\frac{\\sigma_e}{\\sqrt{T_i \\sigma_u^2 + \\sigma_e^2}}",
            "x~[it] = x[it] − θ[i] mean(x)[i],  θ[i] = 1 − σ_e / √(T[i] σ_u² + σ_e²)");
        say(
            "Subtracting a share θ of each unit's mean makes the errors uncorrelated. A θ of 0"
                + " gives pooled least squares and 1 gives within; here it is "
                + Stream.of("theta_min", "theta_max")
                    .map(name -> String.format(Locale.ROOT, "%.3f", fit.stats().get(name)))
                    .distinct()
                    .collect(Collectors.joining(" to "))
                + "."
                + (method == Method.RANDOM_ML
                    ? " The variances maximise the Gaussian likelihood."
                    : ""));
      }
    }
    model
        .weights()
        .ifPresent(column -> say("Every mean and sum is weighted by " + column.name() + "."));
  }

  private void assumptions() {
    blocks.add(new Block.Heading("Assumptions"));
    boolean instrumented = !model.iv().isEmpty();
    String z = instrumented ? "z" : "x";
    String subject = instrumented ? "instruments" : "regressors";
    if (instrumented) {
      say(
          "The instruments z are "
              + names(model.iv().instruments())
              + " and every regressor but "
              + names(model.iv().endogenous())
              + ". After the transformation they must still predict "
              + names(model.iv().endogenous())
              + ".");
    }
    if (method == Method.POOLED) {
      show("E[" + z + "_{it}\\,e_{it}] = 0", "E[" + z + "[it] e[it]] = 0");
      say(
          "The "
              + subject
              + " are uncorrelated with the error of the same row, including any unit effect in"
              + " it.");
    } else {
      show(
          "E[e_{it} \\mid " + z + "_{i1}, \\ldots, " + z + "_{iT}, u_i] = 0",
          "E[e[it] | " + z + "[i1], …, " + z + "[iT], u[i]] = 0");
      say(
          "Strict exogeneity: the error is unrelated to the "
              + subject
              + " of every period, so today's shock cannot move their later values.");
      say(effectAssumption(subject));
    }
    say(errorAssumption());
  }

  private String effectAssumption(String subject) {
    if (method.removesEffects()) {
      return "The effect u may be correlated with the regressors in any way.";
    }
    if (method == Method.MUNDLAK) {
      return "The effect may be correlated with the regressors through their means. Random effects"
          + " are the case π = 0.";
    }
    if (method.hasInternalInstruments()) {
      return "The effect u may be correlated with "
          + names(spec.correlated())
          + ", and with no other regressor."
          + (method == Method.HAUSMAN_TAYLOR
              ? ""
              : " The others are uncorrelated with it in each period, and not only on average.")
          + (method == Method.BREUSCH_MIZON_SCHMIDT
              ? " The correlation of those named is the same in every period."
              : "");
    }
    return "The effect u is uncorrelated with the " + subject + ". hausman() tests this.";
  }

  private String errorAssumption() {
    Errors errors = model.errors();
    String allowed = "The standard errors allow for heteroskedasticity";
    if (errors instanceof Errors.Default) {
      return method == Method.KIEFER
          ? "The standard errors need independent units that share one covariance over time."
          : "The standard errors are classical: they need the transformed errors to be uncorrelated"
              + " and of equal variance. cluster() relaxes that.";
    }
    if (errors instanceof Errors.DriscollKraay) {
      return allowed
          + ", for any correlation across units, and for correlation over time that dies out. They"
          + " need many periods.";
    }
    if (errors instanceof Errors.Robust && !method.robustMeansClustered()) {
      return allowed + ", but for no correlation between rows.";
    }
    String by =
        errors instanceof Errors.Clustered clusters
            ? clusters.by().stream().map(Expression::name).collect(Collectors.joining(" or "))
            : model.frame().unit();
    return allowed
        + " and for any correlation between rows with the same "
        + by
        + ". They need many such clusters.";
  }

  private void moments() {
    blocks.add(new Block.Heading("Moment conditions"));
    boolean instrumented = fit.stats().containsKey("instruments");
    String z = instrumented ? "z" : "x";
    boolean perUnit = method == Method.BETWEEN || method == Method.KIEFER;
    String at = perUnit ? "i" : "it";
    String prime = method == Method.KIEFER ? "'" : "";
    String own = method == Method.KIEFER ? "" : "'";
    show(
        "E\\Big["
            + (perUnit ? "" : "\\sum_t ")
            + "\\tilde{"
            + z
            + "}_{"
            + at
            + "}"
            + prime
            + "\\,(\\tilde{y}_{"
            + at
            + "} - \\tilde{x}_{"
            + at
            + "}"
            + own
            + "\\beta)\\Big] = 0",
        "E["
            + (perUnit ? "" : "Σ_t ")
            + z
            + "~["
            + at
            + "] (y~["
            + at
            + "] − x~["
            + at
            + "]′β)] = 0");
    if (!instrumented) {
      say(
          "A tilde marks a transformed variable. There is one condition for each coefficient, and"
              + " least squares on the transformed rows solves them.");
      return;
    }
    String instruments =
        switch (method) {
          case EC2SLS -> "each instrument's deviation from its unit's mean, and that mean";
          case HAUSMAN_TAYLOR ->
              "every regressor's deviation from its unit's mean, and the means of the uncorrelated"
                  + " ones";
          case AMEMIYA_MACURDY ->
              "every regressor's deviation from its unit's mean, and the uncorrelated ones' values"
                  + " in each period";
          case BREUSCH_MIZON_SCHMIDT ->
              "every regressor's deviation from its unit's mean in each period, and the means of"
                  + " the uncorrelated ones";
          default -> "the instruments, transformed as the regressors are";
        };
    say(
        "A tilde marks a transformed variable, and z holds "
            + instruments
            + ". There are "
            + Names.number(fit.stats().getOrDefault("instruments", 0.0))
            + " conditions, which two-stage least squares combines.");
  }

  private static String names(List<Term> terms) {
    return Names.list(terms.stream().map(Term::name).toList());
  }

  private void say(String text) {
    blocks.add(new Block.Paragraph(text));
  }

  private void show(String latex, String plain) {
    blocks.add(new Block.Equation(latex, plain));
  }
}
