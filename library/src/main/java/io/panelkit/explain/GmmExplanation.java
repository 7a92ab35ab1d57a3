package io.panelkit.explain;

import io.panelkit.display.table.Block;
import io.panelkit.display.table.Document;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.dynamic.DynamicSpec;
import io.panelkit.estimate.gmm.GmmProblem;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.estimate.gmm.Instruments;
import io.panelkit.estimate.gmm.Instruments.Standard;
import io.panelkit.estimate.gmm.Instruments.Window;
import io.panelkit.estimate.gmm.MomentSystem;
import io.panelkit.estimate.gmm.Transform;
import io.panelkit.explain.Symbols.Symbol;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import io.panelkit.frame.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Explains a GMM fit from the same description that the engine solved. */
public final class GmmExplanation {
  private static final int MOST_STANDARD_SHOWN = 4;

  private final GmmSolution solution;
  private final GmmProblem problem;
  private final MomentSystem system;
  private final Frame frame;
  private final List<Block> blocks = new ArrayList<>();

  private GmmExplanation(GmmSolution solution) {
    this.solution = solution;
    this.problem = solution.problem();
    this.system = problem.system();
    this.frame = system.sample().frame();
  }

  /** A static model, for which Stata may have a command. */
  public static Document of(GmmSolution solution) {
    return of(solution, model(solution), StataGmm.ofStatic(solution.problem()));
  }

  public static Document of(GmmSolution solution, DynamicSpec spec) {
    return of(solution, model(solution), StataGmm.ofDynamic(solution.problem(), spec));
  }

  /** The explanation of a {@code model}, followed by the blocks that give its Stata command. */
  static Document of(GmmSolution solution, List<Block> model, List<Block> command) {
    GmmExplanation explanation = new GmmExplanation(solution);
    List<Block> blocks = explanation.blocks;
    blocks.add(new Block.Heading("Model"));
    blocks.addAll(model);
    explanation.transformations();
    blocks.add(new Block.Heading("Assumptions"));
    solution.problem().assumptions().forEach(sentence -> blocks.add(new Block.Paragraph(sentence)));
    explanation.moments();
    blocks.addAll(new InstrumentPicture(solution).blocks());
    explanation.estimator();
    blocks.addAll(command);
    return new Document(solution.problem().title() + ", explained", blocks);
  }

  private static List<Block> model(GmmSolution solution) {
    ModelSpec spec = solution.problem().spec();
    List<Term> kept = solution.regressors().stream().map(Variable::term).distinct().toList();
    List<Symbol> summands = new ArrayList<>();
    if (kept.contains(Variable.ONE)) {
      summands.add(new Symbol("\\alpha", "α"));
    }
    summands.addAll(
        Symbols.weighted(
            spec.formula().terms().stream()
                .filter(kept::contains)
                .map(term -> Symbols.dated(term, spec.frame()))
                .toList()));
    if (spec.timeEffects()) {
      summands.add(new Symbol("\\delta_t", "δ[t]"));
    }
    summands.add(new Symbol("\\eta_i + v_{it}", "η[i] + v[it]"));
    return List.of(
        Symbols.equation(Symbols.dated(spec.formula().outcome()), summands),
        new Block.Paragraph(
            "The unit i is given by "
                + spec.frame().unit()
                + spec.frame().time().map(time -> ", and the period by " + time).orElse("")
                + "; ηᵢ is the unit's effect, and vᵢₜ the error."));
  }

