package io.panelkit;

import static io.panelkit.Figure.assertClose;
import static io.panelkit.Figure.simulated;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Which regressors a model gets and keeps. Figures are from independent dense calculations, or are
 * identities.
 */
class RegressorsTest {
  private static final Panel STATES = Panel.of(Datasets.cigar());
  private static final Panel FLOATS = Panel.of(simulated("floats.dta"));

  @Test
  void aBaseLevelCanBeChosen() {
    Fit fit = STATES.model("lnC ~ lnP + ib85.year").within();
    assertClose(fit.coef("63.year"), 0.00639546783362);
    assertClose(fit.se("92.year"), 0.0208492977261);
    assertThatThrownBy(() -> fit.coef("85.year")).hasMessageContaining("base level");
    assertThat(fit.explain().toString()).contains("ib85.year");
    assertThat(STATES.model("lnC ~ lnP + ib(last).year").timeEffects().pooled().terms())
        .contains("63.year")
        .doesNotContain("92.year");
    assertThat(Awkward.panel().model("y ~ ib('b').kind * x1").pooled().terms())
        .contains("a.kind", "a.kind:x1")
        .doesNotContain("b.kind", "b.kind:x1");
    assertThatThrownBy(() -> STATES.model("lnC ~ ib55.year").within())
        .hasMessageContaining("year = 55");
    assertThatThrownBy(() -> STATES.model("lnC ~ ib70.year + ib71.year:lnP").within())
        .hasMessageContaining("Keep one");
  }

  @Test
  void anEventStudyTakesThePeriodBeforeAsItsBase() {
    Fit fit =
        STATES
            .with(
                "rel",
                "(state <= 20) * ((year > 77) * (year < 83) * (year - 77) + 6 * (year >= 83) - 2) -"
                    + " 1")
            .model("lnC ~ lnP + ib(-1).rel")
            .timeEffects()
            .cluster()
            .within();
    assertClose(fit.coef("-2.rel"), 0.0183183516994);
    assertClose(fit.se("1.rel"), 0.0167013087024);
  }

  @Test
  void aDateGivesOneSlopeAndSaysSo() {
    Panel panel = Panel.of(simulated("months.csv"), "id", "date");
    Fit fit = panel.model("y ~ x + filed").within();
    assertClose(fit.coef("x"), 0.411826735967);
    assertThat(fit.warnings()).singleElement().asString().contains("i.filed");
    assertThat(panel.model("y ~ x + i.date").within().terms()).hasSize(25);
  }

  @Test
  void aLevelInSinglePrecisionHasItsShortNameAndAnswersToItsLongOne() {
    Table data = Datasets.grunfeld();
    data.addColumns(
        DoubleColumn.create(
            "rate",
            IntStream.range(0, data.rowCount()).mapToDouble(row -> row % 2 == 0 ? 0.1f : 0.2f)));
    Fit fit = Panel.of(data).model("inv ~ i.rate").pooled();
    assertThat(fit.terms()).contains("0.2.rate");
    assertThat(fit.coef("0.20000000298023224.rate")).isEqualTo(fit.coef("0.2.rate"));
  }

  @Test
  void functionsOfSinglePrecisionColumnsInheritTheirRounding() {
    assertClose(
        FLOATS.model("y ~ log(home) + log(price) + log(revenue)").within().coef("log(home)"),
        0.8332901331);
    assertClose(
        FLOATS.model("y ~ I(home / total) + I(abroad / total)").within().coef("home/total"),
        1.858336128);
    assertClose(
        FLOATS.model("y ~ D.home + D.abroad + D.total").within().coef("D.home"), 0.1245312608);
    Panel logs = FLOATS.with("home", "log(home)").with("p", "log(price)").with("r", "log(revenue)");
    assertClose(logs.model("y ~ home + p + r").within().coef("home"), 0.8332901331);
    assertThat(logs.keep("y > -1e9").model("y ~ home + p + r").within().terms())
        .doesNotContain("r");
    assertThat(FLOATS.model("y ~ home:price + abroad:price + total:price").pooled().terms())
        .doesNotContain("total:price");
  }

  @Test
  void everyFamilyDropsTheSameColumn() {
    Model model = FLOATS.model("y ~ born + age + date");
    assertThat(
            List.of(
                model.pooled(),
                model.mixed().intercept("id").ml(),
                model.gee(),
                model.gmm(),
                model.swamy(),
                model.dynamic().gmm()))
        .allSatisfy(fit -> assertThat(fit.terms()).contains("age").doesNotContain("date"));
    assertClose(model.gmm().coef("age"), model.pooled().coef("age"));
  }

  @Test
  void aTermBuiltFromAnInstrumentedOneIsWarnedOf() {
    Panel psid = Panel.of(Datasets.psid());
    for (String term : List.of("wks:union", "wks^2", "log(wks)", "L1.wks")) {
      Model model = psid.model("lwage ~ wks + exp + " + term).iv("wks ~ ms + L.ms");
      assertThat(List.of(model.within(), model.gmm(), model.dynamic().collapse().gmm()))
          .allSatisfy(
              fit ->
                  assertThat(fit.warnings())
                      .anyMatch(warning -> warning.contains("but not " + term)));
    }
    Fit both =
        psid.model("lwage ~ wks + wks:union + exp").iv("wks + wks:union ~ ms + ms:union").within();
    assertClose(both.coef("wks:union"), 0.00109856740136);
    assertThat(both.warnings()).noneMatch(warning -> warning.contains("but not"));
  }
}
