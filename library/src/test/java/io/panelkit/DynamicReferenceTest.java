package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.panelkit.base.Convention;
import io.panelkit.base.LagInstrument;
import io.panelkit.result.HypothesisTest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tech.tablesaw.api.Table;

/**
 * Every GMM and Anderson–Hsiao case of dynamic.json, built from its spec through the public DSL.
 */
class DynamicReferenceTest {
  @TestFactory
  Stream<DynamicTest> reproducesThePrintedFigures() {
    return ReferenceCase.in("dynamic.json").stream()
        .filter(c -> !c.json().get("spec").has("method"))
        .map(c -> DynamicTest.dynamicTest(c.id(), () -> check(c)));
  }

  private static void check(ReferenceCase c) {
    DynamicFit fit = fit(c);
    // The 2009 version of xtabond2 had another small-sample factor, which F shows.
    double n = fit.nobs();
    int k = fit.terms().size();
    double rescaled = c.json().get("spec").has("small") ? n / (n - k + 1) / ((n - 1) / (n - k)) : 1;
    c.check(
        fit::coef,
        term -> fit.se(term) * Math.sqrt(rescaled),
        name -> name.equals("f") ? fit.wald().statistic() / rescaled : statistic(fit, name));
  }

  private static double statistic(DynamicFit fit, String name) {
    if (name.startsWith("diff_hansen_")) {
      HypothesisTest test = fit.differenceInHansen(name.replaceAll("^diff_hansen_|_df$", ""));
      return name.endsWith("_df") ? test.df() : test.statistic();
    }
    return switch (name) {
      case "nobs" -> fit.nobs();
      case "units" -> fit.units();
      case "wald" -> fit.wald().statistic();
      case "wald_df" -> fit.wald().df();
      case "sargan" -> fit.sargan().statistic();
      case "hansen" -> fit.hansen().statistic();
      case "overid_df" -> fit.hansen().df();
      case "ar1", "ar2", "ar3" -> fit.serialCorrelation(name.charAt(2) - '0').statistic();
      default -> fit.stat(name);
    };
  }

  private static DynamicFit fit(ReferenceCase c) {
    JsonNode spec = c.json().get("spec");
    Table data = c.data();
    if (c.json().has("drop")) {
      assertThat(c.json().get("drop").asText()).isEqualTo("firm % 3 == 0 and year == 1980");
      data =
          data.dropWhere(
              data.numberColumn("firm")
                  .remainder(3)
                  .isEqualTo(0)
                  .and(data.numberColumn("year").isEqualTo(1980)));
    }
    List<String> regressors = new ArrayList<>();
    spec.get("x").forEach(term -> regressors.add(term.asText()));
    DynamicModel model =
        Panel.of(data)
            .model(spec.get("y").asText() + " ~ " + String.join(" + ", regressors))
            .dynamic();
    model = spec.has("dummies") ? model.timeEffects() : model;
    model = spec.path("robust").asBoolean(true) ? model : model.classical();
    if (c.id().startsWith("anderson-hsiao")) {
      return model.andersonHsiao(
          c.id().endsWith("levels") ? LagInstrument.LEVEL : LagInstrument.DIFFERENCE);
    }
    for (JsonNode window : spec.get("gmm")) {
      String variable = window.get(0).asText();
      int from = window.get(1).asInt();
      model =
          window.get(2).isNull()
              ? model.instrumentLags(variable, from)
              : model.instrumentLags(variable, from, window.get(2).asInt());
      model = window.size() > 3 ? model.collapse(variable) : model;
    }
    model = spec.has("program") ? model.convention(Convention.XTABOND2) : model;
    model = spec.has("cons") ? model : model.noConstant();
    model = spec.has("system") ? model.system() : model;
    model = spec.has("transform") ? model.orthogonal() : model;
    model = spec.has("steps") ? model.twoStep() : model;
    return (spec.has("small") ? model.small() : model).gmm();
  }
}
