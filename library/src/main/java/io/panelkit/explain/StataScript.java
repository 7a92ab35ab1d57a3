package io.panelkit.explain;

import io.panelkit.display.table.Block;
import io.panelkit.formula.Expression;
import io.panelkit.formula.ExpressionParser;
import io.panelkit.formula.Operator;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Writes a model's variables as Stata does. What a command cannot take as it stands, such as a
 * logarithm, becomes a variable that is generated first.
 */
final class StataScript {
  private final Frame frame;
  private final Set<String> preamble = new LinkedHashSet<>();

  StataScript(Frame frame) {
    this.frame = frame;
    preamble.add(
        "xtset " + name(frame.unit()) + frame.time().map(time -> " " + name(time)).orElse(""));
  }

  /** A variable, or a lag or difference of one. */
  String variable(Expression expression) {
    if (expression instanceof Expression.Shift shift) {
      return new Expression.Shift(
              shift.lag(), shift.differences(), new Expression.Reference(variable(shift.of())))
          .name();
    }
    String name = name(expression.name());
    if (!(expression instanceof Expression.Reference)) {
      preamble.add("generate double " + name + " = " + arithmetic(expression));
    }
    return name;
  }

  /** Terms for a command that takes factor variables. */
  String terms(List<Term> terms) {
    return terms.stream()
        .map(
            term ->
                term.atoms().stream()
                    .map(atom -> prefix(atom, term) + variable(atom.expression()))
                    .collect(Collectors.joining("#")))
        .collect(Collectors.joining(" "));
  }

  /** Terms for a command that takes plain variables only. */
  String columns(List<Term> terms) {
    return terms.stream().map(this::column).collect(Collectors.joining(" "));
  }

  /**
   * The {@code if} of the command. A missing value fails a condition here, but is large in Stata.
   */
  String condition() {
    return frame
        .condition()
        .map(text -> " if " + arithmetic(ExpressionParser.parse(text, frame.names())))
        .orElse("");
  }

  /** The whole script, under its heading, with a remark if there is one. */
  List<Block> blocks(String command, String remark) {
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Heading("In Stata"),
                new Block.Code(String.join("\n", preamble) + "\n" + command)));
    if (!remark.isEmpty()) {
      blocks.add(new Block.Note(remark));
    }
    return blocks;
  }

  private String column(Term term) {
    Term.Atom first = term.atoms().get(0);
    if (term.atoms().size() == 1 && !isFactor(first)) {
      return variable(first.expression());
    }
    String stub = name(term.name());
    if (term.atoms().stream().noneMatch(atom -> isFactor(atom) && atom.level() == null)) {
      preamble.add(
          "generate double "
              + stub
              + " = "
              + term.atoms().stream()
                  .map(
                      atom ->
                          atom.level() == null
                              ? variable(atom.expression())
                              : "(" + variable(atom.expression()) + " == " + atom.level() + ")")
                  .collect(Collectors.joining(" * ")));
      return stub;
    }
    preamble.add(
        term.atoms().size() == 1
            ? "tabulate " + variable(first.expression()) + ", generate(" + stub + "_)"
            : "fvrevar " + terms(List.of(term)) + ", stub(" + stub + "_)");
    return stub + "_*";
  }

  private String prefix(Term.Atom atom, Term term) {
    return atom.level() != null
        ? atom.level() + "."
        : isFactor(atom) ? "i." : term.atoms().size() > 1 ? "c." : "";
  }

  private boolean isFactor(Term.Atom atom) {
    return atom.factor() || frame.isText(atom.expression());
  }

  private String arithmetic(Expression expression) {
    if (expression instanceof Expression.Binary binary) {
      String left = operand(binary.left());
      String right = operand(binary.right());
      return binary.operator() == Operator.REMAINDER
          ? "mod(" + left + ", " + right + ")"
          : left + " " + binary.operator().symbol() + " " + right;
    }
    if (expression instanceof Expression.Call call) {
      return call.function().symbol() + "(" + arithmetic(call.argument()) + ")";
    }
    if (expression instanceof Expression.Quoted quoted) {
      return "\"" + quoted.text() + "\"";
    }
    return expression instanceof Expression.Constant ? expression.name() : variable(expression);
  }

  private String operand(Expression expression) {
    return expression instanceof Expression.Binary
        ? "(" + arithmetic(expression) + ")"
        : arithmetic(expression);
  }

  private static String name(String text) {
    String name = text.replaceAll("[^\\p{L}\\p{N}_]+", "_").replaceAll("(?<=.)_$", "");
    return name.equals(text) || !Character.isDigit(name.charAt(0)) ? name : "_" + name;
  }
}
