package io.panelkit.explain;

import io.panelkit.display.table.Block;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a model for Stata. What a variable list cannot express is generated first. */
final class StataSyntax {
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]{0,31}");

  private final ModelSpec spec;
  private final Map<String, String> made = new LinkedHashMap<>();
  private final List<String> preparation = new ArrayList<>();

  StataSyntax(ModelSpec spec) {
    this.spec = spec;
  }

  /** The outcome, the regressors and the {@code if} condition. */
  String model() {
    Formula formula = spec.formulaWithDummies();
    return Stream.concat(
                Stream.of(variable(formula.outcome())), formula.terms().stream().map(this::term))
            .collect(Collectors.joining(" "))
        + spec.frame().condition().map(text -> " if " + text.replace('\'', '"')).orElse("");
  }

  String term(Term term) {
    return term.atoms().stream()
        .map(
            atom ->
                (atom.level() != null
                        ? atom.level() + "."
                        : atom.factor() || spec.frame().isText(atom.expression())
                            ? "i."
                            : term.atoms().size() > 1 ? "c." : "")
                    + variable(atom.expression()))
        .collect(Collectors.joining("#"));
  }

  /** One variable whose values name the groups. */
  String group(List<Expression> columns) {
    String list = columns.stream().map(this::variable).collect(Collectors.joining(" "));
    return columns.size() == 1 ? list : make("egen %s = group(" + list + ")");
  }

  /** The option for the errors, or nothing for the default. */
  List<String> errors() {
    Errors errors = spec.errors();
    if (errors instanceof Errors.Clustered clustered) {
      return List.of("vce(cluster " + group(clustered.by()) + ")");
    }
    if (errors instanceof Errors.Bootstrap bootstrap) {
      return List.of("vce(bootstrap, reps(" + bootstrap.replications() + "))");
    }
    return errors instanceof Errors.Default
        ? List.of()
        : List.of(errors instanceof Errors.Jackknife ? "vce(jackknife)" : "vce(robust)");
  }

  /** {@code command, options}. */
  static String withOptions(String command, List<String> options) {
    return options.isEmpty() ? command : command + ", " + String.join(" ", options);
  }

  /** The heading and the commands, ending in {@code command}, with any remarks beneath. */
  List<Block> blocks(String command, List<String> remarks) {
    Frame frame = spec.frame();
    List<String> lines = new ArrayList<>();
    lines.add("xtset " + frame.unit() + frame.time().map(time -> " " + time).orElse(""));
    lines.addAll(preparation);
    lines.add(command);
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Heading("In Stata"));
    blocks.add(new Block.Code(String.join("\n", lines)));
    remarks.forEach(remark -> blocks.add(new Block.Note(remark)));
    if (spec.errors() instanceof Errors.Arellano) {
      blocks.add(new Block.Note("Stata multiplies this fit's covariance by G/(G − 1)."));
    }
    return blocks;
  }

  String variable(Expression expression) {
    if (expression instanceof Expression.Shift shift) {
      String name = shift.name();
      return shift.of() instanceof Expression.Reference && !spec.frame().isText(shift.of())
          ? name.replace("`", "")
          : shifted(shift);
    }
    if (expression instanceof Expression.Reference) {
      String name =
          NAME.matcher(expression.name()).matches()
              ? expression.name()
              : expression.name().replace("`", "").replaceAll("[^\\p{L}\\p{N}_]", "_");
      return spec.frame().isText(expression) ? make("egen %s = group(" + name + ")") : name;
    }
    return make("generate double %s = " + expression.name().replace('\'', '"'));
  }

  private String shifted(Expression.Shift shift) {
    String lag = shift.lag() == 0 ? "" : (shift.lag() > 0 ? "L" : "F") + Math.abs(shift.lag());
    return lag
        + (shift.differences() == 0 ? "" : "D" + shift.differences())
        + "."
        + variable(shift.of());
  }

  private String make(String template) {
    if (!made.containsKey(template)) {
      String name = "_v" + (made.size() + 1);
      made.put(template, name);
      preparation.add(template.replaceFirst("%s", name));
    }
    return Objects.requireNonNull(made.get(template));
  }
}
