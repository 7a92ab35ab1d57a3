package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

class PanelPlotsTest {
  private static final Panel PSID = Panel.of(Datasets.psid());

  @Test
  void pathsFollowTheFilterAndTakeExpressions() {
    Table data =
        Table.create(
            IntColumn.create("id", 2, 1, 2, 1, 3, 3),
            IntColumn.create("year", 1995, 1995, 1990, 1990, 1990, 1995),
            DoubleColumn.create("a b", 8.0, 2, 4, 1, 50, 60));
    Panel panel = Panel.of(data).where("id < 3");
    assertThat(panel.plot("a b").toString()).containsPattern("1990 +2.5 +2\n1995 +5 +2");
    assertThat(panel.plot("D.`a b`").toString()).containsPattern("-\n1995 +2.5 +2\n=");
    assertThat(panel.plotParticipation().toString()).containsPattern("1990 to 1995 +2");
  }

  /** The slopes are plm's, from its within and between models of inv ~ value. */
  @Test
  void linesHaveTheWithinAndBetweenSlopes() {
    assertThat(Panel.of(Datasets.grunfeld()).plot("inv", "value").toString())
        .containsPattern("Within slope +0.1898776 +Between slope +0.1378971");
  }

  @Test
  void plotsThatCannotBeDrawnSayWhy() {
    assertThatThrownBy(() -> PSID.plot("lwag"))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("lwage");
    assertThatThrownBy(() -> PSID.plot("L9.lwage")).hasMessageContaining("missing in every row");
    assertThatThrownBy(() -> PSID.plot("L6.lwage", "F6.wks"))
        .hasMessageContaining("No row has both");
    assertThatThrownBy(() -> Panel.of(Datasets.psid(), "id").plotParticipation())
        .hasMessageContaining("order in time");
  }
}
