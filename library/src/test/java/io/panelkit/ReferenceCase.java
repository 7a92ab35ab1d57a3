package io.panelkit;

import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelkit.result.Estimates;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.assertj.core.api.SoftAssertions;
import tech.tablesaw.api.Table;

/** One case of a file in the test resources' reference folder. Each names its own source. */
record ReferenceCase(JsonNode json) {
  static List<ReferenceCase> in(String file) {
    try (InputStream stream = ReferenceCase.class.getResourceAsStream("/reference/" + file)) {
      List<ReferenceCase> cases = new ArrayList<>();
      new ObjectMapper().readTree(stream).forEach(node -> cases.add(new ReferenceCase(node)));
      return cases;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static ReferenceCase of(String file, String id) {
    return in(file).stream().filter(c -> c.id().equals(id)).findFirst().orElseThrow();
  }

  String id() {
    return json.get("id").asText();
  }

  Table data() {
    return switch (json.get("data").asText()) {
      case "psid" -> Datasets.psid();
      case "abdata" -> Datasets.abdata();
      case "cigar" -> Datasets.cigar();
      case "grunfeld" -> Datasets.grunfeld();
      case "nlswork" -> Datasets.nlswork();
      default -> throw new IllegalArgumentException(id());
    };
  }

  /**
   * Compares every figure of the case. {@code derived} gives the statistics that the fit names
   * otherwise.
   */
  void check(Estimates fit, Map<String, ? extends Number> derived) {
    check(
        fit::coef,
        fit::se,
        name -> {
          if (derived.containsKey(name)) {
            return derived.get(name).doubleValue();
          }
          return name.equals("nobs")
              ? fit.nobs()
              : name.equals("units") ? fit.units() : fit.stat(name);
        });
  }

  void check(
      ToDoubleFunction<String> coef, ToDoubleFunction<String> se, ToDoubleFunction<String> stat) {
    SoftAssertions softly = new SoftAssertions();
    Map.of("coef", coef, "se", se, "stats", stat)
        .forEach(
            (part, got) ->
                json.path(part)
                    .properties()
                    .forEach(
                        figure -> {
                          double want = figure.getValue().asDouble();
                          double atol =
                              part.equals("stats")
                                  ? json.path("stats_atol").path(figure.getKey()).asDouble(atol())
                                  : atol();
                          softly
                              .assertThat(got.applyAsDouble(figure.getKey()))
                              .as("%s %s %s", id(), part, figure.getKey())
                              .isCloseTo(want, within(atol + rtol() * Math.abs(want)));
                        }));
    softly.assertAll();
  }

  double atol() {
    return json.path("atol").asDouble(0);
  }

  double rtol() {
    return json.path("rtol").asDouble(0);
  }
}
