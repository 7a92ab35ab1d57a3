package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class DatasetsTest {
  @Test
  void eachPanelHasItsPublishedSizeAndStartsWithUnitTimeAndOutcome() {
    check(Datasets.psid(), 4165, 595, "id", "t", "lwage");
    check(Datasets.abdata(), 1031, 140, "firm", "year", "n");
    check(Datasets.cigar(), 1380, 46, "state", "year", "lnC");
    check(Datasets.grunfeld(), 200, 10, "firm", "year", "inv");
    check(Datasets.nlswork(), 28_534, 4711, "idcode", "year", "ln_wage");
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
