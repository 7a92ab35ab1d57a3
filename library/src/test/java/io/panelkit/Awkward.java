package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.result.Estimates;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import tech.tablesaw.api.Table;

/** A simulated panel with shuffled rows, gaps, an absent year, single rows and missing cells. */
final class Awkward {
  private Awkward() {}

  static Table table() {
    return Table.read().csv(Awkward.class.getResourceAsStream("/reference/awkward.csv"));
  }

  static Panel panel() {
    return Panel.of(table());
  }

  /** Every static estimator, for a model that has the regressors x1, x2 and f. */
  static Map<String, Function<Model, StaticFit>> estimators() {
    Map<String, Function<Model, StaticFit>> all = new LinkedHashMap<>();
    all.put("pooled", Model::pooled);
    all.put("within", Model::within);
    all.put("lsdv", Model::lsdv);
    all.put("between", Model::between);
    all.put("firstDifference", Model::firstDifference);
    all.put("firstDifferenceWithConstant", Model::firstDifferenceWithConstant);
    all.put("orthogonalDeviations", Model::orthogonalDeviations);
    all.put("kiefer", Model::kiefer);
    all.put("randomEffects", Model::randomEffects);
    all.put("randomEffectsMl", Model::randomEffectsMl);
    all.put("ec2sls", Model::ec2sls);
    all.put("mundlak", Model::mundlak);
    all.put("hausmanTaylor", model -> model.hausmanTaylor("x1", "f"));
    all.put("amemiyaMacurdy", model -> model.amemiyaMacurdy("x1", "f"));
    all.put("breuschMizonSchmidt", model -> model.breuschMizonSchmidt("x1", "f"));
    return all;
  }

  /** Asserts that two fits have the same coefficients and errors for some terms. */
  static void assertSame(Estimates got, Estimates want, double tolerance, String... terms) {
    for (String term : terms) {
      assertThat(got.coef(term))
          .as(term)
          .isCloseTo(
              want.coef(term), within(tolerance * (Math.abs(want.coef(term)) + want.se(term))));
      assertThat(got.se(term))
          .as("se of " + term)
          .isCloseTo(want.se(term), within(tolerance * want.se(term)));
    }
  }
}
