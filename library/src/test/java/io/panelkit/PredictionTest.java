package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.PanelException;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Prediction on new rows. */
class PredictionTest {
  private final Table data = Awkward.table();
  private final Panel panel =
      Panel.of(data).with("x1", "x1 * 2").with("square", "x1^2").with("unused", "z1 + 1");

  @Test
  void predictionOnTheModelsOwnRowsIsItsFit() {
    Model model = panel.model("y ~ L(0/1).x1 + square + kind * x2").timeEffects();
    for (Fit fit :
        List.of(
            model.pooled(),
            model.randomEffects(),
            model.between(),
            model.firstDifferenceWithConstant(),
            model.gee(),
            panel.model("y ~ x1").dynamic().collapse().gmm())) {
      Table joined = fit.fitted().joinOn("id", "year").with(fit.predict(data)).join();
      assertThat(joined.doubleColumn("prediction").asDoubleArray())
          .isNotEmpty()
          .containsExactly(joined.doubleColumn("fitted").asDoubleArray(), within(1e-9));
    }
  }

  @Test
  void mundlakTakesItsMeansFromTheNewRows() {
    StaticFit fit = panel.model("y ~ x1 + kind").mundlak();
    Table joined =
        fit.fitted()
            .joinOn("id", "year")
            .with(fit.predict(data.dropWhere(data.column("y").isMissing())))
            .join();
    assertThat(joined.doubleColumn("prediction").asDoubleArray())
        .containsExactly(joined.doubleColumn("fitted").asDoubleArray(), within(1e-9));
  }

  @Test
  void rowsNeedOnlyTheRegressorsAndLevelsGoByName() {
    StaticFit fit = panel.model("y ~ square + kind").within();
    Table rows =
        Table.create(
            DoubleColumn.create("x1", 1.5, Double.NaN, 0),
            StringColumn.create("kind", "c", "b", "b"));
    DoubleColumn predicted = fit.predict(rows).doubleColumn("prediction");
    assertThat(predicted.getDouble(0))
        .isCloseTo(fit.coef("_cons") + 9 * fit.coef("square") + fit.coef("c.kind"), within(1e-12));
    assertThat(predicted.isMissing(1)).isTrue();
    assertThat(predicted.getDouble(2))
        .isCloseTo(fit.coef("_cons") + fit.coef("b.kind"), within(1e-12));
  }

  @Test
  void lagsKeepTheModelsStep() {
    StaticFit fit = panel.model("y ~ L.x2").pooled();
    Table rows =
        Table.create(
            IntColumn.create("id", 1, 1, 2, 2),
            IntColumn.create("year", 2020, 2022, 2022, 2024),
            DoubleColumn.create("x2", 1.0, 2, 3, 4));
    assertThatThrownBy(() -> fit.predict(rows))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("L1.x2");
  }

  @Test
  void unknownLevelsAndAbsentColumnsAreRefused() {
    StaticFit fit = panel.model("y ~ x2 + kind").pooled();
    assertThatThrownBy(
            () ->
                fit.predict(
                    Table.create(DoubleColumn.create("x2", 1.0), StringColumn.create("kind", "z"))))
        .hasMessageContaining("kind = z");
    assertThatThrownBy(() -> fit.predict(Table.create(DoubleColumn.create("x2", 1.0))))
        .hasMessageContaining("no column 'kind'");
    assertThatThrownBy(
            () ->
                fit.predict(
                    Table.create(StringColumn.create("x2", "1"), StringColumn.create("kind", "a"))))
        .hasMessageContaining("same type");
  }
}
