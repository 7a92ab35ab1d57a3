package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

class DatasetsTest {
  @Test
  void eachPanelHasItsPublishedSizeAndStartsWithUnitTimeAndOutcome() {
    check(Datasets.psid(), 4165, 595, "id", "t", "lwage");
    check(Datasets.abdata(), 1031, 140, "firm", "year", "n");
    check(Datasets.cigar(), 1380, 46, "state", "year", "lnC");
    check(Datasets.grunfeld(), 200, 10, "firm", "year", "inv");
    check(Datasets.nlswork(), 28_534, 4711, "idcode", "year", "ln_wage");
    check(Datasets.named("wagepan"), 4360, 545, "nr", "year", "lwage");
    check(Datasets.named("jtrain"), 471, 157, "fcode", "year", "lscrap");
    check(Datasets.named("airfare"), 4596, 1149, "id", "year", "lfare");
    check(Datasets.named("crime4"), 630, 90, "county", "year", "lcrmrte");
    check(Datasets.named("murder"), 153, 51, "id", "year", "mrdrte");
    check(Datasets.named("mathpnl"), 3850, 550, "distid", "year", "math4");
    check(Datasets.named("ezunem"), 198, 22, "city", "year", "luclms");
  }

  @Test
  void theListDescribesEveryPanel() {
    Table list = Datasets.list();
    assertThat(list.columnNames())
        .containsExactly("name", "unit", "time", "rows", "topic", "source");
    assertThat(list.rowCount()).isEqualTo(12);
    for (Row entry : list) {
      Table table = Datasets.named(entry.getString("name"));
      assertThat(table.rowCount()).isEqualTo(entry.getInt("rows"));
      assertThat(table.columnNames()).startsWith(entry.getString("unit"), entry.getString("time"));
    }
  }

  @Test
  void wooldridgesPanelsKeepTheirLabelsAndValues() {
    Table wages = Datasets.named("WagePan");
    assertThat(Data.codebook(wages).getString(2, "label")).isEqualTo("log(wage)");
    assertThat(wages.doubleColumn("lwage").get(0)).isEqualTo(1.1975401639938354);
  }

  @Test
  void anUnknownNameGetsTheNearest() {
    assertThatThrownBy(() -> Datasets.named("wagepen"))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("Did you mean 'wagepan'");
    assertThatThrownBy(() -> Datasets.named(null)).isInstanceOf(PanelException.class);
  }

  @Test
  void statasFloatsAreHeldExactly() {
    assertThat(Datasets.psid().doubleColumn("lwage").get(0)).isEqualTo((double) 5.56068f);
    assertThat(Datasets.nlswork().doubleColumn("tenure").get(0)).isEqualTo((double) (1f / 12));
  }

  @Test
  void eachCallGivesAFreshTable() {
    Datasets.grunfeld().doubleColumn("inv").set(0, 0.0);
    assertThat(Datasets.grunfeld().doubleColumn("inv").get(0)).isEqualTo(317.6);
  }

  private static void check(Table table, int rows, int units, String... first) {
    assertThat(table.rowCount()).isEqualTo(rows);
    assertThat(table.column(0).countUnique()).isEqualTo(units);
    assertThat(table.columnNames()).startsWith(first);
  }
}
