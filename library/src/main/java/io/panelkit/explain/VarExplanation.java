package io.panelkit.explain;

import io.panelkit.base.Names;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Document;
import io.panelkit.estimate.gmm.GmmSolution;
import io.panelkit.estimate.var.LoveVar;
import io.panelkit.estimate.var.VarSpec;
import io.panelkit.formula.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Explains a panel VAR. */
public final class VarExplanation {
  private VarExplanation() {}

  public static Document gmm(VarSpec spec, GmmSolution solution) {
    return GmmExplanation.of(solution, model(spec), StataGmm.ofVar(spec));
  }

  public static Document love(VarSpec spec) {
    List<Block> blocks =
        new ArrayList<>(List.of(new Block.Warning(LoveVar.WARNING), new Block.Heading("Model")));
    blocks.addAll(model(spec));
    blocks.add(new Block.Heading("Method"));
    blocks.add(
        new Block.Paragraph(
            "Each variable is put in forward orthogonal deviations h over its own values. The"
                + " regressors are lags of h, and the instruments are the same lags of y."));
    blocks.add(
        new Block.Equation(
            "\\hat\\beta = \\Big(\\sum z_{it}x_{it}'\\Big)^{-1} \\sum z_{it}h_{it}",
            "b = (Σ z x' over all rows)⁻¹ (Σ z h over the rows that have h)"));
    blocks.add(
        new Block.Paragraph(
            "A lag of h is not the deviation of the lagged variable, and each unit's last row"
                + " enters the first sum but not the second. Neither gap closes as units are"
                + " added."));
    blocks.add(new Block.Heading("In Stata"));
    blocks.add(
        new Block.Code(
            spec.names().stream().map(name -> "helm " + name + "\n").collect(Collectors.joining())
                + "pvar "
                + String.join(" ", spec.names())
                + ", lag("
                + spec.lags()
                + ") gmm"));
    return new Document("Panel VAR by Love's method, explained", blocks);
  }

  private static List<Block> model(VarSpec spec) {
    Symbols.Symbol vector =
        spec.variables().stream()
            .map(Symbols::dated)
            .reduce((a, b) -> a.then(",\\ ", ", ").then(b))
            .orElseThrow();
    boolean exogenous = !spec.exogenous().isEmpty();
    boolean time = spec.has(VarSpec.Switch.TIME_EFFECTS);
    String latex =
        "y_{it} = \\sum_{j=1}^{"
            + spec.lags()
            + "} A_j\\,y_{i,t-j}"
            + (exogenous ? " + B x_{it}" : "")
            + (time ? " + \\delta_t" : "")
            + " + \\eta_i + v_{it}, \\qquad y_{it} = (";
    String plain =
        "y[it] = Σ A[j] y[i,t-j], j = 1…"
            + spec.lags()
            + (exogenous ? " + B x[it]" : "")
            + (time ? " + δ[t]" : "")
            + " + η[i] + v[it],   y[it] = (";
    return List.of(
        vector.after(latex, plain).then(")'", ")'").displayed(),
        new Block.Paragraph(
            "Here ηᵢ and vᵢₜ have an entry for each equation."
                + (exogenous
                    ? " The exogenous regressors x are "
                        + Names.list(spec.exogenous().stream().map(Term::name).toList())
                        + "."
                    : "")));
  }
}