  private void transformations() {
    blocks.add(new Block.Heading("Transformation"));
    for (Transform equation : system.equations()) {
      boolean informative = system.informative().contains(equation);
      blocks.add(
          new Block.Paragraph(
              switch (equation) {
                case DIFFERENCES ->
                    "First differences remove ηᵢ. A difference needs two consecutive periods, and"
                        + " never bridges a gap.";
                case DEVIATIONS ->
                    "Forward orthogonal deviations remove ηᵢ: each row less the mean of the unit's"
                        + " m later rows, rescaled so that uncorrelated errors stay so.";
                case LEVELS ->
                    informative
                        ? "The equation in levels keeps ηᵢ in its error."
                        : "The equation in levels is used only to recover the constant.";
                case MEANS ->
                    "The equation in unit means keeps ηᵢ in its error, and carries all that differs"
                        + " between units.";
              }));
      if (equation == Transform.DIFFERENCES) {
        blocks.add(
            new Block.Equation("\\Delta v_{it} = v_{it} - v_{i,t-1}", "Δv[it] = v[it] - v[i,t-1]"));
      } else if (equation == Transform.DEVIATIONS) {
        blocks.add(
            new Block.Equation(
                "v^{*}_{it} = \\sqrt{\\frac{m}{m+1}}\\,\\Big(v_{it} - \\frac{1}{m}\\sum_{s>t}"
                    + " v_{is}\\Big)",
                "v*[it] = sqrt(m/(m+1)) (v[it] - mean of the m later v[is])"));
      }
    }
  }

  private void moments() {
    blocks.add(new Block.Heading("Moment conditions"));
    List<Symbol> lines = new ArrayList<>();
    system.windows().forEach(window -> lines.add(condition(window)));
    Map<Set<Transform>, List<Term>> standard = new LinkedHashMap<>();
    for (Instruments block : system.instruments()) {
      if (block instanceof Standard one) {
        standard
            .computeIfAbsent(one.equations(), key -> new ArrayList<>())
            .add(one.variable().term());
      }
    }
    standard.forEach(
        (equations, terms) -> lines.add(condition(equations, terms.stream().distinct().toList())));
    Symbol all = lines.stream().reduce((a, b) -> a.then(" \\\\ ", "\n").then(b)).orElseThrow();
    blocks.add(all.after("\\begin{aligned}", "").then("\\end{aligned}", "").displayed());
  }

  /**
   * An orthogonal deviation is written at its own period, one before the date that lags count from.
   */
  private Symbol condition(Window window) {
    long offset = window.equation() == Transform.DEVIATIONS ? 1 : 0;
    boolean single = window.from() == window.to();
    Symbol variable;
    if (window.equation() == Transform.MEANS) {
      variable = Symbols.at(window.variable(), 0, lag -> lag == 0 ? "is" : "i,s-" + lag);
    } else if (single) {
      variable =
          window.variable().name().equals(Formula.CONSTANT)
              ? new Symbol("1", "1")
              : Symbols.dated(window.variable(), window.from() - offset);
    } else {
      variable =
          Symbols.at(
              window.variable(),
              0,
              lag -> "i,t-s" + (lag == 0 ? "" : (lag > 0 ? "-" : "+") + Math.abs(lag)));
    }
    List<String> bounds = new ArrayList<>();
    if (window.from() > -Instruments.OPEN && !single) {
      bounds.add("s ≥ " + (window.from() - offset));
    }
    if (window.to() < Instruments.OPEN && !single) {
      bounds.add("s ≤ " + (window.to() - offset));
    }
    String range = single ? "" : bounds.isEmpty() ? "every s" : String.join(", ", bounds);
    String periods =
        window.equation() == Transform.MEANS ? "" : window.collapsed() ? "summed over t" : "each t";
    String plain =
        Stream.of(range, periods).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
    String latex =
        bounds.isEmpty()
            ? "\\text{" + plain + "}"
            : range.replace("≥", "\\ge").replace("≤", "\\le") + "\\text{, " + periods + "}";
    return expectation(variable.then("\\,", " ").then(error(window.equation())))
        .then(" && " + latex, "   " + plain);
  }

  private Symbol condition(Set<Transform> equations, List<Term> terms) {
    Symbol product =
        equations.stream()
            .sorted()
            .map(
                equation ->
                    transformed(new Symbol("z_{it}", "z[it]"), equation)
                        .then("\\,", " ")
                        .then(error(equation)))
            .reduce((a, b) -> a.then(" + ", " + ").then(b))
            .orElseThrow();
    Symbol list =
        terms.stream()
            .limit(MOST_STANDARD_SHOWN)
            .map(
                term ->
                    term.equals(Variable.ONE) ? new Symbol("1", "1") : Symbols.dated(term, frame))
            .reduce((a, b) -> a.then(",\\ ", ", ").then(b))
            .orElseThrow();
    boolean summed = !equations.equals(Set.of(Transform.MEANS));
    return expectation(summed ? product.after("\\textstyle\\sum_t ", "Σt ") : product)
        .then(" && z_{it} = ", "   z[it] = ")
        .then(terms.size() > MOST_STANDARD_SHOWN ? list.then(",\\ \\dots", ", …") : list);
  }

