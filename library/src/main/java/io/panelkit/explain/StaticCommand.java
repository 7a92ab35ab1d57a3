package io.panelkit.explain;

import io.panelkit.base.VarianceComponents;
import io.panelkit.display.table.Block;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.estimate.linear.Method;
import io.panelkit.estimate.linear.StaticSpec;
import io.panelkit.formula.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The Stata command that gives a static fit, where Stata has one. */
final class StaticCommand {
  private final StaticSpec spec;
  private final ModelSpec model;
  private final Method method;
  private final boolean instrumented;
  private final StataScript stata;
  private final List<String> options = new ArrayList<>();

  private StaticCommand(StaticSpec spec) {
    this.spec = spec;
    this.model = spec.model();
    this.method = spec.method();
    this.stata = new StataScript(model);
    this.instrumented = !model.iv().isEmpty();
  }

  static List<Block> of(StaticSpec spec) {
    StaticCommand command = new StaticCommand(spec);
    Block heading = new Block.Heading("In Stata");
    Optional<String> name = command.name();
    if (name.isEmpty() || !command.addErrors(name.get())) {
      return List.of(
          heading,
          new Block.Paragraph(
              "Stata's official commands do not offer this estimator with these options."));
    }
    return command.stata.blocks(command.line(name.get()), command.remarks());
  }

  /** The command's name. Its options are noted on the way. */
  private Optional<String> name() {
    List<String> absorbed =
        new ArrayList<>(model.absorbed().stream().map(stata::variable).toList());
    if (method == Method.LSDV) {
      absorbed.add(0, model.frame().unit());
    }
    boolean plain = model.formula().constant();
    if (!absorbed.isEmpty()) {
      return with(
          !instrumented && plain,
          method == Method.WITHIN ? "xtreg" : "areg",
          (method == Method.WITHIN ? "fe " : "") + "absorb(" + String.join(" ", absorbed) + ")");
    }
    String xt = instrumented ? "xtivreg" : "xtreg";
    String simple = instrumented ? "ivregress 2sls" : "regress";
    String small = instrumented ? "small " : "";
    return switch (method) {
      case POOLED -> with(true, simple, small + (plain ? "" : "noconstant"));
      case DIFFERENCES ->
          instrumented && model.weights().isEmpty()
              ? with(true, xt, "fd noconstant")
              : with(true, simple, small + "noconstant");
      case DIFFERENCES_WITH_CONSTANT ->
          instrumented && model.weights().isEmpty()
              ? with(true, xt, "fd")
              : with(true, simple, small);
      case WITHIN -> with(!instrumented || model.weights().isEmpty(), xt, "fe");
      case BETWEEN -> with(plain, xt, "be");
      case RANDOM -> componentsOption().flatMap(option -> with(plain, xt, "re " + option));
      case EC2SLS -> with(plain, xt, "re ec2sls");
      case RANDOM_ML -> with(true, xt, plain ? "mle" : "mle noconstant");
      case MUNDLAK -> with(plain, xt, "cre");
      case HAUSMAN_TAYLOR, AMEMIYA_MACURDY ->
          with(
              true,
              "xthtaylor",
              "endog("
                  + stata.terms(spec.correlated())
                  + ")"
                  + (method == Method.HAUSMAN_TAYLOR ? "" : " amacurdy"));
      default -> Optional.empty();
    };
  }

  private Optional<String> componentsOption() {
    return Optional.ofNullable(
        (instrumented
                ? Map.of(VarianceComponents.SWAMY_ARORA, "", VarianceComponents.UNADJUSTED, "nosa")
                : Map.of(VarianceComponents.HARMONIC, "", VarianceComponents.SWAMY_ARORA, "sa"))
            .get(spec.components()));
  }

  private Optional<String> with(boolean offered, String name, String option) {
    options.add(option.strip());
    return offered ? Optional.of(name) : Optional.empty();
  }

  /** Notes the option for the standard errors, and says whether the command has one. */
  private boolean addErrors(String command) {
    Errors errors = model.errors();
    String unit = model.frame().unit();
    String byUnit = command.startsWith("xt") ? "" : "cluster(" + unit + ")";
    if (errors instanceof Errors.Jackknife) {
      options.add("vce(jackknife" + (byUnit.isEmpty() ? "" : ", " + byUnit) + ")");
    } else if (errors instanceof Errors.Bootstrap bootstrap) {
      options.add(
          "vce(bootstrap, " + (byUnit + " reps(" + bootstrap.replications() + ")").strip() + ")");
    } else if (errors instanceof Errors.Robust) {
      options.add(method.robustMeansClustered() ? "vce(cluster " + unit + ")" : "vce(robust)");
      return method != Method.BETWEEN;
    } else if (errors instanceof Errors.Clustered clusters) {
      options.add(
          "vce(cluster "
              + clusters.by().stream().map(stata::variable).collect(Collectors.joining(" "))
              + ")");
      return method != Method.BETWEEN
          && (clusters.by().size() == 1
              || command.equals("regress")
              || method == Method.LSDV
              || (method == Method.WITHIN && !instrumented));
    }
    return !(errors instanceof Errors.Arellano || errors instanceof Errors.DriscollKraay);
  }

  private String line(String command) {
    boolean differenced = method.differences() && !command.startsWith("xt");
    UnaryOperator<String> wrap = list -> differenced ? "D.(" + list + ")" : list;
    List<Term> exogenous =
        model.formulaWithDummies().terms().stream()
            .filter(term -> !model.iv().endogenous().contains(term))
            .toList();
    String variables =
        wrap.apply(
            (stata.variable(model.formula().outcome()) + " " + stata.terms(exogenous)).strip());
    if (instrumented) {
      variables +=
          " ("
              + wrap.apply(stata.terms(model.iv().endogenous()))
              + " = "
              + wrap.apply(stata.terms(model.iv().instruments()))
              + ")";
    }
    return StataScript.withOptions(
        command
            + " "
            + variables
            + stata.condition()
            + model.weights().map(column -> " [aweight=" + stata.variable(column) + "]").orElse(""),
        options.stream().filter(option -> !option.isEmpty()).toList());
  }

  /** Where Stata's table will differ. */
  private List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (spec.absorbsPeriods()) {
      remarks.add(
          "The slopes and their errors are the same. Stata shows the period dummies, so its _cons"
              + " refers to the first period and its model test includes them.");
    }
    if (method == Method.MUNDLAK
        || model.absorbed().size() > (method == Method.POOLED ? 1 : 0)
        || (model.errors() instanceof Errors.Clustered clusters && clusters.by().size() > 1)) {
      remarks.add("These options need a recent release of Stata.");
    }
    if (method == Method.WITHIN && model.weights().isPresent()) {
      remarks.add("xtreg takes only weights that are constant within units; areg takes any.");
    }
    if (model.errors() instanceof Errors.Bootstrap) {
      remarks.add("Stata draws other samples, so its standard errors will differ a little.");
    }
    return remarks;
  }
}
