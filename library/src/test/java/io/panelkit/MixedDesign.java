package io.panelkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelkit.base.Covariance;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The simulated designs of mixed/designs.R, with lme4's log likelihood for each. */
record MixedDesign(int number, String structure, boolean reml, double loglik, Table data) {
  static List<MixedDesign> all() {
    try (InputStream rows = MixedDesign.class.getResourceAsStream("/mixed/designs.csv.gz");
        InputStream figures = MixedDesign.class.getResourceAsStream("/mixed/designs.json")) {
      List<String> lines =
          new String(new GZIPInputStream(rows).readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .toList();
      String[] names = lines.get(0).split(",", -1);
      Map<String, List<String[]>> byDesign =
          lines.stream()
              .map(line -> line.split(",", -1))
              .collect(Collectors.groupingBy(cells -> cells[0]));
      List<MixedDesign> designs = new ArrayList<>();
      for (JsonNode fit : new ObjectMapper().readTree(figures).get("fits")) {
        designs.add(
            new MixedDesign(
                fit.get("design").asInt(),
                fit.get("structure").asText(),
                fit.get("reml").asBoolean(),
                fit.get("loglik").asDouble(),
                table(names, Objects.requireNonNull(byDesign.get(fit.get("design").asText())))));
      }
      return designs;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Table table(String[] names, List<String[]> rows) {
    Table table = Table.create();
    for (int j = 0; j < names.length; j++) {
      int column = j;
      table.addColumns(
          DoubleColumn.create(
              names[j], rows.stream().mapToDouble(cells -> Double.parseDouble(cells[column]))));
    }
    return table;
  }

  MixedFit fit() {
    MixedModel m = Panel.of(data, "id", "t").model("y ~ x + z + w").mixed();
    MixedModel model =
        switch (structure) {
          case "intercept" -> m.intercept("id");
          case "slope" -> m.slopes("id", "z");
          case "slopes" -> m.slopes("id", "z", "w");
          case "independent" -> m.slopes("id", "z", "w").covariance(Covariance.INDEPENDENT);
          case "nested" -> m.intercept("region").intercept("village").intercept("id");
          case "crossed" -> m.intercept("id").intercept("t");
          case "nestedSlopes" -> m.slopes("village", "w").slopes("id", "z");
          case "crossedSlopes" -> m.slopes("id", "z").slopes("t", "w").intercept("region");
          default -> throw new IllegalArgumentException(structure);
        };
    return reml ? model.reml() : model.ml();
  }
}
