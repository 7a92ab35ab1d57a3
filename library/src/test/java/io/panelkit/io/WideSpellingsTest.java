package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.csv;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.frame.Frame;
import io.panelkit.frame.TimeColumn;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Wide files as agencies publish them. The values are made up. */
class WideSpellingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "201911,201912,202001",
        "20193,20194,20201",
        "112019,122019,012020",
        "Q3 2019,Q4 2019,Q1 2020",
        "3Q19,4Q19,1Q20",
        "Nov 2019,Dec 2019,Jan 2020",
        "Nov-19,Dec-19,Jan-20",
        "2019-11,2019-12,2020-01",
        "2019.11,2019.12,2020.01",
        "2019.9,2019.10,2019.11",
        "2019.5,2019.75,2020.0",
        "2018-2019,2019-2020,2020-2021",
        "1990-1994,1995-1999,2000-2004",
        "FY1998/99,FY1999/00,FY2000/01",
        "FY2018,FY2019,FY2020",
        "2019H1,2019H2,2020H1",
        "2020-W52,2020-W53,2021-W01",
        "20191130,20191231,20200131",
        "2019-11-30,2019-12-31,2020-01-31",
        "wave1,wave2,wave3",
        "1600,1700,1800",
        "1698,1699,1700",
        "1300,1400,1500",
        "2020,2021e,2022f",
        "2021,2022*,2023 (p)"
      })
  void everySpellingOfTimeNamesAWideColumn(String periods) {
    for (String stub : List.of("", "inv", "inv_", "inv ")) {
      String header = "firm," + stub + periods.replace(",", "," + stub);
      Table table = Data.toLong(csv(header + "\na,1.5,2.5,3.5\nb,4.5,5.5,6.5\n"), "inv");
      assertThat(table.columnCount()).as(header).isEqualTo(3);
      assertThat(values(table, "inv")).as(header).containsExactly(1.5, 2.5, 3.5, 4.5, 5.5, 6.5);
      double[] ticks = TimeColumn.read(table.column(1)).ticks();
      assertThat(ticks[2] - ticks[1]).as(header).isPositive().isEqualTo(ticks[1] - ticks[0]);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "inv201912,k201912,inv202001,k202001|period inv k",
        "Q3 2019,Q4 2019,Q3 2020,Q4 2020|period value",
        "inv_Q4_2019,inv_Q1_2020,k_Q4_2019,k_Q1_2020|period inv k",
        "q1_2019,q2_2019,q1_2020,q2_2020|year q1 q2",
        "mar1980,mar1981,inc1980,inc1981|year mar inc",
        "mar80,mar81,inc80,inc81|period mar inc",
        "x11980,x21980,x11981,x21981|year x1 x2",
        "q101,q102,q201,q202|period q",
        "pop1990,pop2000,pop1990f,pop2000f|year pop pop1990f pop2000f"
      })
  void theReadingThatExplainsMostColumnsIsTaken(String names, String expected) {
    assertThat(Data.toLong(csv("id," + names + "\na,1,2,3,4\n")).columnNames())
        .containsExactly(("id " + expected).split(" "));
  }

  @Test
  void aYearThatStaysBehindIsNamedInAWarning() {
    Table table = Data.toLong(csv("id,2020,2021,2022 so far\na,1,2,3\n"));
    assertThat(Frame.of(table, "id", "year").index().warnings())
        .singleElement()
        .asString()
        .contains("2022 so far");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",1935,,1940,\nfirm,inv,value,inv,value",
        ",1935,1935,1940,1940\nfirm,inv,value,inv,value",
        "firm,1935,,1940,\n,inv,value,inv,value",
        ",Q4 2019,,Q1 2020,\nfirm,inv,value,inv,value",
        "year,1935,1935,1940,1940\n,inv,value,inv,value\nfirm,,,,",
        ",inv,,value,\nfirm,2019Q4,2020Q1,2019Q4,2020Q1"
      })
  void aHeaderWithItsPeriodsInARowOfTheirOwnIsRefused(String header) {
    assertRefused(
        () -> csv(header + "\na,1.5,2,3,4\nb,5.5,6,7,8\n"), "two rows", "line 1", "line 2");
  }

  @Test
  void theImfsSubjectsAreVariablesAndADashSpoilsOnlyItsOwn() {
    String text =
        """
        WEO Country Code|ISO|WEO Subject Code|Country|Subject Descriptor|Units|Country/Series-specific Notes|1980|1981|Estimates Start After|
        111|XAA|NGDP|Aland|Output|Billions|Note 1|1,157.700|n/a|1980|
        111|XAA|BCA|Aland|Balance|Percent|Note 2|--|2.000|1981|
        112|XAB|NGDP|Bland|Output|Millions|Note 3|5.500|6.250|1979|
        112|XAB|BCA|Bland|Balance|Percent|Note 4|-1.000|--|1980|

        International Monetary Fund, World Economic Outlook Database
        """
            .replace('|', '\t');
    for (String encoding : List.of("windows-1252", "UTF-16LE")) {
      Table table = Data.toLong(csv(text, encoding));
      assertThat(table.columnNames())
          .containsExactly("WEO Country Code", "year", "NGDP", "BCA", "ISO", "Country");
      assertThat(values(table, "NGDP")).containsExactly(1157.7, null, 5.5, 6.25);
      assertThat(values(table, "BCA")).containsExactly("--", "2.000", "-1.000", "--");
      assertThat(ColumnNotes.of(table.column("NGDP")).label()).isEqualTo("Output");
    }
  }

  @Test
  void eurostatsFlagsAreDroppedAndItsDimensionsKept() {
    String text =
        "freq,unit,geo\\TIME_PERIOD\t2015-Q4 \t2016-Q1 \n"
            + "Q,EUR,XA\t1.234 bep\t-2 e\n"
            + "Q,EUR,XB\t: c\t3 \n"
            + "Q,PC,XA\t5 \t: \n";
    Table table = Data.toLong(csv(text), "inv");
    assertThat(values(table, "inv")).containsExactly(1.234, -2.0, null, 3.0, 5.0, null);
    assertThat(values(table, "geo")).containsExactly("XA", "XA", "XB", "XB", "XA", "XA");
    assertThat(Frame.of(table, table.column(0).name(), "period").index().warnings())
        .singleElement()
        .asString()
        .contains("where(\"unit == 'EUR'\")");
  }

  @Test
  void theSubjectsOfAnExperimentAreUnits() {
    assertThat(Data.toLong(csv("Subject Code,2019,2020\nS1,1,2\nS2,3,4\n")).columnNames())
        .containsExactly("Subject Code", "year", "value");
  }
}
