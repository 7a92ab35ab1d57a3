package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.panelkit.result.ImpulseResponses;
import io.panelkit.result.VarianceDecomposition;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The panel VAR cases of dynamic.json. */
class VarReferenceTest {
  @TestFactory
  Stream<DynamicTest> reproducesTheReferenceFigures() {
    return ReferenceCase.in("dynamic.json").stream()
        .filter(c -> c.json().get("spec").has("method"))
        .map(c -> DynamicTest.dynamicTest(c.id(), () -> check(c)));
  }

  private static void check(ReferenceCase c) {
    VarModel model = Panel.of(c.data()).var("n", "k").lags(2);
    VarFit fit = c.json().at("/spec/method").asText().equals("love") ? model.love() : model.gmm();
    c.check(fit, Map.of());
    c.json()
        .path("sigma")
        .properties()
        .forEach(pair -> close(c, fit.stat("cov(" + pair.getKey() + ")"), pair.getValue()));
    ImpulseResponses irf = fit.irf(10);
    VarianceDecomposition fevd = fit.fevd(10);
    for (var path : c.json().path("irf").properties()) {
      String[] names = path.getKey().split("->");
      double sum = 0;
      for (int step = 0; step <= 10; step++) {
        close(c, irf.response(names[0], names[1], step), path.getValue().get(step));
        sum += path.getValue().get(step).asDouble();
        assertThat(irf.cumulative().response(names[0], names[1], step))
            .isCloseTo(sum, within(1e-7));
      }
      for (int horizon = 1; horizon <= 10; horizon++) {
        close(
            c,
            fevd.share(names[0], names[1], horizon),
            c.json().get("fevd").get(path.getKey()).get(horizon - 1));
      }
    }
  }

  private static void close(ReferenceCase c, double got, JsonNode want) {
    assertThat(got)
        .isCloseTo(want.asDouble(), within(c.atol() + c.rtol() * Math.abs(want.asDouble())));
  }
}
