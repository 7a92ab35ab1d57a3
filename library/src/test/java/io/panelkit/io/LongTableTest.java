package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.csv;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.Datasets;
import io.panelkit.frame.TimeColumn;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class LongTableTest {
  @Test
  void stubsBecomeVariablesAndOtherColumnsAreRepeated() {
    Table table =
        Data.toLong(
            csv(
                "sex,id,x1,x2,wage1981,wage1980,hours_1980,hours_1982,pop1970\n"
                    + "f,7,0,0,2.5,1,40,41,5\n"
                    + "f,8,0,0,4,3,,43,6\n"));
    assertThat(table.columnNames())
        .containsExactly("id", "year", "wage", "hours", "sex", "x1", "x2", "pop1970");
    assertThat(values(table, "id")).containsExactly(7, 7, 7, 8, 8, 8);
    assertThat(values(table, "year")).containsExactly(1980, 1981, 1982, 1980, 1981, 1982);
    assertThat(values(table, "wage")).containsExactly(1.0, 2.5, null, 3.0, 4.0, null);
    assertThat(values(table, "hours")).containsExactly(40, null, 41, null, null, 43);
  }

  @Test
  void namedStubsLeaveTheOthersAlone() {
    Table wide = csv("id,inc1,inc2,inc10,x1,x2\n1,5,6,7,0,1\n");
    Table table = Data.toLong(wide, "inc");
    assertThat(table.columnNames()).containsExactly("id", "period", "inc", "x1", "x2");
    assertThat(values(table, "period")).containsExactly(1, 2, 10);
    assertRefused(() -> Data.toLong(wide, "wage").name(), "wage1980", "inc1");
    assertRefused(() -> Data.toLong(Datasets.grunfeld()).name(), "long already");
  }

  @Test
  void theWorldBanksDownloadGivesAVariableForEachIndicator() {
    Table table =
        Data.toLong(
            csv(
                """
                \ufeff"Data Source","World Development Indicators",

                "Last Updated Date","2024-06-28",

                "Country Name","Country Code","Indicator Name","Indicator Code","1960","1961","1962",
                "Aruba","ABW","GDP (current US$)","NY.GDP.MKTP.CD","","1.5","2.5",
                "Aruba","ABW","Population, total","SP.POP.TOTL","","54608","55811",
                "Korea, Rep.","KOR","Population, total","SP.POP.TOTL","","25012374","",
                """));
    assertThat(table.columnNames())
        .containsExactly("Country Name", "year", "NY_GDP_MKTP_CD", "SP_POP_TOTL", "Country Code");
    assertThat(values(table, "NY_GDP_MKTP_CD")).containsExactly(null, 1.5, 2.5, null, null, null);
    assertThat(values(table, "SP_POP_TOTL"))
        .containsExactly(null, 54608.0, 55811.0, null, 25012374.0, null);
    assertThat(Data.codebook(table).getString(3, "label")).isEqualTo("Population, total");
  }

  @Test
  void dataBanksExportIsReadWithItsNotes() {
    String text =
        """
        Series Name,Series Code,Country Name,Country Code,1990 [YR1990],2000 [YR2000]
        GDP,A.B,Chad,TCD,..,1.5
        GDP,A.B,Peru,PER,2.5,3.5
        ,,,,,
        ,,,,,
        Data from database: World Development Indicators,,,,,
        Last Updated: 06/28/2024,,,,,
        """;
    Table table = Data.toLong(csv(text), "gdp");
    assertThat(table.columnNames()).containsExactly("Country Name", "year", "gdp", "Country Code");
    assertThat(values(table, "gdp")).containsExactly(null, 1.5, 2.5, 3.5);
    assertRefused(
        () -> Data.toLong(csv(text.replace("Peru,PER", "Chad,TCD"))).name(), "Rows 1 and 2");
  }

  @Test
  void barePeriodsOfAnySpellingBecomeOneVariable() {
    for (String periods :
        List.of("X1999,X2000", "2019Q4,2020Q1", "2019m9,2019m10", "2020-01-31,2020-02-29", "1,2")) {
      Table table = Data.toLong(csv("firm," + periods + "\na,10,20\nb,30,40\n"));
      assertThat(values(table, "value")).as(periods).containsExactly(10, 20, 30, 40);
      double[] ticks = TimeColumn.read(table.column(1)).ticks();
      assertThat(ticks[1] - ticks[0]).as(periods).isEqualTo(1);
    }
  }
}
