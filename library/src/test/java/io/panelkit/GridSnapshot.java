package io.panelkit;

import io.panelkit.base.Hausman;
import io.panelkit.base.PanelException;
import io.panelkit.result.Estimates;
import io.panelkit.result.HypothesisTest;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Writes all that the {@link Grid} gives to a file, to be compared before and after a change. A
 * line holds the case, the part, and its figures at full precision or its text.
 */
final class GridSnapshot {
  private final PrintWriter out;
  private final Predicate<String> wanted;
  private String name = "";

  private GridSnapshot(PrintWriter out, Predicate<String> wanted) {
    this.wanted = wanted;
    this.out = out;
  }

  /** Takes the file, and optionally a regular expression that chooses the cases. */
  public static void main(String[] arguments) throws IOException {
    try (PrintWriter out = new PrintWriter(arguments[0], StandardCharsets.UTF_8)) {
      new GridSnapshot(out, Pattern.compile(arguments.length > 1 ? arguments[1] : "").asPredicate())
          .write();
    }
  }

  private void write() {
    Panel panel = Awkward.panel();
    Model plain = panel.model(Grid.FORMULA);
    Map<String, Model> models = new LinkedHashMap<>(Map.of("plain", plain));
    Grid.options().forEach((option, add) -> models.put(option, add.apply(plain)));
    models.put("iv, timeEffects", plain.iv("x1 ~ z1 + z2").timeEffects());
    models.put("absorb, weights", plain.absorb("firm", "kind").weights("w").timeEffects());
    models.put("varying", panel.model(Grid.VARYING));
    models.put("no constant", panel.model("y ~ x1 + x2 + f + i.kind - 1"));
    models.put("collinear", panel.with("sum", "x2 + f").model(Grid.FORMULA + " + sum + L.z1"));
    Map<String, UnaryOperator<Model>> errors = new LinkedHashMap<>(Map.of("default", m -> m));
    errors.putAll(Grid.errors());
    models.forEach(
        (option, model) ->
            errors.forEach((kind, add) -> model(option + " | " + kind, add.apply(model))));
    Grid.autoregressions().forEach((estimator, fit) -> fit(estimator, () -> fit.apply(panel)));
  }

  private void model(String options, Model model) {
    Grid.estimators()
        .forEach((estimator, fit) -> fit(estimator + " | " + options, () -> fit.apply(model)));
    name = "model | " + options;
    part("hausman", model::hausman);
    part("sigmamore", () -> model.hausman(Hausman.SIGMAMORE));
    part("between", () -> model.hausman(Hausman.BETWEEN));
    part("lr", model::correlatedEffectsLr);
  }

  private void fit(String fitName, Supplier<Fit> estimate) {
    if (!wanted.test(fitName)) {
      return;
    }
    name = fitName;
    Fit fit;
    try {
      fit = estimate.get();
    } catch (PanelException e) {
      line("fit refused", e.getMessage());
      return;
    }
    part("fit", () -> fit);
    part("residuals", fit::residuals);
    part("fitted", fit::fitted);
    part("predict", () -> fit.predict(Awkward.table()));
    part("explain", fit::explain);
    part("diagnose", fit::diagnose);
    if (fit instanceof StaticFit linear) {
      part("effects", linear::effects);
      part("firstStage", () -> linear.firstStage("x1"));
      part("effectsF", linear::effectsF);
      part("breuschPagan", linear::breuschPagan);
      part("serialCorrelation", linear::serialCorrelation);
      part("dependence", linear::crossSectionalDependence);
      part("sargan", linear::sargan);
      part("hansen", linear::hansen);
    }
  }

  private void part(String part, Supplier<Object> compute) {
    Object value;
    try {
      value = compute.get();
    } catch (PanelException e) {
      line(part + " refused", e.getMessage());
      return;
    }
    if (value instanceof Table table) {
      for (var column : table.columns()) {
        if (column instanceof DoubleColumn numbers) {
          line(part + " figures " + column.name(), Arrays.toString(numbers.asDoubleArray()));
        }
      }
      return;
    }
    if (value instanceof Estimates fit) {
      line(part + " figures size", fit.terms() + " " + fit.nobs() + " " + fit.units());
      line(part + " figures coef", fit.terms().stream().map(fit::coef).toList());
      line(part + " figures p", fit.terms().stream().map(fit::pValue).toList());
      line(part + " figures covariance", Arrays.deepToString(fit.covariance()));
      new TreeMap<>(fit.stats()).forEach((stat, x) -> line(part + " figures " + stat, x));
      part(part + " wald", fit::wald);
    } else if (value instanceof HypothesisTest test) {
      line(part + " figures", test.statistic() + " " + test.df() + " " + test.pValue());
    }
    line(part + " text", value);
  }

  private void line(String part, Object value) {
    out.println(name + "\t" + part + "\t" + String.valueOf(value).replaceAll("\\R", "¶"));
  }
}