  private static Symbol transformed(Symbol symbol, Transform equation) {
    return switch (equation) {
      case DIFFERENCES -> symbol.after("\\Delta ", "Δ");
      case DEVIATIONS -> symbol.then("^{*}", "*");
      case LEVELS -> symbol;
      case MEANS -> new Symbol("\\bar z_i", "mean(z)[i]");
    };
  }

  private static Symbol error(Transform equation) {
    return switch (equation) {
      case DIFFERENCES -> new Symbol("\\Delta v_{it}", "Δv[it]");
      case DEVIATIONS -> new Symbol("v^{*}_{it}", "v*[it]");
      case LEVELS -> new Symbol("(\\eta_i + v_{it})", "(η[i] + v[it])");
      case MEANS -> new Symbol("(\\eta_i + \\bar v_i)", "(η[i] + mean(v)[i])");
    };
  }

  private Symbol expectation(Symbol inside) {
    boolean corrected = !system.corrections().isEmpty();
    return inside
        .after("E\\big[", "E[")
        .then(
            corrected ? "\\big] &= 0 \\text{ at the true regressors}" : "\\big] &= 0",
            corrected ? "] = 0 at the true regressors" : "] = 0");
  }

  private void estimator() {
    blocks.add(new Block.Heading("Estimation"));
    if (!system.corrections().isEmpty()) {
      blocks.add(
          new Block.Equation(
              "\\hat\\beta = \\Big(\\sum_i X_i'X_i - N\\Omega\\Big)^{-1} \\sum_i X_i'y_i",
              "b = (Σ X'X - NΩ)⁻¹ Σ X'y"));
      blocks.add(
          new Block.Paragraph(
              "Ω holds the variances of the measurement errors, doubled in first differences, and N"
                  + " counts the equation's rows."));
      return;
    }
    blocks.add(
        new Block.Equation(
            "\\hat\\beta = (Q'WQ)^{-1} Q'W \\sum_i Z_i'y_i, \\qquad Q = \\sum_i Z_i'X_i",
            "b = (Q'WQ)⁻¹ Q'W Σ Z'y,   Q = Σ Z'X"));
    if (solution.overidentifying() == 0) {
      blocks.add(
          new Block.Paragraph(
              "The model is just identified, so the weight W makes no difference."));
      return;
    }
    boolean banded =
        system.weight() != MomentSystem.Weight.IDENTITY
            && system.equations().contains(Transform.DIFFERENCES);
    String h =
        (banded
                ? "H has 2 on its diagonal and −1 beside it in the differenced rows"
                    + (system.equations().size() > 1 ? ", and is the identity in the others" : "")
                : "H is the identity")
            + (system.weight() == MomentSystem.Weight.FULL
                ? ", with the transformation's matrix linking the two equations."
                : ".");
    blocks.add(
        new Block.Paragraph(
            "The first step weights by W = (Σ Zᵢ′HZᵢ)⁻¹. "
                + h
                + switch (problem.options().weighting()) {
                  case ONE_STEP -> "";
                  case TWO_STEP ->
                      " The second step weights by W = (Σ Zᵢ′eᵢeᵢ′Zᵢ)⁻¹, with the first step's"
                          + " residuals eᵢ.";
                  case ITERATED ->
                      " Each later step weights by W = (Σ Zᵢ′eᵢeᵢ′Zᵢ)⁻¹, with the residuals eᵢ of"
                          + " the step before, until the estimates settle.";
                  case HAC ->
                      " The second step weights by the inverse of a HAC covariance, which takes all"
                          + " the rows as one time series.";
                }));
  }
}
