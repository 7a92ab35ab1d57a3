package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.csv;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.Datasets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

class WideTableTest {
  private final Table table =
      csv("id,year,wage,x1,sex\n8,1981,4.5,1,m\n7,1981,2.5,2,f\n7,1980,1.5,3,f\n");

  @Test
  void whatVariesIsSpreadAndWhatIsConstantStays() {
    Table wide = Data.toWide(table, "id", "year");
    assertThat(wide.columnNames())
        .containsExactly("id", "wage1980", "wage1981", "x1_1980", "x1_1981", "sex");
    assertThat(values(wide, "id")).containsExactly(7, 8);
    assertThat(values(wide, "wage1980")).containsExactly(1.5, null);
    assertThat(values(wide, "x1_1981")).containsExactly(2, 1);
    assertThat(values(wide, "sex")).containsExactly("f", "m");
    assertThat(Data.toWide(table, "id", "year", "wage").columnNames())
        .containsExactly("id", "wage1980", "wage1981", "sex");
  }

  @Test
  void toLongUndoesIt() {
    Table wages = Datasets.named("wagepan");
    Table back = Data.toLong(Data.toWide(wages, "nr", "year"));
    assertThat(back.columnNames()).containsExactlyInAnyOrderElementsOf(wages.columnNames());
    for (String name : wages.columnNames()) {
      assertThat(values(back, name)).as(name).isEqualTo(values(wages, name));
    }
    assertThat(ColumnNotes.of(back.column("lwage")).label()).isEqualTo("log(wage)");
  }

  @ParameterizedTest
  @CsvSource({
    "2019m9, 2019m10, y2019m9, y2019m10",
    "2019-12-31, 2020-01-31, y_2019_12_31, y_2020_01_31",
    "Dec 2019, Jan 2020, y_Dec_2019, y_Jan_2020",
    "-1, 0, y_m1, y0",
    "after, before, y_after, y_before"
  })
  void periodsNameTheColumnsInTheirOrder(String first, String second, String one, String two) {
    Table wide = Data.toWide(csv("id,t,y\na," + second + ",2\na," + first + ",1\n"), "id", "t");
    assertThat(wide.columnNames()).containsExactly("id", one, two);
    assertThat(values(wide, one)).containsExactly(1);
  }

  @Test
  void rowsAreNeverLostSilently() {
    assertRefused(() -> Data.toWide(table, "sex", "id").name(), "Unit f", "id 7", "rows 2 and 3");
    assertRefused(
        () -> Data.toWide(csv("id,t,y\na,1,1\na,,2\n"), "id", "t").name(), "Row 2 has no t");
    assertRefused(
        () -> Data.toWide(csv("id,t,y,y1\na,1,1,0\na,2,2,0\n"), "id", "t").name(), "named y1");
    assertRefused(() -> Data.toWide(table, "id", "year", "wages").name(), "Did you mean 'wage'");
    assertRefused(() -> Data.toWide(table, "id", "year", "year").name(), "named twice");
    assertRefused(() -> Data.toWide(table, "id", null).name(), "null");
  }
}
